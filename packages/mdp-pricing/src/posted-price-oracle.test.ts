import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  amount,
  ask,
  curves,
  expectClose,
  expectSlopeIsUnbookedChance,
  faultPlaces,
  listOf,
  loads,
  maybe,
} from "../test/cases.js";
import {
  chanceAt,
  cheapestOnGrid,
  cheapestSequence,
  multiples,
  obeysRules,
  playPrices,
  roundChance,
} from "../test/oracles/brute-force.js";
import { bookingProbability, laterRounds, postedPriceOracle, priceLoad, roundCount } from "./index.js";

const uniform = (minPrice, maxPrice) => ({ kind: "uniform", minPrice, maxPrice });
const logistic = (medianPrice, priceSpread) => ({ kind: "logistic", medianPrice, priceSpread });
const pricesOf = ({ offers }) => offers.map(({ price }) => price);
const noTick = fc.constant(undefined);
const anyLoad = loads({ maxRounds: 6, tick: maybe(fc.constantFrom(0.05, 1, 7)) });

/** The cost of the load's offers, after checking them against the rules and against `respond`. */
function checkedCost(load, terminalCost) {
  const oracle = postedPriceOracle([load]);
  const offers = oracle.offers(0, terminalCost);
  const prices = pricesOf({ offers });
  expect(offers).toHaveLength(load.rounds);
  expect(obeysRules(prices, load)).toBe(true);
  for (const { round, price, bookingProbability } of offers) {
    expectClose(bookingProbability, roundChance(load, round - 1, price));
    expect(bookingProbability > 0).toBe(price !== null);
  }
  const played = playPrices(load, prices, terminalCost);
  const [answer] = ask(oracle, [0], [terminalCost]);
  expectClose(answer.unbooked, played.unbooked);
  expectClose(answer.spend, played.spend);
  return played.cost;
}

describe("known answers", () => {
  test("Example 1 of the paper", () => {
    expect(priceLoad({ curve: uniform(100, 200) }, 160)).toEqual({
      offers: [{ round: 1, price: 130, bookingProbability: 0.3 }],
      unbookedProbability: 0.7,
      warnings: [],
      expectedSpend: 39,
      expectedCost: 151,
    });
    expect(priceLoad({ curve: uniform(100, 200) }, 300).expectedCost).toBe(200);
  });

  test("a step is posted only when it strictly saves, and no price is below a cent", () => {
    expect(pricesOf(priceLoad({ curve: uniform(150, 150) }, 150))).toEqual([null]);
    expect(pricesOf(priceLoad({ curve: uniform(150, 150), rounds: 2 }, 151))).toEqual([null, 150]);
    expect(pricesOf(priceLoad({ curve: uniform(0, 0) }, 5))).toEqual([0.01]);
    expect(pricesOf(priceLoad({ curve: logistic(100, 50) }, 0))).toEqual([null]);
  });

  test("float dust reaches neither ticks nor floors", () => {
    expect(pricesOf(priceLoad({ curve: uniform(0.3, 0.3), priceRules: { tick: 0.1 } }, 9))).toEqual([0.3]);
    expect(pricesOf(priceLoad({ curve: uniform(1, 1), priceRules: { tick: 10, floor: 1.1 * 100 } }, 900))).toEqual([
      110,
    ]);
  });

  test("a logistic price meets the first-order condition at every scale", () => {
    for (const median of [1, 1200, 1e6]) {
      for (const terminalCost of [0.9, 1, 1.3, 2, 50, 1e4, 1e200].map((share) => share * median)) {
        const spread = median / 100;
        const [price] = pricesOf(priceLoad({ curve: logistic(median, spread) }, terminalCost));
        expectClose((terminalCost - price) / (1 + Math.exp((price - median) / spread)) / spread, 1);
      }
    }
  });
});

