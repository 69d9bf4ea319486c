import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { MinCostFlow } from "../../src/flow/index.js";
import { denseTransport, grid, roundTrips, shifts, timedLane } from "./networks.js";
import { flowFaults, optimalityFaults } from "./validator.js";

function closeSome(random, problem, solver, open, share) {
  for (const [arc, capacity] of open.entries()) {
    if (capacity > 1) continue;
    problem.capacity[arc] = random.next() < share ? 0 : capacity;
    solver.setCapacity(arc, problem.capacity[arc]);
  }
}

test.each([roundTrips, timedLane, shifts, denseTransport, grid].map((draw) => [draw.name, draw]))(
  "%s stays optimal through light and heavy changes",
  (_, draw) => {
    const random = randomStream(Number(process.env.PROPERTY_SEED ?? 1));
    const problem = draw(random);
    const open = [...problem.capacity];
    const solver = new MinCostFlow(problem);
    for (const share of [0, 0.01, 0.01, 0.3, 0.3, 0.3, 1, 0.3, 0]) {
      closeSome(random, problem, solver, open, share);
      expect(optimalityFaults(problem, solver.solve(), 1e-7)).toEqual([]);
    }
  },
);

test("potentials do not drift over thousands of warm solves", () => {
  const random = randomStream(2);
  const problem = shifts(random, 60);
  const solver = new MinCostFlow(problem);
  for (let solve = 0; solve < 5000; solve++) {
    const arc = 2 * random.integer(0, 58) + 1;
    problem.cost[arc] = -(10 ** random.between(-2, 6));
    solver.setCost(arc, problem.cost[arc]);
    const result = solver.solve();
    if (solve % 100 === 99) expect(optimalityFaults(problem, result, 1e-8)).toEqual([]);
  }
});

test("a stop at any moment gives an honest result, and the next solve finishes the job", () => {
  const random = randomStream(3);
  const problem = roundTrips(random, 3000);
  for (let load = 0; load < 3000; load++) problem.supply[load] = 1;
  problem.supply[6001] = -1500;
  problem.supply[6003] = -1500;
  problem.supply[3000] = -1;
  problem.supply[6000] = 1;
  const statuses = new Set();
  for (const each of [problem, denseTransport(random, 200)]) {
    const solver = new MinCostFlow(each);
    let result = solver.solve({ timeLimitSeconds: 0 });
    expect(result.stoppedBy).toBe("time-limit");
    while (result.stoppedBy !== "completed") {
      statuses.add(result.status);
      if (result.status === "feasible") expect(flowFaults(each, result, 1e-9)).toEqual([]);
      let polls = 0;
      result = solver.solve({ shouldStop: () => ++polls > 1 });
      expect(result.stoppedBy).not.toBe("time-limit");
    }
    expect(optimalityFaults(each, result, 1e-7)).toEqual([]);
  }
  expect(statuses).toEqual(new Set(["no-solution", "feasible"]));
});

test("a shouldStop that throws leaves the solver usable", () => {
  const problem = timedLane(randomStream(4), 6000);
  const solver = new MinCostFlow(problem);
  let polls = 0;
  const shouldStop = () => {
    if (++polls > 12) throw new Error("from the caller");
    return false;
  };
  expect(() => solver.solve({ shouldStop })).toThrow("from the caller");
  expect(optimalityFaults(problem, solver.solve(), 1e-7)).toEqual([]);
});

test("the rounding error of 100,000 fractional supplies is no imbalance", () => {
  const count = 100_000;
  const tail = Int32Array.from({ length: count }, (_, node) => node);
  const supply = new Float64Array(count + 1).fill(0.1).fill(-count / 10, count);
  const problem = { nodeCount: count + 1, supply, tail, head: tail.map(() => count), cost: tail.map(() => 1) };
  expect(optimalityFaults(problem, new MinCostFlow(problem).solve(), 1e-7)).toEqual([]);
});
