import fc from "fast-check";
import { expect } from "vitest";

/** Hundredths from `min` to `max`. fast-check's doubles would crowd around 0. */
export const amount = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((cents) => cents / 100);
export const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
export const listOf = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
const rising = (values) => values.toSorted((lower, higher) => lower - higher);
const price = (scale) => fc.oneof(amount(0, 100), fc.integer({ min: 0, max: 100 })).map((value) => value * scale);

/** Curves of every kind that climb between 0 and `100 × scale`. */
export const curves = (scale = 1) =>
  fc.oneof(
    fc.record({
      kind: fc.constant("logistic"),
      medianPrice: price(scale),
      priceSpread: amount(0.25, 30).map((spread) => spread * scale),
    }),
    fc
      .tuple(price(scale), fc.oneof(fc.constant(0), price(scale)))
      .map(([minPrice, width]) => ({ kind: "uniform", minPrice, maxPrice: minPrice + width })),
    fc.uniqueArray(price(scale), { minLength: 1, maxLength: 40, size: "max" }).chain((prices) =>
      fc.record({
        kind: fc.constant("points"),
        prices: fc.constant(rising(prices)),
        probabilities: listOf(fc.oneof(amount(0, 1), fc.constantFrom(0, 0.5, 1)), prices.length).map(rising),
        between: fc.constantFrom("linear", "step"),
      }),
    ),
  );

export const supply = (rounds, scale = 1) => ({
  curve: fc.oneof(curves(scale), { arbitrary: listOf(curves(scale), rounds), weight: 3 }),
  arrivalProbability: maybe(fc.oneof(amount(0, 1), listOf(amount(0, 1), rounds))),
});

/** Floors and ceilings leave room for a tick of up to `25 × scale`. */
export const loads = ({ maxRounds, tick, scale = 1, neverFall = fc.boolean() }) =>
  fc.integer({ min: 1, max: maxRounds }).chain((rounds) =>
    fc.record({
      rounds: fc.constant(rounds),
      ...supply(rounds, scale),
      priceRules: fc.record({
        floor: maybe(fc.integer({ min: 0, max: 45 }).map((floor) => floor * scale)),
        ceiling: maybe(fc.integer({ min: 55, max: 120 }).map((ceiling) => ceiling * scale)),
        tick,
        neverFall,
      }),
    }),
  );

export function ask(oracle, loadIndices, terminalCosts) {
  const { length } = loadIndices;
  const response = { unbookedProbability: new Float64Array(length), expectedSpend: new Float64Array(length) };
  oracle.respond(Int32Array.from(loadIndices), Float64Array.from(terminalCosts), response);
  return terminalCosts.map((terminalCost, at) => {
    const [unbooked, spend] = [response.unbookedProbability[at], response.expectedSpend[at]];
    return { unbooked, spend, cost: spend + unbooked * terminalCost };
  });
}

export function expectClose(actual, expected, tolerance = 1e-11) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(expected)));
}

/** The expected cost is concave in the terminal cost, and the unbooked chance is its slope. */
export function expectSlopeIsUnbookedChance(oracle, terminalCosts) {
  const costs = [0, ...rising(terminalCosts)];
  const answers = ask(oracle, new Array(costs.length).fill(0), costs);
  expect(answers[0]).toEqual({ unbooked: 1, spend: 0, cost: 0 });
  for (let at = 1; at < costs.length; at++) {
    const [low, high, width] = [answers[at - 1], answers[at], costs[at] - costs[at - 1]];
    const rounding = 1e-11 * costs[at];
    expect(high.unbooked).toBeLessThanOrEqual(low.unbooked + 1e-9);
    expect(high.cost - low.cost).toBeLessThanOrEqual(low.unbooked * width + rounding);
    expect(high.cost - low.cost).toBeGreaterThanOrEqual(high.unbooked * width - rounding);
  }
}

export function faultPlaces(action) {
  try {
    action();
  } catch (error) {
    expect(error.name).toBe("InputError");
    return error.issues.map(({ place }) => place);
  }
  return [];
}
