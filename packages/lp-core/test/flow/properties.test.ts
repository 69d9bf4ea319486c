import { expect, test } from "vitest";
import { MinCostFlow } from "../../src/flow/index.js";
import { cancelCycles } from "./oracle.js";
import { changeAtRandom, copyInto, drawProblem, forSeeds, scaled } from "./small-problems.js";
import { optimalityFaults } from "./validator.js";

test.each([
  ["whole numbers, exactly", 1, 1, 0],
  ["fractions", 0.1, 1 / 3, 1e-11],
  ["tiny flows at large costs", 1e-7 / 3, 1e5 / 7, 1e-8],
])("a run of changes and warm solves agrees with cycle cancelling: %s", (_, flowUnit, costUnit, tolerance) => {
  const seen = new Set();
  forSeeds(300, (random) => {
    const whole = drawProblem(random, random.pick([4, 9, 25]));
    const solver = new MinCostFlow(scaled(whole, flowUnit, costUnit));
    for (let step = 0; step < 8; step++) {
      const problem = scaled(whole, flowUnit, costUnit);
      copyInto(solver, problem);
      const result = solver.solve();
      const expected = cancelCycles(whole);
      seen.add(expected.status);
      expect(result.status).toBe(expected.status);
      if (result.status === "optimal") {
        expect(Math.abs(result.objective - expected.objective * flowUnit * costUnit)).toBeLessThanOrEqual(tolerance);
        expect(optimalityFaults(problem, result, tolerance)).toEqual([]);
      }
      for (let left = random.integer(1, 4); left > 0; left--) changeAtRandom(random, whole);
    }
  });
  expect(seen).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
});

test.each([
  ["whole numbers", 1, 1, 0],
  ["fractions", 0.1, 0.7, 1e-11],
])("marginal costs equal the change that solving again shows: %s", (_, flowUnit, costUnit, tolerance) => {
  forSeeds(200, (random) => {
    const problem = drawProblem(random);
    const solver = new MinCostFlow(scaled(problem, flowUnit, costUnit));
    if (solver.solve().status !== "optimal") return;
    const base = cancelCycles(problem).objective;
    const change = (from, to) => {
      const supply = problem.supply.map((amount, node) => amount + Number(node === from) - Number(node === to));
      return ((cancelCycles({ ...problem, supply }).objective ?? Infinity) - base) * costUnit;
    };
    const node = random.integer(0, problem.nodeCount - 1);
    const [outbound, inbound] = [solver.marginalCostsFrom(node), solver.marginalCostsTo(node)];
    for (let other = 0; other < problem.nodeCount; other++) {
      for (const [found, expected] of [
        [outbound[other], change(node, other)],
        [inbound[other], change(other, node)],
      ]) {
        if (expected === Infinity) expect(found).toBe(Infinity);
        else expect(Math.abs(found - expected)).toBeLessThanOrEqual(tolerance);
      }
    }
  });
});

test("after a reset, a solver repeats a new one bit for bit", () => {
  forSeeds(60, (random) => {
    const whole = drawProblem(random, 60);
    const used = new MinCostFlow(scaled(whole, 0.1, 0.3));
    const advance = (...solvers) => {
      for (let left = random.pick([1, 40]); left > 0; left--) changeAtRandom(random, whole);
      for (const solver of solvers) copyInto(solver, scaled(whole, 0.1, 0.3));
      return solvers.map((solver) => solver.solve());
    };
    for (let step = 0; step < 4; step++) advance(used);
    used.reset();
    const fresh = new MinCostFlow(scaled(whole, 0.1, 0.3));
    for (let step = 0; step < 6; step++) {
      const [again, first] = advance(used, fresh);
      expect(again).toEqual(first);
    }
  });
});
