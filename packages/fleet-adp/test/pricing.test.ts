import { Run, randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { priceLanes } from "../src/index.js";
import { bestRate } from "../src/pricing/best-rate.js";
import { derivativesOf } from "../src/pricing/derivatives.js";
import { deterministicRates } from "../src/pricing/deterministic.js";
import { Dispatcher } from "../src/pricing/dispatcher.js";
import { followVehicles } from "../src/pricing/follow-vehicles.js";
import { impactsOf } from "../src/pricing/impacts.js";
import { compileMarket } from "../src/pricing/market.js";
import { drawSample, offerAt, sampleWith } from "../src/pricing/offer.js";
import { traceOf } from "../src/pricing/trace.js";
import { bestExpectedProfit, poissonOutcomes } from "./oracles/best-expected-profit.js";

const run = new Run();
const named = (number) => ({ seed: 1, purpose: "evaluation", number });
const LANE = { origin: "A", destination: "B", miles: 1, travelPeriods: 1, costPerMile: 0.5, currentRate: 1.2 };

const oneLane = (meanCount, count, lane = {}) => ({
  periods: 1,
  lanes: [{ ...LANE, elasticity: 1, ...lane }],
  fleet: [{ location: "A", count }],
  forecast: [{ origin: "A", destination: "B", meanCount }],
});

function tiny(seed, longestTrip = 2) {
  const random = randomStream(seed, "tiny");
  const lanes = ["AB", "BA", "BC", "CA"].map(([origin, destination]) => ({
    origin,
    destination,
    miles: random.between(50, 150),
    travelPeriods: random.integer(1, longestTrip),
    costPerMile: 0.5,
    currentRate: random.between(0.7, 1.7),
    elasticity: random.between(0.7, 3),
    curvature: seed % 2 ? 1 : random.between(1, 3),
  }));
  const forecast = [1, 2, 3].flatMap((period) =>
    lanes
      .slice(0, 2)
      .map(({ origin, destination }) => ({ origin, destination, period, meanCount: random.between(0.2, 1) })),
  );
  return { periods: 3, lanes, forecast, fleet: [{ location: "A", count: 1 + (seed % 2) }] };
}

async function trained(problem) {
  const market = compileMarket(problem);
  const rates = Float64Array.from(market.quotes, ({ curve }) => curve.currentRate);
  const [dispatcher, offer] = [new Dispatcher(market), offerAt(market, rates)];
  await dispatcher.trainUpTo(30, offer, run);
  return { market, dispatcher, offer };
}

test.each([
  [0.263, 50, 1.45, 0.1978],
  [5, 2, 1.81, 2.84],
  [5, 5, 1.565, 3.7604],
])("%d loads and %d trucks on one lane have the closed form's rate and bound", async (loads, trucks, rate, bound) => {
  const found = await priceLanes(oneLane(loads, trucks), { start: "current", passes: 800, samples: 2 });
  expect(Math.abs(found.rates[0].rate - rate)).toBeLessThan(0.02);
  expect(found.bound).toBeCloseTo(bound, 4);
});

test("the gain over the current rate agrees with the closed form", async () => {
  const { rates, evaluation } = await priceLanes(oneLane(5, 2), { method: "deterministic", passes: 1, samples: 2000 });
  expect(rates[0].rate).toBeCloseTo(1.92, 3);
  const current = 0.7 * (2 - 7 * Math.exp(-5));
  expect(Math.abs(evaluation.gain.mean - (2.0713 - current))).toBeLessThan(3 * evaluation.gain.standardError);
  expect(rates[0].hauledLoads * (rates[0].rate - 0.5)).toBeCloseTo(evaluation.profit.mean, 9);
});

test("a rate below cost, at which no load is hauled, is still raised to the best one", async () => {
  const { rates } = await priceLanes(oneLane(5, 50, { costPerMile: 1.3 }), {
    start: "current",
    passes: 800,
    samples: 2,
  });
  expect(rates[0].rate).toBeCloseTo((2.4 + 1.3) / 2, 1);
});

test("a higher rate never adds a load, and the counts have their Poisson mean", () => {
  const market = compileMarket(oneLane(5, 1));
  const draws = Array.from({ length: 1000 }, (_, number) =>
    [0, 1.2, 1.3, 2.4].map(
      (rate) => drawSample(market, offerAt(market, Float64Array.of(rate)), named(number)).counts[0],
    ),
  );
  expect(draws.every(([a, b, c, d]) => a >= b && b >= c && d === 0)).toBe(true);
  expect(Math.abs(draws.reduce((sum, counts) => sum + counts[1], 0) / 1000 - 5)).toBeLessThan(3 * Math.sqrt(5 / 1000));
});

test.each([1, 2, 3, 4])("policy ≤ dynamic program ≤ bound, at the rates found and at others (%d)", async (seed) => {
  const problem = { ...tiny(seed), blocks: seed > 2 ? "period" : "horizon" };
  const { rates, bound, evaluation } = await priceLanes(problem, { passes: 200, samples: 300 });
  const rateOf = (row) => rates.find((own) => own.origin === row.origin && own.periods.includes(row.period)).rate;
  const best = bestExpectedProfit(problem, rateOf);
  expect(Math.abs(evaluation.profit.mean - best)).toBeLessThan(4 * evaluation.profit.standardError);
  expect(best).toBeLessThan(bound);
  for (const scale of [0.8, 1.2]) expect(bestExpectedProfit(problem, (row) => scale * rateOf(row))).toBeLessThan(best);
});

test("each derivative's exact mean is the slope of the exact profit, for a block of two periods", async () => {
  const problem = tiny(2, 1);
  const forecast = [problem.forecast[0], problem.forecast[4]].map((row) => ({ ...row, meanCount: 0.6 }));
  const { market, dispatcher, offer } = await trained({ ...problem, forecast });
  const expected = async (own, figure) => {
    let sum = 0;
    for (const { counts, chance } of poissonOutcomes([...own.means]))
      sum += chance * (await figure(sampleWith(market, own, named(0), Int32Array.from(counts))));
    return sum;
  };
  const profitAt = (change) =>
    expected(
      offerAt(market, Float64Array.of(offer.rates[0] + change)),
      async (sample) => (await traceOf(market, dispatcher.policy, sample, run)).profit,
    );
  const slope = ((await profitAt(1e-6)) - (await profitAt(-1e-6))) / 2e-6;
  for (const kind of ["left", "right", "smoothed"]) {
    const mean = await expected(offer, async (sample) => {
      const impacts = await impactsOf(market, dispatcher, offer, sample, "resimulation", run);
      return derivativesOf(market, offer, sample.counts, impacts)[kind][0];
    });
    expect(Math.abs(mean / slope - 1)).toBeLessThan(1e-4);
  }
});

test("following one more vehicle gives what playing the sample again with it does", async () => {
  const problem = tiny(3, 1);
  const { market, dispatcher, offer } = await trained(problem);
  const larger = compileMarket({ ...problem, fleet: [...problem.fleet, { location: "B" }] });
  for (let number = 0; number < 20; number++) {
    const sample = drawSample(market, offer, named(number));
    const trace = await traceOf(market, dispatcher.policy, sample, run);
    const [{ gain }] = await followVehicles(market.network, dispatcher.policy, trace, run);
    expect(gain[1]).toBeCloseTo((await traceOf(larger, dispatcher.policy, sample, run)).profit - trace.profit, 6);
  }
});

test("with several types and a contract load, the rate is that for the two trucks that are left and may haul", async () => {
  const base = oneLane(5, 1);
  const problem = {
    ...base,
    periods: 2,
    vehicleTypes: ["van", "reefer", "tank"].map((type) => ({ type })),
    suitability: [
      { type: "van", loadClass: "dry", factor: 1 },
      { type: "reefer", loadClass: "dry", factor: 1 },
    ],
    fleet: ["van", "van", "reefer", "tank"].map((type) => ({ type, location: "A" })),
    loads: [{ id: "0", origin: "A", destination: "B", period: 1, profit: 10, loadClass: "dry" }],
    forecast: [{ ...base.forecast[0], period: 1, loadClass: "dry" }],
  };
  const { rates, bound } = await priceLanes(problem, { passes: 800, samples: 2 });
  expect(bound).toBeCloseTo(10 + 2.84, 4);
  expect(rates[0].rate).toBeCloseTo(1.81, 1);
});

test("a shared rate allows for what the trucks could earn instead", async () => {
  const { lanes } = oneLane(1, 1);
  const row = (period, meanCount) => ({ origin: "A", destination: "B", period, meanCount });
  const problem = {
    periods: 2,
    lanes,
    fleet: [{ location: "A", count: 100 }],
    loads: [{ id: "owed", ...row(2), count: 1000, profit: 1.5 }],
    forecast: [row(1, 2), row(2, 5)],
  };
  const { rates, bound } = await deterministicRates(compileMarket(problem), run);
  expect(rates[0]).toBeCloseTo(2.2, 4);
  expect(bound).toBeCloseTo(150 + 7 * (2 - 2.2 / 1.2) * 0.2, 4);
});

test("the best rate for a margin with several kinks is that of a fine grid, and its bound is above the grid's", () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = randomStream(seed, "kinks");
    const kinks = [1, 2, 3].map((at) => ({ from: random.between(0, 1.4), weight: 5 ** at * random.next() }));
    const margin = (rate) => kinks.reduce((sum, { from, weight }) => sum + weight * Math.max(0, rate - from), 0);
    const curve = { currentRate: 1, elasticity: 2, curvature: 2, lowest: 0, highest: Math.SQRT2 };
    const earned = (rate) => (2 - rate ** 2) * margin(rate);
    const onGrid = Math.max(...Array.from({ length: 1415 }, (_, at) => earned(at / 1000)));
    const { rate, most } = bestRate(curve, Math.min(...kinks.map(({ from }) => from)), margin);
    expect(most).toBeGreaterThanOrEqual(onGrid);
    expect(earned(rate) / most).toBeCloseTo(1, 7);
  }
});

