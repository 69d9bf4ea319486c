import { randomStream } from "@freightopt/foundation";
import fc from "fast-check";
import { expect, test } from "vitest";
import { MinCostFlow } from "../../src/flow/index.js";
import { cancelCycles } from "./oracle.js";
import { optimalityFaults } from "./validator.js";

const forSeeds = (numRuns, check) =>
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => check(randomStream(seed))),
    { numRuns: numRuns * Number(process.env.PROPERTY_SCALE ?? 1), endOnFailure: true },
  );

const drawCapacity = (random, lower) => (random.next() < 0.2 ? Infinity : lower + random.integer(0, 5));

/** Whole numbers, with self-loops, parallel arcs, ties and bounds of both signs. Most have a feasible flow. */
function drawProblem(random, mostNodes = 9) {
  const nodeCount = random.integer(1, mostNodes);
  const problem = {
    nodeCount,
    supply: new Array(nodeCount).fill(0),
    tail: [],
    head: [],
    cost: [],
    capacity: [],
    lower: [],
  };
  const costRange = random.pick([1, 3, 50]);
  const arcsPerNode = nodeCount <= 4 ? random.pick([4, 40]) : 4;
  const isCirculation = random.next() < 0.25;
  for (let left = random.integer(0, arcsPerNode * nodeCount); left > 0; left--) {
    const [tail, head] = [random.integer(0, nodeCount - 1), random.integer(0, nodeCount - 1)];
    const lower = !isCirculation && random.next() < 0.3 ? random.integer(-3, 2) : 0;
    const capacity = drawCapacity(random, lower);
    const flow = isCirculation ? 0 : Math.min(capacity, lower + random.integer(0, 3));
    problem.tail.push(tail);
    problem.head.push(head);
    problem.lower.push(lower);
    problem.capacity.push(capacity);
    problem.cost.push(random.integer(capacity === Infinity ? -1 : -costRange, costRange));
    problem.supply[tail] += flow;
    problem.supply[head] -= flow;
  }
  return problem;
}

function scaled(problem, flowUnit, costUnit) {
  const times = (values, unit) => values.map((value) => value * unit);
  const [supply, lower, capacity] = [problem.supply, problem.lower, problem.capacity].map((values) =>
    times(values, flowUnit),
  );
  return { ...problem, supply, lower, capacity, cost: times(problem.cost, costUnit) };
}

function changeAtRandom(random, problem) {
  const arc = random.integer(0, Math.max(0, problem.tail.length - 1));
  const kind = problem.tail.length === 0 ? "supply" : random.pick(["cost", "capacity", "capacity", "supply"]);
  if (kind === "cost") problem.cost[arc] = random.integer(-5, 20);
  else if (kind === "capacity") problem.capacity[arc] = drawCapacity(random, problem.lower[arc]);
  else {
    const imbalance = problem.supply.reduce((sum, amount) => sum + amount, 0);
    problem.supply[random.integer(0, problem.nodeCount - 1)] += 1 - imbalance;
    if (random.next() < 0.95) problem.supply[random.integer(0, problem.nodeCount - 1)] -= 1;
  }
}

function copyInto(solver, { supply, cost, capacity }) {
  for (const [node, amount] of supply.entries()) solver.setSupply(node, amount);
  for (const [arc, amount] of cost.entries()) solver.setCost(arc, amount);
  for (const [arc, amount] of capacity.entries()) solver.setCapacity(arc, amount);
}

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
