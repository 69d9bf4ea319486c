import fc from "fast-check";
import { expect, test } from "vitest";
import { coverCosts } from "../../contract-assignment/test/oracles/routes.js";
import { planPrices } from "../src/index.js";
import { bestPolicyCost, exactCost, outcomeOf, relaxationValue } from "./oracles/exact.js";
import { KINDS, seeds, smallDesk } from "./small-desks.js";

const scaleOf = ({ loads }) => loads.reduce((sum, load) => sum + load.alternateCost, 0);
const upperEnd = (plan) => plan.convergence.at(-1)?.objective ?? plan.lowerBound;
const forSeeds = (numRuns, check) => fc.assert(fc.asyncProperty(seeds, check), { numRuns });

test.each(KINDS)("%s contracts: lower bound ≤ global dynamic program ≤ our cost, which the simulation finds", (kind) =>
  forSeeds(25, async (seed) => {
    const problem = smallDesk(kind, seed);
    const slack = 1e-9 * scaleOf(problem);
    const best = bestPolicyCost(problem);
    const plan = await planPrices(problem, { method: "dual", samples: 200, seed });
    const cost = exactCost(problem, plan);
    expect(plan.lowerBound).toBeLessThanOrEqual(best + slack);
    expect(best).toBeLessThanOrEqual(cost + slack);
    // Outcomes too rare to be drawn are in no standard error.
    expect(Math.abs(plan.expectedCost.mean - cost)).toBeLessThanOrEqual(
      5 * plan.expectedCost.standardError + 0.005 * scaleOf(problem),
    );
  }),
);

// A user's network may offer one load twice on a path, which makes its relaxation weaker than the listed one.
test.each(KINDS.filter((kind) => kind !== "network" && kind !== "mixed"))(
  "%s contracts: on stepped responses the bound is within its certified gap of one big linear program",
  (kind) =>
    forSeeds(30, async (seed) => {
      const problem = smallDesk(kind, seed, { mostLoads: 8 });
      const plan = await planPrices(problem, { method: "dual", samples: 0 });
      const value = await relaxationValue(problem);
      const slack = 1e-7 * scaleOf(problem);
      expect(plan.relaxationGap).toBeLessThanOrEqual(1e-4);
      expect(plan.lowerBound).toBeLessThanOrEqual(value + slack);
      expect(plan.lowerBound).toBeGreaterThanOrEqual(value - 1e-4 * Math.max(1, value) - slack);
    }),
);

test.each(KINDS)("%s contracts: on smooth curves both dual solvers agree", (kind) =>
  forSeeds(8, async (seed) => {
    const problem = smallDesk(kind, seed, { mostLoads: 8, smooth: true });
    const fast = await planPrices(problem, { method: "dual", samples: 0 });
    const printed = await planPrices(problem, { method: "dfw", samples: 0, gap: 1e-3, maxIterations: 300 });
    const slack = 1e-7 * scaleOf(problem);
    expect(fast.relaxationGap).toBeLessThanOrEqual(1e-4);
    expect(printed.lowerBound).toBeLessThanOrEqual(upperEnd(fast) + slack);
    expect(fast.lowerBound).toBeLessThanOrEqual(upperEnd(printed) + slack);
    expect(Math.abs(fast.lowerBound - printed.lowerBound)).toBeLessThanOrEqual(1e-3 * scaleOf(problem));
    expect(fast.lowerBound).toBeLessThanOrEqual(exactCost(problem, fast) + slack);
  }),
);

test.each(KINDS)("%s contracts: load bifurcation costs what the best split costs", (kind) =>
  forSeeds(15, async (seed) => {
    const problem = smallDesk(kind, seed);
    const alone = (load) => {
      const choices = [null, ...load.menu];
      const sequences =
        load.rounds === 1
          ? choices.map((price) => [price])
          : choices.flatMap((first) => choices.map((second) => [first, second]));
      return Math.min(
        ...sequences
          .map((prices) => outcomeOf(load, prices))
          .map(({ unbooked, spend }) => spend + unbooked * load.alternateCost),
      );
    };
    const plan = await planPrices(problem, { method: "lba" });
    expect(Math.abs(plan.expectedCost.mean - coverCosts(problem, alone).at(-1))).toBeLessThanOrEqual(
      2e-6 * scaleOf(problem),
    );
    expect(exactCost(problem, plan)).toBeLessThanOrEqual(plan.expectedCost.mean + 1e-9 * scaleOf(problem));
  }),
);
