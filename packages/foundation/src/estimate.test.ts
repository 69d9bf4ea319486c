import { expect, test } from "vitest";
import { estimateMean, interval95, sumEstimates } from "./estimate.js";

test("a large common offset does not spoil the standard error", () => {
  const { mean, standardError } = estimateMean([1, 2, 3, 4].map((value) => value + 1e12));
  expect(mean).toBe(1e12 + 2.5);
  expect(standardError).toBeCloseTo(Math.sqrt(5 / 12), 12);
});

test("one sample is refused, since it has no standard error", () => {
  expect(() => estimateMean([1])).toThrow(/2 or more/);
});

test("independent errors add in quadrature", () => {
  const sum = sumEstimates([
    { mean: 10, standardError: 3 },
    { mean: 90, standardError: 4 },
  ]);
  expect(sum).toEqual({ mean: 100, standardError: 5 });
  expect(interval95(sum)).toEqual([90.2, 109.8]);
});
