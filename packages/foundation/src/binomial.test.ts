import fc from "fast-check";
import { expect, test } from "vitest";
import { binomialMean, binomialQuantile } from "./binomial.js";

function chancesByConvolution(trials, probability) {
  let chances = [1];
  for (let trial = 0; trial < trials; trial++) {
    chances = [...chances, 0].map(
      (chance, count) => chance * (1 - probability) + (chances[count - 1] ?? 0) * probability,
    );
  }
  return chances;
}

test("quantiles and means match the distribution built trial by trial", () => {
  const probabilities = fc.constantFrom(0, 1e-9, 0.03, 0.5, 0.77, 1 - 1e-9, 1);
  fc.assert(
    fc.property(fc.nat(150), probabilities, fc.nat(999), (trials, probability, thousandths) => {
      const chances = chancesByConvolution(trials, probability);
      const level = (thousandths + 0.37) / 1000;
      const upTo = (count) => chances.slice(0, count + 1).reduce((sum, chance) => sum + chance, 0);
      expect(binomialQuantile(trials, probability, level)).toBe(chances.findIndex((_, count) => upTo(count) > level));
      const squares = chances.map((_, count) => count ** 2);
      const mean = trials * probability;
      expect(binomialMean(trials, probability, squares)).toBeCloseTo(mean * (1 - probability) + mean ** 2, 7);
    }),
    { numRuns: 300 },
  );
});

test("a million trials do not underflow", () => {
  expect(binomialQuantile(1e6, 0.3, 0.5)).toBe(300_000);
});
