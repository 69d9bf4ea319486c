import { randomStream } from "@freightopt/foundation";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isRoute, routeMasks } from "../test/oracles/routes.js";
import { KINDS, seeds, smallProblem } from "../test/small-problems.js";
import { bestRoutes, fractionalCover } from "./cover-loads.js";

const worth = (mask, prices) => prices.reduce((sum, price, at) => sum + (mask & (1 << at) ? price : 0), 0);
const bestListed = (problem, contract, prices) =>
  Math.max(0, ...routeMasks(problem, contract).map((mask) => worth(mask, prices)));
// A user's network may offer one load twice on a path, which a truck then counts twice.
const kinds = KINDS.filter((kind) => kind !== "network" && kind !== "mixed");

test.each(kinds)("%s contracts: the best route is the best of all listed routes", (kind) => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const problem = smallProblem(kind, seed);
      const random = randomStream(seed, "prices");
      const prices = problem.loads.map(() => random.between(1, 9));
      for (const [at, { value, loadIds }] of bestRoutes(problem, prices).entries()) {
        expect(value).toBeCloseTo(bestListed(problem, problem.contracts[at], prices), 9);
        const route = loadIds.map((id) => problem.loads.find((load) => load.id === id));
        expect(route.reduce((sum, load) => sum + prices[problem.loads.indexOf(load)], 0)).toBeCloseTo(value, 9);
        expect(value === 0 || isRoute(problem, problem.contracts[at], route)).toBe(true);
      }
    }),
  );
});

test.each(kinds)(
  "%s contracts: the cover's duals are feasible for every listed route and prove its cost",
  async (kind) => {
    const property = fc.asyncProperty(seeds, async (seed) => {
      const problem = smallProblem(kind, seed);
      const random = randomStream(seed, "demand");
      const demand = problem.loads.map(() => random.next());
      const { cost, loadPrices, truckPrices } = await fractionalCover(problem, demand);
      const tolerance = 1e-6 * Math.max(...problem.loads.map((load) => load.alternateCost));
      let dualValue = loadPrices.reduce((sum, price, at) => sum + price * demand[at], 0);
      for (const [at, contract] of problem.contracts.entries()) {
        const surplus = Math.max(0, bestListed(problem, contract, loadPrices) - (contract.rate ?? 0));
        expect(Math.abs(truckPrices[at] - surplus)).toBeLessThanOrEqual(tolerance);
        dualValue -= contract.count * truckPrices[at];
      }
      expect(Math.abs(dualValue - cost)).toBeLessThanOrEqual(20 * tolerance);
    });
    await fc.assert(property, { numRuns: 50 });
  },
);
