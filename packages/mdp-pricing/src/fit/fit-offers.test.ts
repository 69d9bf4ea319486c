import { readFileSync } from "node:fs";
import { randomStream } from "@freightopt/foundation";
import { publicData } from "@freightopt/vitest-config/public-data";
import { expect, test } from "vitest";
import { fitOffers } from "./fit-offers.js";

/** Offers round a planted curve's median, answered by that curve. */
function offersFrom(count, { medianPrice, priceSpread }, traits = {}, seed = 1) {
  const random = randomStream(seed, JSON.stringify(traits));
  return Array.from({ length: count }, () => {
    const price = medianPrice * random.between(0.7, 1.2);
    return {
      ...traits,
      price,
      accepted: Number(random.next() < 1 / (1 + Math.exp((medianPrice - price) / priceSpread))),
    };
  });
}

function expectCurve(found, planted) {
  expect(Math.abs(found.medianPrice / planted.medianPrice - 1)).toBeLessThan(0.02);
  expect(Math.abs(found.priceSpread / planted.priceSpread - 1)).toBeLessThan(0.15);
}

test.for(["acceptance-exxon-valdez", "acceptance-natural-park"])(
  "%s gives the known coefficients",
  async (name, context) => {
    const read = (file) =>
      readFileSync(publicData(context, "freight", `${file}.csv`), "utf8")
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => line.split(","));
    const fit = await fitOffers(
      read(name).map(([price, offers, accepted]) => ({ price: +price, offers: +offers, accepted: +accepted })),
    );
    const [, , logLikelihood, , ...coefficients] = read("expected").find(([each]) => each === name);
    const ours = [fit.intercept, fit.slope, fit.standardErrors.intercept, fit.standardErrors.slope];
    for (const [at, value] of ours.entries()) expect(Math.abs(value / coefficients[at] - 1)).toBeLessThan(1e-6);
    expect(fit.logLikelihood).toBeCloseTo(+logLikelihood, 5);
  },
);

test("with two prices the maximum has a closed form", async () => {
  const fit = await fitOffers([
    { price: 1000, offers: 100, accepted: 20 },
    { price: 1200, offers: 50, accepted: 30 },
  ]);
  expect(fit.slope).toBeCloseTo((Math.log(30 / 20) - Math.log(20 / 80)) / 200, 10);
  expect(fit.intercept + 1000 * fit.slope).toBeCloseTo(Math.log(20 / 80), 8);
});

test.each([1, 1500, 1e6])(
  "a planted curve with median %d is recovered, and beats a constant on offers held out",
  async (medianPrice) => {
    const planted = { medianPrice, priceSpread: 0.08 * medianPrice };
    const fit = await fitOffers(offersFrom(4000, planted));
    expectCurve(fit.curveFor({}), planted);
    expect(fit.quality.logLoss).toBeLessThan(0.8 * fit.quality.baselineLogLoss);
  },
);

test("each lead time and each busy lane gets its own curve", async () => {
  const cases = [
    [
      { origin: "A", destination: "B", miles: 200, leadTimeHours: 6 },
      { medianPrice: 780, priceSpread: 62 },
    ],
    [
      { origin: "A", destination: "B", miles: 200, leadTimeHours: 72 },
      { medianPrice: 650, priceSpread: 52 },
    ],
    [
      { origin: "C", destination: "D", miles: 900, leadTimeHours: 6 },
      { medianPrice: 2400, priceSpread: 192 },
    ],
    [
      { origin: "C", destination: "D", miles: 900, leadTimeHours: 72 },
      { medianPrice: 2000, priceSpread: 160 },
    ],
  ];
  const fit = await fitOffers(cases.flatMap(([traits, planted]) => offersFrom(2500, planted, traits)));
  expect(fit.leadTimesHours).toEqual([6, 72]);
  for (const [traits, planted] of cases) expectCurve(fit.curveFor(traits), planted);
});

test("perfect separation gives a finite, rising curve with its median in the gap", async () => {
  const fit = await fitOffers(
    [900, 950, 1000, 1100, 1150, 1200].map((price) => ({ price, accepted: Number(price > 1050) })),
  );
  expect(fit).toMatchObject({ isSeparated: true, standardErrors: null });
  expect(fit.curveFor({}).medianPrice).toBeCloseTo(1050, 3);
  expect(fit.curveFor({}).priceSpread).toBeGreaterThan(5);
});

test.each([
  [
    [
      [1, 1],
      [2, 1],
    ],
    /every offer was accepted/,
  ],
  [
    [
      [1, 0],
      [2, 0],
    ],
    /no offer was accepted/,
  ],
  [
    [
      [5, 0],
      [5, 1],
    ],
    /one price/,
  ],
  [
    [
      [1, 0],
      [1, 1],
      [2, 0],
      [2, 1],
    ],
    /does not change with the price/,
  ],
  [
    [
      [1, 0],
      [2, 3],
    ],
    /history\[1\]\.accepted: got 3.*number of offers/,
  ],
])("offers %j are refused with the reason", async (offers, reason) => {
  await expect(fitOffers(offers.map(([price, accepted]) => ({ price, accepted })))).rejects.toThrow(reason);
});
