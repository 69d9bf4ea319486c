import { InputError } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { MinCostFlow } from "../../src/flow/index.js";
import { StartChooser } from "../../src/flow/start-chooser.js";
import { optimalityFaults } from "./validator.js";

const twoRoads = { nodeCount: 2, supply: [3, -3], tail: [0, 0], head: [1, 1], cost: [5, 8], capacity: [3, 1] };

test("one unit more and one unit less differ at a kink", () => {
  const solver = new MinCostFlow(twoRoads);
  expect(solver.solve()).toMatchObject({ status: "optimal", objective: 15 });
  const out = new Float64Array(2);
  expect(solver.marginalCostsFrom(0, out)).toBe(out);
  expect([...out]).toEqual([0, 8]);
  expect([...solver.marginalCostsTo(0)]).toEqual([0, -5]);
});

test("marginal costs are refused unless the flow is optimal for the present data", () => {
  const solver = new MinCostFlow(twoRoads);
  expect(() => solver.marginalCostsFrom(0)).toThrow(/call solve\(\)/);
  solver.solve();
  expect(() => solver.marginalCostsFrom(0, new Float64Array(1))).toThrow(/out: got 1 .* of 2/);
  solver.setCapacity(0, 0);
  expect(() => solver.marginalCostsTo(0)).toThrow(InputError);
  expect(solver.solve().status).toBe("infeasible");
  expect(() => solver.marginalCostsTo(0)).toThrow(InputError);
});

test("empty networks cost nothing", () => {
  for (const nodeCount of [0, 3]) {
    const result = new MinCostFlow({ nodeCount, tail: [], head: [], cost: [] }).solve();
    expect(result).toMatchObject({ status: "optimal", objective: 0 });
  }
});

test("unbalanced supplies are infeasible, and the result says by how much", () => {
  expect(new MinCostFlow({ ...twoRoads, supply: [3, -1] }).solve()).toMatchObject({
    status: "infeasible",
    detail: expect.stringContaining("add up to 2"),
  });
});

test("a cycle that only rounding makes negative is not unbounded", () => {
  const problem = { nodeCount: 3, tail: [0, 1, 2], head: [1, 2, 0], cost: [-0.1, -0.2, 0.3] };
  expect(new MinCostFlow(problem).solve()).toMatchObject({ status: "optimal", objective: 0 });
});

test("a huge unused cost hides no small saving and stays out of the potentials", () => {
  const cost = [1e15, 0.010002, 0.010001];
  const problem = { nodeCount: 2, supply: [2, -2], tail: [0, 0, 0], head: [1, 1, 1], cost, capacity: [5, 5, 1] };
  const result = new MinCostFlow(problem).solve();
  expect([...result.flow]).toEqual([0, 1, 1]);
  expect(Math.max(...result.potential.map(Math.abs))).toBe(0.010002);
});

test("large whole numbers stay exact", () => {
  const large = 2 ** 46;
  const byCost = { ...twoRoads, cost: [large + 1, large] };
  const byFlow = { ...twoRoads, supply: [16 * large + 1, -16 * large - 1], capacity: [16 * large, 1e30], cost: [1, 2] };
  for (const [problem, objective] of [
    [byCost, 3 * large + 2],
    [byFlow, 16 * large + 2],
  ]) {
    const result = new MinCostFlow(problem).solve();
    expect(result.objective).toBe(objective);
    expect(optimalityFaults(problem, result)).toEqual([]);
  }
});

test("the solver keeps its own copy of the problem", () => {
  const cost = Float64Array.of(5, 8);
  const solver = new MinCostFlow({ ...twoRoads, cost });
  cost[0] = 100;
  solver.setCost(1, 1);
  expect(solver.solve().objective).toBe(11);
  expect(cost[1]).toBe(8);
});

test.each([
  [{ nodeCount: -1 }, /nodeCount: got -1/],
  [{ cost: undefined }, /cost: got nothing, expected an array/],
  [{ head: [1] }, /head: got 1 values, expected 2/],
  [{ supply: [1] }, /supply: got 1 values, expected 2: one for each node/],
  [{ head: [1, 2] }, /head\[1\]: got 2, .* from 0 to 1; nodes are numbered from 0/],
  [{ tail: [0.5, 0], cost: [Number.NaN, "8"] }, /tail\[0\]: got 0.5.*\ncost\[0\]: got NaN.*\ncost\[1\]: got "8"/],
  [{ lower: [4, 0] }, /capacity\[0\]: got 3, .* lower bound \(4\)/],
  [{ lower: [-Infinity, 0] }, /lower\[0\]: got -Infinity/],
  [{ supply: [Infinity, 0] }, /supply\[0\]: got Infinity/],
])("a bad problem is refused: %o", (fault, message) => {
  expect(() => new MinCostFlow({ ...twoRoads, ...fault })).toThrow(message);
});

test("bad changes are refused and change nothing", () => {
  const solver = new MinCostFlow(twoRoads);
  expect(() => solver.setCost(2, 1)).toThrow(/arc: got 2/);
  expect(() => solver.setCost(0, Infinity)).toThrow(/cost\[0\]: got Infinity/);
  expect(() => solver.setCapacity(0, -1)).toThrow(/capacity\[0\]: got -1/);
  expect(() => solver.setSupply(0, Number.NaN)).toThrow(/supply\[0\]: got NaN/);
  expect(() => solver.solve({ timeLimitSeconds: -1 })).toThrow(/timeLimitSeconds: got -1/);
  expect(solver.solve().objective).toBe(15);
});

test("a warm start that proved slow is dropped for changes of that size, and tried again later", () => {
  const chooser = new StartChooser();
  chooser.record(false, 0, 1000);
  chooser.record(true, 500, 1500);
  expect(chooser.prefersWarm(3)).toBe(true);
  const choices = Array.from({ length: 30 }, () => chooser.prefersWarm(480));
  expect([choices[0], choices[10], choices[29]]).toEqual([false, false, true]);
});