describe("against brute force", () => {
  test("bookingProbability follows each kind of curve", () => {
    fc.assert(
      fc.property(curves(), amount(0, 120), (curve, price) =>
        expectClose(bookingProbability(curve, price), chanceAt(curve, price)),
      ),
    );
  });

  test("coarse ticks: the cheapest of all price sequences", () => {
    const coarse = loads({ maxRounds: 3, tick: fc.constantFrom(12.5, 25) });
    fc.assert(
      fc.property(coarse, amount(0, 130), (load, cost) => {
        expectClose(checkedCost(load, cost), cheapestSequence(load, multiples(load.priceRules.tick, 130), cost));
      }),
      { numRuns: 200 },
    );
  });

  test("fine ticks: the best of a table over every tick", () => {
    const fine = loads({ maxRounds: 8, tick: fc.constantFrom(0.1, 0.35, 1, 5) });
    fc.assert(
      fc.property(fine, amount(0, 200), (load, cost) => {
        expectClose(checkedCost(load, cost), cheapestOnGrid(load, multiples(load.priceRules.tick, 200), cost));
      }),
      { numRuns: 400 },
    );
  });

  test.each([1 / 64, 1, 8192])("no ticks, prices up to 100 × %d: no price on a grid does better", (scale) => {
    const grid = multiples(0.125, 200).map((price) => price * scale);
    fc.assert(
      fc.property(loads({ maxRounds: 5, tick: noTick, scale }), amount(0, 200), (load, share) => {
        const points = [load.curve].flat().flatMap((curve) => curve.prices ?? [curve.maxPrice ?? 0]);
        const prices = [...grid, ...points].sort((lower, higher) => lower - higher);
        const slack = load.priceRules.neverFall ? 1e-7 : 1e-12;
        expect(checkedCost(load, share * scale)).toBeLessThanOrEqual(
          cheapestOnGrid(load, prices, share * scale) * (1 + slack),
        );
      }),
    );
  });

  test("a market that softens makes neverFall bind in most rounds", () => {
    const curve = [140, 130, 122, 100, 96, 110, 70, 60].map((median) => logistic(median, 10));
    const load = { rounds: 8, curve, arrivalProbability: 0.3, priceRules: { neverFall: true, tick: 0.01 } };
    const least = cheapestOnGrid(load, multiples(0.01, 250), 250);
    expectClose(checkedCost(load, 250), least, 1e-13);
    const withoutTicks = checkedCost({ ...load, priceRules: { neverFall: true } }, 250);
    expectClose(withoutTicks, least, 1e-7);
    expect(priceLoad({ ...load, priceRules: {} }, 250).expectedCost).toBeLessThan(least - 0.1);
  });
});

test("a deep fall followed by a shallow one does not stall the search for prices that never fall", () => {
  const points = { kind: "points", prices: [40.7, 57.61, 69.46, 87, 95], probabilities: [0.5, 0.5, 0.7, 0.94, 1] };
  const curve = [logistic(93, 5.23), logistic(91, 11.88), points, logistic(61, 0.34), logistic(83, 24.91)];
  const load = {
    rounds: 5,
    curve,
    arrivalProbability: [0.66, 0.76, 0.02, 0.04, 0.97],
    priceRules: { neverFall: true },
  };
  expectClose(checkedCost(load, 137.73), cheapestOnGrid(load, multiples(0.01, 138), 137.73), 1e-7);
});

test("the search for prices that never fall ends on long, unlike schedules at every scale", () => {
  for (const scale of [1 / 64, 8192]) {
    const long = loads({ maxRounds: 12, tick: noTick, scale, neverFall: fc.constant(true) });
    fc.assert(
      fc.property(long, amount(100, 400), (load, share) => {
        const free = priceLoad({ ...load, priceRules: { ...load.priceRules, neverFall: false } }, share * scale);
        expect(checkedCost(load, share * scale)).toBeGreaterThanOrEqual(free.expectedCost * (1 - 1e-11));
      }),
      { numRuns: 50, endOnFailure: true },
    );
  }
});

describe("the oracle's contract", () => {
  test("the unbooked chance never rises, and is the slope of the expected cost", () => {
    const exact = fc.oneof(
      loads({ maxRounds: 6, tick: fc.constantFrom(0.05, 1, 7) }),
      loads({ maxRounds: 6, tick: noTick, neverFall: fc.constant(false) }),
    );
    fc.assert(
      fc.property(exact, listOf(amount(0, 300), 8), (load, costs) => {
        expectSlopeIsUnbookedChance(postedPriceOracle([load]), [...costs, ...costs.map((cost) => cost + 0.001)]);
      }),
    );
  });

  test("an answer depends on neither the batch nor earlier calls", () => {
    const queries = listOf(fc.tuple(fc.nat(3), amount(0, 200)), 12);
    fc.assert(
      fc.property(listOf(anyLoad, 4), queries, (batch, asked) => {
        const together = ask(
          postedPriceOracle(batch),
          asked.map(([load]) => load),
          asked.map(([, cost]) => cost),
        );
        expect(together).toEqual(asked.map(([load, cost]) => ask(postedPriceOracle([batch[load]]), [0], [cost])[0]));
      }),
      { numRuns: 40 },
    );
  });
});

