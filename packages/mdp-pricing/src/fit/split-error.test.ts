import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { fitOffers } from "./fit-offers.js";
import { fitPaidRates } from "./fit-paid-rates.js";

const SPREAD = 0.05;
const MONDAY = 96;

/**
 * Synthetic asking prices. The market's weekly levels are scaled to have exactly the planted size, since a year's draws
 * would by themselves miss it by a tenth.
 */
function askingPrices({ market, lane, seed = 1, weeks = 30, lanes = 8, loads = 3 }) {
  const random = randomStream(seed, "asking prices");
  const draws = Array.from({ length: weeks }, () => random.normal());
  const scale = market / Math.sqrt(draws.reduce((sum, draw) => sum + draw ** 2, 0) / weeks);
  return draws.flatMap((draw, week) =>
    Array.from({ length: lanes }, (_, at) => {
      const usual = 800 + 100 * at;
      const median = usual * Math.exp(scale * draw + random.normal(0, lane));
      return Array.from({ length: loads }, () => ({
        origin: `From ${at}`,
        destination: `To ${at}`,
        pickupHours: MONDAY + 168 * (week + random.next()),
        price: median * (1 + SPREAD * Math.log(1 / random.between(1e-4, 1) - 1 + 1e-4)),
        offer: usual * random.between(0.7, 1.3),
        median,
      }));
    }).flat(),
  );
}

/** Each row's offer, made to eight carriers. */
function asOffers(rows) {
  const random = randomStream(1, "carriers");
  return rows.map(({ offer, median, ...row }) => {
    const chance = 1 / (1 + Math.exp((median - offer) / (SPREAD * median)));
    const answers = Array.from({ length: 8 }, () => random.next() < chance);
    return { ...row, price: offer, offers: 8, accepted: answers.filter(Boolean).length };
  });
}

const shareOf = ({ medianPrice, priceSpread }) => priceSpread / medianPrice;
const expectWithinAFifth = (found, planted) => expect(Math.abs(found / planted - 1)).toBeLessThan(0.2);
const BUSY = { origin: "From 0", destination: "To 0" };

/** With fewer weeks or lanes, the chance mean of a week's lane shocks alone can move the market shock by a fifth. */
const A_YEAR = { weeks: 62, lanes: 20, loads: 2 };
const PLANTED = [
  { market: 0.07, lane: 0.12, seed: 2 },
  { market: 0.12, lane: 0.18, seed: 3 },
];

test.each(PLANTED)("paid rates give back shocks of $market and $lane, and the spread", async (planted) => {
  const fit = await fitPaidRates(askingPrices({ ...planted, ...A_YEAR }));
  expect(fit.shocks).toMatchObject({ market: "measured", lane: "measured", weeks: 52 });
  expectWithinAFifth(fit.marketShock, planted.market);
  expectWithinAFifth(fit.laneShock, planted.lane);
  expectWithinAFifth(shareOf(fit.curveGivenShocks(BUSY)), SPREAD);
  expect(shareOf(fit.curveFor(BUSY))).toBeGreaterThan(1.2 * SPREAD);
  expect(fit.curveGivenShocks(BUSY).medianPrice).toBe(fit.curveFor(BUSY).medianPrice);
});

test.each(PLANTED)("offers give back shocks of $market and $lane", async (planted) => {
  const fit = await fitOffers(asOffers(askingPrices({ ...planted, ...A_YEAR })));
  expectWithinAFifth(fit.marketShock, planted.market);
  expectWithinAFifth(fit.laneShock, planted.lane);
  expectWithinAFifth(shareOf(fit.curveGivenShocks({})), SPREAD);
});

test("where nothing is shared the shocks are small, and a lane with less history gets a larger one", async () => {
  const rows = askingPrices({ market: 0, lane: 0 });
  const rare = { origin: "Rare", destination: "To 0" };
  const fit = await fitPaidRates([...rows, { ...rows.at(-1), ...rare }]);
  expect(Math.max(fit.marketShock, fit.laneShockFor(BUSY))).toBeLessThan(0.03);
  expect(fit.laneShockFor(rare)).toBeGreaterThan(fit.laneShockFor(BUSY));
  expect(fit.laneShockFor({ origin: "New", destination: "To 0" })).toBeGreaterThan(fit.laneShockFor(rare));
});

test("a few wild prices and a slip in a date barely move the shocks", async () => {
  const rows = askingPrices({ market: 0.07, lane: 0.12, weeks: 20 });
  const spoilt = rows.map((row, at) => ({ ...row, price: at % 40 === 0 ? 100 * row.price : row.price }));
  const [clean, fit] = [await fitPaidRates(rows), await fitPaidRates([...spoilt, { ...rows[1], pickupHours: 1e7 }])];
  expectWithinAFifth(fit.marketShock, clean.marketShock);
  expectWithinAFifth(fit.laneShock, clean.laneShock);
});

const SHORT = askingPrices({ market: 0.07, lane: 0.12, weeks: 12 });

test.each([
  ["undated", SHORT.map((row) => ({ ...row, pickupHours: undefined })), {}, /too few pickup dates/],
  ["one week's", SHORT.slice(0, 24), {}, /too few weeks/],
  ["interrupted", SHORT, { signal: AbortSignal.abort() }, /stopped too soon/],
])("%s rows get the usual shocks on top of the whole spread, and say why", async (_, rows, options, reason) => {
  for (const fit of [await fitPaidRates(rows, options), await fitOffers(asOffers(rows), options)]) {
    expect(fit).toMatchObject({ marketShock: 0.07, laneShock: 0.1, shocks: { market: "assumed", lane: "assumed" } });
    expect(fit.shocks.notes[0]).toMatch(reason);
    expect(fit.curveGivenShocks(BUSY)).toEqual(fit.curveFor(BUSY));
  }
});

test("with one load a lane a week only the market is measured, and the lanes' part stays in the spread", async () => {
  const fit = await fitPaidRates(askingPrices({ market: 0.1, lane: 0.12, loads: 1, lanes: 12, weeks: 40 }));
  expect(fit).toMatchObject({ laneShock: 0.1, shocks: { market: "measured", lane: "assumed" } });
  expectWithinAFifth(fit.marketShock, 0.1);
  expectWithinAFifth(shareOf(fit.curveGivenShocks(BUSY)), Math.hypot(SPREAD, (0.12 * Math.sqrt(3)) / Math.PI));
});

test("rows without places are one lane, whose two shocks add up to what its weeks share", async () => {
  const rows = askingPrices({ market: 0.15, lane: 0, lanes: 1, loads: 8, weeks: 40 });
  const fit = await fitPaidRates(rows.map(({ price, pickupHours }) => ({ price, pickupHours })));
  expectWithinAFifth(Math.hypot(fit.marketShock, fit.laneShockFor(BUSY)), 0.15);
  expect(fit.shocks.notes.join()).toMatch(/all one lane/);
});
