import { randomStream } from "@freightopt/foundation";
import { beforeEach, expect, test, vi } from "vitest";
import { CostScaling } from "../../src/flow/cost-scaling.js";
import { MinCostFlow } from "../../src/flow/index.js";
import { Network } from "../../src/flow/network.js";
import { ResidualGraph } from "../../src/flow/residual-graph.js";
import { workBeforeScaling } from "../../src/flow/scaling-rule.js";
import { Simplex } from "../../src/flow/simplex.js";
import { grid, roundTrips, shifts, timedLane, timeSpace } from "./networks.js";
import { cancelCycles } from "./oracle.js";
import { changeAtRandom, copyInto, drawProblem, forSeeds, scaled } from "./small-problems.js";
import { flowFaults, optimalityFaults } from "./validator.js";

vi.mock("../../src/flow/scaling-rule.js", { spy: true });

const adopt = vi.spyOn(Simplex.prototype, "adopt");
beforeEach(() => {
  vi.mocked(workBeforeScaling).mockReturnValue(0);
  adopt.mockClear();
});

function solveUntilScaling(solver) {
  let polls = 0;
  expect(solver.solve({ shouldStop: () => ++polls > 2 }).stoppedBy).toBe("signal");
  expect(adopt).not.toHaveBeenCalled();
}

test.each([
  ["whole numbers", 1, 1, 0],
  ["fractional costs", 1, 1 / 3, 1e-10],
  ["large flows at tiny costs", 1e9, 2 ** -200, 0],
  ["fractional flows, which it declines", 0.1, 1, 1e-10],
])("with cost scaling, cold and warm solves agree with cycle cancelling: %s", (_, flowUnit, costUnit, tolerance) => {
  const seen = new Set();
  forSeeds(150, (random) => {
    const whole = drawProblem(random, random.pick([4, 9, 25]));
    const solver = new MinCostFlow(scaled(whole, flowUnit, costUnit));
    for (let step = 0; step < 4; step++) {
      changeAtRandom(random, whole);
      const problem = scaled(whole, flowUnit, costUnit);
      copyInto(solver, problem);
      const result = solver.solve({ cold: step === 2 });
      const expected = cancelCycles(whole);
      seen.add(expected.status);
      expect(result.status).toBe(expected.status);
      if (result.status !== "optimal") continue;
      expect(Math.abs(result.objective - expected.objective * flowUnit * costUnit)).toBeLessThanOrEqual(tolerance);
      expect(optimalityFaults(problem, result, tolerance)).toEqual([]);
    }
  });
  expect(seen).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
  if (flowUnit >= 1) expect(adopt).toHaveBeenCalled();
});

// The simplex method would mend a poor start unseen, so the start itself is checked.
test("cost scaling proves infeasibility, or ends within one unit of optimal and gives a feasible basis", () => {
  forSeeds(300, (random) => {
    const problem = drawProblem(random, 25);
    for (let left = random.pick([0, 3]); left > 0; left--) {
      problem.supply[random.integer(0, problem.nodeCount - 1)]++;
      problem.supply[random.integer(0, problem.nodeCount - 1)]--;
    }
    const network = new Network(problem);
    const graph = ResidualGraph.of(network);
    const isFeasible = cancelCycles(problem).status !== "infeasible";
    expect(new CostScaling(graph).advance(1e7)).toBe(isFeasible ? "done" : "infeasible");
    if (!isFeasible) return;
    const { to, opposite, cost, room, price } = graph;
    const reduced = (slot) => cost[slot] + price[to[opposite[slot]]] - price[to[slot]];
    expect([...to.keys()].filter((slot) => room[slot] > 0 && reduced(slot) < -1)).toEqual([]);
    const simplex = new Simplex(network);
    simplex.adopt(graph);
    expect(simplex.solve(() => true)).toBe("stopped");
    expect(simplex.basis.shortNodes).toBe(0);
  });
});

test.each([roundTrips, timedLane, shifts, grid, timeSpace].map((draw) => [draw.name, draw]))(
  "%s is solved to optimality with cost scaling",
  (_, draw) => {
    const problem = draw(randomStream(Number(process.env.PROPERTY_SEED ?? 1)));
    expect(optimalityFaults(problem, new MinCostFlow(problem).solve(), 1e-7)).toEqual([]);
  },
);

test("stops during cost scaling are honest, and change nothing in the end", () => {
  const problem = timeSpace(randomStream(1));
  const solver = new MinCostFlow(problem);
  solveUntilScaling(solver);
  let result = solver.solve({ timeLimitSeconds: 0 });
  expect(result.stoppedBy).toBe("time-limit");
  while (result.stoppedBy !== "completed") {
    expect(flowFaults(problem, result, 1e-7)).toEqual([]);
    let polls = 0;
    result = solver.solve({ shouldStop: () => ++polls > 1 });
  }
  expect(adopt).toHaveBeenCalledTimes(1);
  expect(result.flow).toEqual(new MinCostFlow(problem).solve().flow);
});

test("a change after a stop discards the scaling", () => {
  const problem = timeSpace(randomStream(2));
  const solver = new MinCostFlow(problem);
  solveUntilScaling(solver);
  problem.capacity[2] = 0;
  solver.setCapacity(2, 0);
  expect(optimalityFaults(problem, solver.solve(), 1e-7)).toEqual([]);
  expect(adopt).not.toHaveBeenCalled();
});

test("left to itself, the solver scales only a large network, and only from cold", () => {
  vi.mocked(workBeforeScaling).mockReset();
  new MinCostFlow(timeSpace(randomStream(3))).solve();
  expect(adopt).not.toHaveBeenCalled();
  const problem = timeSpace(randomStream(3), 72);
  const solver = new MinCostFlow(problem);
  solver.solve();
  problem.cost[2] = -5000;
  solver.setCost(2, -5000);
  expect(optimalityFaults(problem, solver.solve(), 1e-6)).toEqual([]);
  expect(adopt).toHaveBeenCalledTimes(1);
});
