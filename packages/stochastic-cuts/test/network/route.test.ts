import { randomStream } from "@freightopt/foundation";
import { createModel } from "@freightopt/lp-core";
import { expect, test } from "vitest";
import { networkProgram, routeFlows, solveProgram } from "../../src/index.js";
import { CompathFinder, compileRouting, routingProgram } from "../../src/internal.js";
import { checkFlows, printedModel } from "./oracles.js";
import { forSeeds } from "./seeds.js";

async function optimumOf(problem) {
  const model = await createModel(problem);
  const { objective } = model.solve();
  model.dispose();
  return objective;
}

/** Some arcs span several times, and so several branchings. */
function randomNetwork(seed, commodityCount = 2) {
  const random = randomStream(seed);
  const nodes = [0, 1, 1, 2, 3, 4].map((time, at) => ({ id: `N${at}`, time }));
  const arcs = nodes.slice(0, -1).map(({ id }, at) => ({ from: id, to: `N${at + 1}`, cost: random.integer(3, 9) }));
  const scenarios = [0.1, 0.2, 0.3, 0.4].map((probability, at) => ({ id: `S${at}`, probability }));
  const capacities = [];
  for (let at = 0; at < 5; at++) {
    const from = random.integer(0, 4);
    arcs.push({ id: `A${at}`, from: `N${from}`, to: `N${random.integer(from + 1, 5)}`, cost: random.integer(-2, 5) });
    const usual = random.integer(0, 2);
    for (const { id } of scenarios)
      capacities.push({ scenario: id, arc: `A${at}`, capacity: random.next() < 0.7 ? usual : random.integer(0, 3) });
  }
  const commodities = Array.from({ length: commodityCount }, (_, at) => ({
    id: `C${at}`,
    source: `N${random.integer(0, 2)}`,
    sink: `N${random.integer(4, 5)}`,
    quantity: random.integer(1, 3),
    costFactor: random.pick([1, 1, 2]),
  }));
  return { nodes, arcs, scenarios, capacities, commodities };
}

test("the cheapest compath equals the LP of the paper's subproblem, at any prices", () =>
  forSeeds(200, async (seed) => {
    const [network, random] = [randomNetwork(seed, 1), randomStream(seed, "prices")];
    const routing = compileRouting(network);
    const { problem, columns } = printedModel(network, { hasCapacities: false });
    const prices = new Float64Array(routing.capacity.length);
    for (const [at, { arc, scenario }] of columns.entries()) {
      if (!arc.id) continue;
      const [own, price] = [routing.arcs.get(arc.id), random.between(0, 3)];
      const level = routing.level[routing.tail[own]];
      const branch = routing.tree.probabilities[level].findIndex((_, each) =>
        routing.tree.scenariosOf(level, each).includes(network.scenarios.indexOf(scenario)),
      );
      problem.columns.cost[at] += price;
      prices[routing.firstRow[own] + branch] += price;
    }
    const finder = new CompathFinder(routing);
    finder.search(routing.families[0], prices);
    expect(network.commodities[0].quantity * finder.costFrom(routing.commodities[0].source)).toBeCloseTo(
      await optimumOf(problem),
      7,
    );
  }));

test("plans are valid, and bound ≤ LP ≤ optimum ≤ plan; the general program has that optimum", () =>
  forSeeds(30, async (seed) => {
    const network = randomNetwork(seed, 3);
    const [relaxed, whole] = [
      await optimumOf(printedModel(network).problem),
      await optimumOf(printedModel(network, { integer: true }).problem),
    ];
    const options = {
      ascent: ["volume", "comet", "subgradient"][seed % 3],
      start: ["zero", "postponed", "recomputed"][(seed >> 2) % 3],
      iterations: 200,
    };
    const plan = await routeFlows(network, options);
    expect(checkFlows(network, plan)).toBeCloseTo(plan.objective, 9);
    expect(plan.bound).toBeLessThanOrEqual(relaxed + 1e-7);
    expect(plan.objective).toBeGreaterThanOrEqual(whole - 1e-7);
    expect(await optimumOf(routingProgram(compileRouting(network)))).toBeCloseTo(relaxed, 7);
    expect((await solveProgram(networkProgram(network), { method: "extensive" })).objective).toBeCloseTo(whole, 6);
  }));

