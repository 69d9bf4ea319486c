import { Run, randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { comparePolicies, solveFleet } from "../src/index.js";
import {
  Assignment,
  commodityBound,
  compile,
  ExactSolver,
  flowsAfter,
  GreedySolver,
  hindsightBound,
  horizonFrom,
  planQueues,
  samplesOf,
  smallestChange,
  stateAt,
} from "../src/internal.js";
import { Gradients } from "../src/queueing/gradients.js";
import { QueueNetwork } from "../src/queueing/queue-network.js";
import { bestAssignment } from "./oracles/best-assignment.js";
import { bestProfit } from "./oracles/best-plan.js";
import { checkRoutes } from "./oracles/check-routes.js";
import { forSeeds, smallFleet } from "./small-fleets.js";

/** Half the cases have whole values from a short range, and so many ties. */
function randomChoice(seed, groups = 3) {
  const random = randomStream(seed);
  const draw = seed % 2 ? () => random.integer(-1, 4) : () => random.between(-10, 40);
  const supply = Array.from({ length: groups }, () => random.integer(0, 2));
  const capacity = Array.from({ length: random.integer(1, 4) }, () => random.integer(0, 2));
  const options = supply.flatMap((_, group) =>
    capacity.flatMap((_, task) => (random.next() < 0.7 ? [{ group, task, value: draw() }] : [])),
  );
  return { supply, capacity, options, waiting: supply.map(draw) };
}

function solved({ supply, capacity, options, waiting }, solver) {
  const problem = new Assignment();
  for (const [group, count] of supply.entries()) problem.addGroup(count, waiting[group]);
  for (const count of capacity) problem.addTask(count);
  for (const { group, task, value } of options) problem.addOption(group, task, value);
  solver.solve(problem);
  return { problem, total: problem.flow.reduce((sum, flow, option) => sum + flow * problem.value[option], 0) };
}

test("the exact local solver, and both its marginals, equal enumeration", () =>
  forSeeds(1000, async (seed) => {
    const [choice, solver] = [randomChoice(seed), new ExactSolver()];
    const { problem, total } = solved(choice, solver);
    expect(total).toBeCloseTo(bestAssignment(choice), 8);
    solver.study(problem);
    for (const [group, count] of choice.supply.entries()) {
      for (const direction of count > 0 ? [1, -1] : [1]) {
        let after = total;
        solver.changes(group, direction, (option, change) => {
          after += change * problem.value[option];
        });
        expect(after).toBeCloseTo(
          bestAssignment({ ...choice, supply: choice.supply.with(group, count + direction) }),
          8,
        );
      }
    }
  }));

test("greed is exact for one type, and can lose with two", async () => {
  await forSeeds(100, async (seed) => {
    const choice = randomChoice(seed, 1);
    expect(solved(choice, new GreedySolver()).total).toBeCloseTo(bestAssignment(choice), 8);
  });
  const options = [
    { group: 0, task: 0, value: 10 },
    { group: 0, task: 1, value: 9 },
    { group: 1, task: 0, value: 8 },
  ];
  const choice = { supply: [1, 1], capacity: [1, 1], waiting: [0, 0], options };
  expect([new GreedySolver(), new ExactSolver()].map((solver) => solved(choice, solver).total)).toEqual([10, 17]);
});

test.each([ExactSolver, GreedySolver])(
  "a threshold changes a flow, and a little less does not (%o)",
  async (Solver) => {
    let found = 0;
    await forSeeds(250, async (seed) => {
      const [choice, solver, tolerance] = [randomChoice(2 * seed), new Solver(), 1e-4];
      const { problem } = solved(choice, solver);
      const own = choice.options.flatMap(({ group, task }, at) => (group === 0 && task < 2 ? [3 + at] : []));
      const taken = (flows) => own.reduce((sum, option) => sum + flows[option], 0);
      for (const direction of [1, -1]) {
        const size = smallestChange(problem, solver, own, direction, { tolerance, most: 500 });
        if (size === Infinity) continue;
        found++;
        expect(Math.sign(taken(flowsAfter(problem, solver, own, direction * size)) - taken(problem.flow))).toBe(
          direction,
        );
        expect(taken(flowsAfter(problem, solver, own, direction * Math.max(0, size - 2 * tolerance)))).toBe(
          taken(problem.flow),
        );
      }
    });
    expect(found).toBeGreaterThan(50);
  },
);

test("plans are legal, and plan ≤ optimum ≤ LP ≤ merged LP", () =>
  forSeeds(40, async (seed) => {
    const problem = smallFleet(seed, { windows: true, vehicles: 2 });
    const network = compile(problem);
    const horizon = horizonFrom(network, stateAt(network, 1), problem.periods);
    const options = {
      method: seed % 2 ? "gradient" : "multiplier-adjustment",
      localSolver: seed % 3 ? "exact" : "greedy",
      passes: 70,
    };
    const { routes, objective, bound } = await solveFleet(problem, options);
    expect(checkRoutes(problem, routes)).toBeCloseTo(objective, 9);
    const chain = [
      (await planQueues(network, horizon, options, new Run())).profit,
      objective,
      bestProfit(problem),
      await hindsightBound(network, samplesOf(network, 1, "evaluation")(0), new Run()),
      await commodityBound(network, horizon, new Run()),
    ];
    for (let at = 1; at < chain.length; at++) expect(chain[at]).toBeGreaterThanOrEqual(chain[at - 1] - 1e-6);
    expect(bound).toBeGreaterThanOrEqual(chain[2] - 1e-6);
  }));

test("in the last period the slopes are the true differences in profit", () =>
  forSeeds(20, async (seed) => {
    const problem = smallFleet(seed, { periods: 1, vehicles: 4 });
    problem.fleet = [{ type: "van", location: "A" }, ...problem.fleet];
    const network = compile(problem);
    const queues = new QueueNetwork(network, horizonFrom(network, stateAt(network, 1), 1), new ExactSolver());
    const [profit, gradients] = [queues.forward(), new Gradients(queues)];
    gradients.backward();
    // Empty moves have caps of 0 here.
    const withFleet = (fleet) =>
      bestProfit({ ...problem, fleet, lanes: problem.lanes.map((lane) => ({ ...lane, allowsEmpty: false })) });
    expect(gradients.more[0]).toBeCloseTo(withFleet([problem.fleet[0], ...problem.fleet]) - profit, 8);
    expect(gradients.fewer[0]).toBeCloseTo(profit - withFleet(problem.fleet.slice(1)), 8);
  }));

const PLANNERS = {
  gradient: { kind: "queueing" },
  adjusted: { kind: "queueing", method: "multiplier-adjustment" },
  resources: { kind: "resources" },
};

test("as policies they go empty toward a load, once it is known, and refuse a forecast", async () => {
  const lanes = [
    ["A", "B"],
    ["B", "A"],
  ].map(([origin, destination]) => ({ origin, destination, travelPeriods: 1, emptyCost: 10 }));
  const load = { id: "late", origin: "B", destination: "A", period: 3, latestPeriod: 4, knownFrom: 2, profit: 100 };
  const problem = { periods: 4, lanes, fleet: [{ location: "A", count: 3 }], loads: [load] };
  const { policies } = await comparePolicies(problem, { myopic: { kind: "myopic" }, ...PLANNERS });
  expect(policies.map(({ profit }) => profit.mean)).toEqual([0, 90, 90, 90]);
  const forecast = [{ origin: "A", destination: "B", meanCount: 1, profit: 5 }];
  expect((await comparePolicies({ ...problem, forecast }, PLANNERS)).skipped).toHaveLength(3);
});
