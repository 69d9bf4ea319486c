import { expect, test } from "vitest";
import { bookingProbability, priceLoad, tabulateFormula } from "./index.js";

const range = { minPrice: 0, maxPrice: 300 };

test.each([1, 1200, 1e6])("a logistic formula with a median of %d matches the closed form", async (median) => {
  const exact = { kind: "logistic", medianPrice: median, priceSpread: median / 12 };
  const curve = await tabulateFormula("1 / (1 + exp(-(price - median) / spread))", {
    minPrice: 0,
    maxPrice: 3 * median,
    variables: { median, spread: exact.priceSpread },
  });
  let worst = 0;
  for (let price = 0; price < 3 * median; price += median / 997) {
    worst = Math.max(worst, Math.abs(bookingProbability(curve, price) - bookingProbability(exact, price)));
  }
  expect(worst).toBeLessThan(1.2e-5);
  expect(curve.prices.length).toBeLessThan(500);
  const cost = (shape) => priceLoad({ curve: shape, rounds: 3 }, 1.5 * median).expectedCost / median;
  expect(cost(curve)).toBeCloseTo(cost(exact), 4);
});

test("kinks and jumps are kept to the cent", async () => {
  expect(await tabulateFormula("min(1, max(0, (price - 100) / 100))", range)).toEqual({
    kind: "points",
    prices: [0, 100, 200, 300],
    probabilities: [0, 0, 1, 1],
  });
  const steps = await tabulateFormula("price >= 123.45 ? 80% : 0.1 * (price > 50)", range);
  expect(steps.prices).toEqual([0, 50, 50.01, 123.44, 123.45, 300]);
  expect(priceLoad({ curve: steps }, 250).offers[0]).toEqual({ round: 1, price: 123.45, bookingProbability: 0.8 });
  expect((await tabulateFormula("floor(price) / 300", range)).prices.length).toBeGreaterThanOrEqual(601);
});

test("every function and operator on the list works", async () => {
  const constant =
    "abs(-1) + atan(0) + ceil(0.5) + erf(0) + exp(0) + expm1(0) + floor(1.5) + log(e) + log(8, 2) + log10(10) + " +
    "log1p(0) + log2(2) + pow(2, 0) + round(pi) + sqrt(1) + tanh(0) + 7 mod 2 + 7 % 2 + 2^0 + (1 < 2 <= 2) + " +
    "(1 == 1 and 1 != 2) + (0 or not 0)";
  expect((await tabulateFormula(`(${constant}) / 42`, range)).probabilities[0]).toBeCloseTo(0.5, 12);
});

test.each([
  ["price / 200", /gives 1.5 at price 300/],
  ["sqrt(price - 10) / 100", /gives NaN at price 0/],
  ["price < 200 ? price / 300 : 0.5", /falls from 0.666\d* at price 199.99 to 0.5 at price 200;/],
  ["1 - price / 300", /falls from [\d.]+ at price [\d.]+ to/],
  ["prize / 300", /"prize" is unknown/],
  ["(price", /cannot read/],
  ["exp()", /fails at price 0/],
  ["", /expected a formula/],
  ["# a comment", /not arithmetic/],
  ["0+".repeat(600), /limit is 1000/],
  [`${"(".repeat(499)}2${")".repeat(499)}`, /^formula: /],
  ...["x = 1", "f(x) = x", "1:1e9", "[1, 2]", "200!", "1; 0", '"a"', "price.constructor", "{a: 1}", "1 << 2"].map(
    (formula) => [formula, /not arithmetic/],
  ),
  ...['evaluate("1")', "random()", "zeros(1e9)", "price.toFixed(2)"].map((formula) => [formula, /not allowed/]),
])("refuses formula %#", async (formula, message) => {
  const refusal = { name: "InputError", message: expect.stringMatching(message) };
  await expect(tabulateFormula(formula, range)).rejects.toMatchObject(refusal);
});

test("the work is bounded however many jumps there are", async () => {
  const stairs = tabulateFormula("floor(price / 10)^2 / 1e8", { minPrice: 0, maxPrice: 1e5 });
  await expect(stairs).rejects.toThrow(/too many jumps/);
});

test("bad options are reported together", async () => {
  const options = { minPrice: 5, maxPrice: 5, variables: { price: 1, miles: "far" } };
  await expect(tabulateFormula("1", options)).rejects.toThrow(/maxPrice.*\nvariables.price.*\nvariables.miles/);
});
