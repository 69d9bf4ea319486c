import { expect, test } from "vitest";
import { estimateMean } from "./estimate.js";
import { drawCount, poissonChances } from "./poisson.js";
import { randomStream } from "./random.js";

test("the last count takes the chance of all above it", () => {
  const [none, one, more] = poissonChances(2, 2);
  expect(none).toBeCloseTo(Math.exp(-2), 12);
  expect(one).toBeCloseTo(2 * Math.exp(-2), 12);
  expect(more).toBeCloseTo(1 - 3 * Math.exp(-2), 12);
});

test("draws have the Poisson mean", () => {
  const [chances, random] = [poissonChances(3.5), randomStream(1)];
  const { mean, standardError } = estimateMean(Array.from({ length: 5000 }, () => drawCount(chances, random)));
  expect(Math.abs(mean - 3.5)).toBeLessThan(4 * standardError);
});

test.each([700, 701, 5000])("a mean of %d is also the variance", (mean) => {
  const moment = (power) =>
    poissonChances(mean).reduce((total, chance, count) => total + chance * (count - mean) ** power, 0);
  for (const [power, expected] of [1, 0, mean].entries()) expect(moment(power)).toBeCloseTo(expected, 6);
});