describe("later rounds", () => {
  test("pricing the rest again costs what the rest of the plan did", () => {
    fc.assert(
      fc.property(anyLoad, amount(0, 200), (load, cost) => {
        const [first, ...rest] = pricesOf(priceLoad(load, cost));
        fc.pre(roundChance(load, 0, first) < 0.9);
        const later = laterRounds(load, 2, first ?? undefined);
        expect(roundCount(later)).toBe(load.rounds - 1);
        const again = pricesOf(priceLoad(later, cost));
        expect(obeysRules([first, ...again], load)).toBe(true);
        expectClose(
          playPrices(load, [first, ...again], cost).cost,
          playPrices(load, [first, ...rest], cost).cost,
          1e-7,
        );
      }),
    );
  });

  test("past the last round the board is closed, and other fields stay", () => {
    const closed = laterRounds({ id: "A", curve: [uniform(1, 2)], arrivalProbability: [1] }, 5);
    expect(closed).toEqual({ id: "A", curve: [], arrivalProbability: [], rounds: 0 });
    expect(priceLoad(closed, 9)).toEqual({
      offers: [],
      unbookedProbability: 1,
      expectedSpend: 0,
      expectedCost: 9,
      warnings: [],
    });
  });

  test("a last price that leaves no allowed price ends the posting", () => {
    const load = { curve: uniform(100, 200), rounds: 3, priceRules: { neverFall: true, ceiling: 155, tick: 10 } };
    for (const lastPrice of [152, 170])
      expect(pricesOf(priceLoad(laterRounds(load, 2, lastPrice), 300))).toEqual([null, null]);
  });
});

describe("bad input", () => {
  const curve = uniform(100, 200);

  test("every fault is reported at once, with its place", () => {
    const faulty = [
      { curve: logistic(Number.NaN, 0) },
      { curve: [curve, uniform(5, 4)], rounds: 3 },
      { curve: { kind: "points", prices: [1, 1, 2], probabilities: [0.5, 0.4, 85] } },
      { curve: { kind: "normal" }, rounds: 1e9, arrivalProbability: [2] },
      { curve, priceRules: { floor: 11, ceiling: 19, tick: 10, neverFall: "yes" } },
      { priceRules: { floor: 2, ceiling: 1 } },
      null,
    ];
    expect(faultPlaces(() => postedPriceOracle(faulty))).toEqual([
      "loads[0].curve.medianPrice",
      "loads[0].curve.priceSpread",
      "loads[1].curve",
      "loads[1].curve[1].maxPrice",
      "loads[2].curve.prices[1]",
      "loads[2].curve.probabilities[1]",
      "loads[2].curve.probabilities[2]",
      "loads[3].rounds",
      "loads[3].curve.kind",
      "loads[3].arrivalProbability[0]",
      "loads[4].priceRules.neverFall",
      "loads[4].priceRules.tick",
      "loads[5].curve",
      "loads[5].priceRules.ceiling",
      "loads[6]",
    ]);
  });

  test("a bad question gets an error, never NaN", () => {
    const oracle = postedPriceOracle([{ curve }]);
    expect(faultPlaces(() => ask(oracle, [1], [Number.NaN]))).toEqual(["load", "terminalCost"]);
    expect(faultPlaces(() => ask(oracle, [0, 0], [1]))).toEqual(["loads"]);
    expect(faultPlaces(() => priceLoad({ curve }, Infinity))).toEqual(["terminalCost"]);
    expect(faultPlaces(() => bookingProbability(logistic(5, -1), 5))).toEqual(["curve.priceSpread"]);
    expect(faultPlaces(() => laterRounds({ curve }, 0))).toEqual(["firstRound"]);
  });
});