const TWO_FLIGHTS = {
  nodes: [
    ...[0, 1, 2].flatMap((time) => [
      { id: `gate ${time}`, time },
      { id: `air ${time + 1}`, time: time + 1 },
    ]),
    { id: "landed", time: 4 },
  ],
  arcs: [
    ...[0, 1, 2].flatMap((time) => [
      { from: `gate ${time}`, to: `air ${time + 1}`, cost: 0 },
      { id: `land ${time + 1}`, from: `air ${time + 1}`, to: "landed", cost: 0 },
    ]),
    ...[0, 1].flatMap((time) => [
      { from: `gate ${time}`, to: `gate ${time + 1}`, cost: 1 },
      { from: `air ${time + 1}`, to: `air ${time + 2}`, cost: 3 },
    ]),
  ],
  commodities: [{ id: "flights", source: "gate 0", sink: "landed", quantity: 2 }],
  scenarios: [{ id: "clear" }, { id: "fog" }],
  capacities: [1, 2, 3].flatMap((time) => [
    { scenario: "clear", arc: `land ${time}`, capacity: 2 },
    { scenario: "fog", arc: `land ${time}`, capacity: time - 1 },
  ]),
};

test("two flights cost 2.5, and 1.5 only with a signal that tells the weather", async () => {
  const plan = await routeFlows(TWO_FLIGHTS);
  expect(plan).toMatchObject({ status: "optimal", objective: 2.5, history: { 0: { bound: 0, objective: 2.5 } } });
  expect(checkFlows(TWO_FLIGHTS, plan)).toBe(2.5);
  expect(
    (await routeFlows({ ...TWO_FLIGHTS, signals: [{ scenario: "fog", time: 0, signal: "warning" }] })).objective,
  ).toBe(1.5);
});

test("too many flights are proved infeasible, unless they may escape", async () => {
  const crowded = { ...TWO_FLIGHTS, commodities: [{ ...TWO_FLIGHTS.commodities[0], quantity: 4 }] };
  expect(await routeFlows(crowded)).toMatchObject({ status: "infeasible", objective: null, bound: null, flows: [] });
  // One escapes and one leaves at once. The other two cost 2 if it is clear; in fog they cost 4, and the first circles for 3.
  expect(await routeFlows({ ...crowded, escapeCost: 100 })).toMatchObject({
    objective: 104.5,
    notes: [expect.stringMatching(/^1 of the units/)],
  });
  const cutOff = await routeFlows({
    ...TWO_FLIGHTS,
    commodities: [{ id: "lost", source: "air 1", sink: "gate 2", quantity: 1 }],
  });
  expect(cutOff).toMatchObject({ status: "infeasible", notes: [expect.stringContaining('"lost"')] });
});

test("with no time there is still a plan and a bound", async () => {
  expect(await routeFlows(TWO_FLIGHTS, { timeLimitSeconds: 0 })).toMatchObject({
    status: "feasible",
    stoppedBy: "time-limit",
    objective: 2.5,
    bound: 0,
  });
});

test("a capacity that one scenario lacks is named", () =>
  expect(routeFlows({ ...TWO_FLIGHTS, capacities: TWO_FLIGHTS.capacities.slice(1) })).rejects.toThrow(
    /arcs\[1\].capacity.*"clear"/,
  ));

test("a plan's status and cost do not depend on the unit of money", () =>
  forSeeds(15, async (seed) => {
    const network = { ...randomNetwork(seed, 4), escapeCost: 80 };
    const money = 2 ** randomStream(seed, "units").integer(-30, 30);
    const arcs = network.arcs.map((arc) => ({ ...arc, cost: arc.cost * money }));
    const [plain, plan] = [await routeFlows(network), await routeFlows({ ...network, arcs, escapeCost: 80 * money })];
    expect(plan.status).toBe(plain.status);
    expect(plan.objective / money).toBeCloseTo(plain.objective, 6);
    expect(plan.bound / money).toBeCloseTo(plain.bound, 6);
  }));
