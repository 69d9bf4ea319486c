import fc from "fast-check";
import { expect, test } from "vitest";
import { planPrices } from "../src/index.js";
import { exactCost } from "./oracles/exact.js";
import { exampleOne, KINDS, roundTrips, seeds, smallDesk } from "./small-desks.js";

test.each(KINDS)(
  "%s contracts: the refined plan's exact cost is no worse than the fluid plan's or the split's",
  async (kind) => {
    let gainOverFluid = 0;
    const property = fc.asyncProperty(seeds, fc.boolean(), async (seed, smooth) => {
      const problem = smallDesk(kind, seed, { mostLoads: 6, smooth });
      const costBy = async (method) => exactCost(problem, await planPrices(problem, { method, samples: 0, seed }));
      const scale = problem.loads.reduce((sum, load) => sum + load.alternateCost, 0);
      const [refined, fluid, split] = [await costBy("best"), await costBy("dual"), await costBy("lba")];
      const excess = (refined - Math.min(fluid, split)) / scale;
      // The choice among the plans rests on samples.
      expect(excess).toBeLessThanOrEqual(0.005);
      gainOverFluid += (fluid - refined) / scale;
    });
    await fc.assert(property, { numRuns: 15 });
    expect(gainOverFluid).toBeGreaterThan(0);
  },
);

test("on a sparse graph the fluid plan loses to load bifurcation, and the refined plan does not", async () => {
  const problem = roundTrips(50, 0.02);
  const [fluid, refined] = [await planPrices(problem, { method: "dual" }), await planPrices(problem)];
  expect(fluid.saving.mean).toBeLessThan(-0.02 * fluid.bifurcationCost);
  expect(refined.saving.mean).toBeGreaterThanOrEqual(-2 * refined.saving.standardError);
});

test("with a very dear fallback it finds the best common price, which leaves the trucks a margin", async () => {
  // Every load posted at one price: the overflow beyond 700 trucks is a binomial tail.
  const costAt = (price) => {
    const unbooked = (200 - price) / 100;
    let [logChance, overflow] = [1000 * Math.log(1 - unbooked), 0];
    for (let left = 1; left <= 1000; left++) {
      logChance += Math.log(((1001 - left) / left) * (unbooked / (1 - unbooked)));
      overflow += Math.exp(logChance) * Math.max(0, left - 700);
    }
    return 1000 * (1 - unbooked) * price + 5000 * overflow;
  };
  const best = Math.min(...Array.from({ length: 200 }, (_, step) => costAt(130 + step / 20)));
  const plan = await planPrices(exampleOne(700, { alternateCost: 5000 }), { samples: 0 });
  expect(costAt(130)).toBeGreaterThan(1.4 * best);
  expect(costAt(plan.postedPrice(0, 1))).toBeLessThan(1.01 * best);
});

test("a cluster too large to assign exactly every day is simulated with quick assignments, and says so", async () => {
  const { loads, contracts, pairs } = roundTrips(80, 0.5);
  const problem = {
    loads: loads.map((load, at) => ({ ...load, equipment: at % 8 === 0 ? "reefer" : "van" })),
    contracts: [
      { ...contracts[0], count: 20 },
      { ...contracts[0], id: "vans", equipment: "van", count: 20 },
    ],
    pairs,
  };
  const plan = await planPrices(problem, { effort: 0.5, samples: 50 });
  expect(plan.assignmentsProved).toBe(false);
  expect(plan.expectedCost.mean).toBeGreaterThan(plan.lowerBound);
  expect(plan.saving.mean).toBeGreaterThan(0.1 * plan.bifurcationCost);
});

test("a time limit that cuts the work short is reported, and the plan is still whole", async () => {
  const plan = await planPrices(roundTrips(50, 0.1), { effort: 1000, samples: 1e6, timeLimitSeconds: 0.5 });
  expect(plan.stoppedBy).toBe("time-limit");
  expect(plan.samples).toBeLessThan(1e6);
  expect(plan.offers(0)).toHaveLength(1);
});
