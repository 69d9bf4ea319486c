import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { fitPaidRates } from "./fit-paid-rates.js";

const trueRate = ({ miles, equipment, origin }) =>
  (250 + 2 * miles) * (equipment === "reefer" ? 1.2 : 1) * (origin.endsWith("CA") ? 1.15 : 1);

/** Synthetic loads over 200 days, paid within about 8% of `trueRate` times `market(day)`. */
function history(count, market = () => 1) {
  const random = randomStream(1, "rates");
  const place = (at) => `Town ${at}, ${["CA", "TX", "IL"][at % 3]}`;
  return Array.from({ length: count }, (_, at) => {
    const [from, to] = [random.integer(0, 19), random.integer(0, 19)];
    const load = {
      origin: place(from),
      destination: place(to),
      miles: 60 + 70 * Math.abs(from - to),
      equipment: random.pick(["van", "reefer"]),
    };
    const day = (200 * at) / count;
    return { ...load, pickupHours: 24 * day, price: trueRate(load) * market(day) * Math.exp(random.normal(0, 0.08)) };
  });
}

const unseen = { origin: "New Town, CA", destination: "Elsewhere, TX", miles: 700, equipment: "reefer" };

test("it finds the planted rate of a lane it has never seen, and the planted scatter", async () => {
  const fit = await fitPaidRates(history(1500));
  const { medianPrice, priceSpread } = fit.curveFor(unseen);
  expect(Math.abs(medianPrice / trueRate(unseen) - 1)).toBeLessThan(0.04);
  // A normal and a logistic scatter with the same middle half: 0.6745 × 0.08 = ln 3 × 0.049.
  expect(priceSpread / medianPrice).toBeCloseTo(0.052, 1.7);
  expect(fit.quality).toMatchObject({ heldOut: "latest", rows: 300 });
  expect(fit.quality.model.meanRelativeError).toBeLessThan(0.7 * fit.quality.baseline.meanRelativeError);
});

test("a few wild prices barely move it, and cancelled and zero-price rows are counted out", async () => {
  const rows = history(1000).map((row, at) => ({
    ...row,
    price: at % 25 === 0 ? 100 * row.price : at % 50 === 1 ? 0 : row.price,
    cancelled: at % 100 === 2,
  }));
  const fit = await fitPaidRates(rows);
  expect(fit).toMatchObject({ rowsUsed: 970, skipped: { cancelled: 10, zeroPrice: 20 } });
  expect(Math.abs(fit.curveFor(unseen).medianPrice / trueRate(unseen) - 1)).toBeLessThan(0.05);
});

test("it follows a market that has risen", async () => {
  const fit = await fitPaidRates(history(1500, (day) => (day > 100 ? 1.3 : 1)));
  expect(fit.curveFor(unseen).medianPrice / trueRate(unseen)).toBeGreaterThan(1.23);
});

test("one dear load lifts a new lane only part of the way, and thirty nearly all the way", async () => {
  const lift = async (count) => {
    const dear = Array(count).fill({ ...unseen, pickupHours: 4700, price: 1.2 * trueRate(unseen) });
    return (await fitPaidRates([...history(600), ...dear])).curveFor(unseen).medianPrice / trueRate(unseen);
  };
  expect(await lift(1)).toBeLessThan(1.18);
  expect(await lift(30)).toBeCloseTo(1.2, 1.7);
});

test("bare prices give their middle, and say that the spread is assumed", async () => {
  const fit = await fitPaidRates([900, 1000, 1100].map((price) => ({ price })));
  expect(fit.curveFor({}).medianPrice).toBeCloseTo(1000, -1.2);
  expect(fit.quality).toBeNull();
  expect(fit.assumptions.join()).toMatch(/too short/);
});