test("limits and blocks hold, a given policy is kept, and a seed gives one result", async () => {
  const problem = { ...tiny(1), blocks: [[3, 1]], maxChange: 0.05 };
  problem.lanes[1] = { ...problem.lanes[1], travelPeriods: [1, 2].map((periods) => ({ periods, probability: 0.5 })) };
  const options = { passes: 60, samples: 5, jitter: 1e-4 };
  const found = await priceLanes(problem, options);
  expect(found.rates.map(({ periods }) => periods)).toEqual([[1, 3], [2], [1, 3], [2]]);
  for (const { rate, currentRate } of found.rates) expect(Math.abs(rate / currentRate - 1)).toBeLessThan(0.05 + 1e-12);
  expect(await priceLanes(problem, options)).toEqual(found);
  const held = await priceLanes({ ...problem, maxChange: 0 }, { ...options, policy: found.policy });
  expect(held.policy).toBe(found.policy);
  expect(held.evaluation.gain.mean).toBe(0);
});

test("a run that is stopped at once still has rates and a valid bound", async () => {
  const found = await priceLanes(oneLane(5, 2), { signal: AbortSignal.abort() });
  expect(found).toMatchObject({ stoppedBy: "signal", evaluation: null, passes: 0 });
  expect(found.rates[0].rate).toBeCloseTo(1.45, 6);
  expect(found.bound).toBeGreaterThan(2.84);
});

test.each([
  [oneLane(5, 2, { elasticity: -1 }), /lanes\[0\].elasticity: got -1/],
  [oneLane(5, 2, { minRate: 3 }), /lanes\[0\].minRate.*no loads are left above 2.4/],
  [oneLane(5, 2, { currentRate: undefined }), /forecast\[0\].*no current rate/],
  [oneLane(0, 2), /forecast: has no loads to price/],
  [{ ...oneLane(5, 2), blocks: [[1], [1]] }, /blocks\[1\]: period 1 comes twice/],
  [{ ...oneLane(5, 2), forecast: [{ ...LANE, meanCount: 1, windowPeriods: 1 }] }, /windowPeriods/],
  [{ ...oneLane(5, 2), lanes: [null] }, /lanes: got a list/],
])("bad input is refused (%#)", (problem, message) => expect(priceLanes(problem)).rejects.toThrow(message));
