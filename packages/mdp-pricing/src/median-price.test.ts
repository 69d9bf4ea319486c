import { expect, test } from "vitest";
import { medianPrice } from "./median-price.js";

test("the median is where a curve reaches half of its highest chance", () => {
  const points = { kind: "points", prices: [100, 200, 300], probabilities: [0.1, 0.2, 0.6] };
  expect(medianPrice(points)).toBeCloseTo(225, 9);
  expect(medianPrice({ ...points, between: "step" })).toBe(300);
  expect(medianPrice({ kind: "uniform", minPrice: 100, maxPrice: 200 })).toBe(150);
  expect(medianPrice({ kind: "logistic", medianPrice: 900, priceSpread: 50 })).toBe(900);
});
