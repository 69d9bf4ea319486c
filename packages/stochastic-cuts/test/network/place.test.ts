import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { networkProgram, placeSupply, solveProgram } from "../../src/index.js";
import { CheapestPaths, compilePlacing, decomposition, treeRecourse } from "../../src/internal.js";
import { expectedFlow } from "./oracles.js";
import { forSeeds } from "./seeds.js";

function chancesFrom(random) {
  const probability = random.between(0.1, 0.9);
  return [
    { capacity: random.integer(0, 1), probability },
    { capacity: random.integer(1, 3), probability: 1 - probability },
  ];
}

function randomTree(random) {
  const arcs = Array.from({ length: 6 }, (_, at) => ({
    from: `${random.integer(0, at)}`,
    to: `${at + 1}`,
    cost: random.between(-9, 9),
    capacityChances: random.next() < 0.75 ? chancesFrom(random) : undefined,
  }));
  return [...arcs, { from: "0", to: "7", cost: 5 }].sort((a, b) => a.from - b.from);
}

/** Paths part and meet again, so the trees hold copies of arcs. */
function randomNetwork(random) {
  const arcs = [0, 1, 2, 3].map((from) => ({
    id: `free ${from}`,
    from: `${from}`,
    to: `${random.integer(from + 1, 4)}`,
    cost: random.integer(0, 2),
  }));
  for (let at = 0; at < 4; at++) {
    const from = random.integer(0, 3);
    arcs.push({
      id: `load ${at}`,
      from: `${from}`,
      to: `${random.integer(from + 1, Math.min(4, from + 2))}`,
      cost: -random.integer(1, 9),
      capacityChances: chancesFrom(random),
    });
  }
  return arcs.sort((a, b) => a.from - b.from);
}

test("a tree's cost and flows equal enumeration, and its units cost ever more", () =>
  forSeeds(200, async (seed) => {
    const random = randomStream(seed);
    const [arcs, units] = [randomTree(random), random.integer(1, 3)];
    const placing = compilePlacing({ arcs, supplies: [{ node: "0", units }] });
    const { value, flows, trees } = decomposition(placing)(new Float64Array(placing.limited.length));
    const expected = expectedFlow(arcs, { 0: units });
    expect(value).toBeCloseTo(expected.cost, 9);
    for (const [arc, flow] of expected.flows.entries()) expect(flows[arc]).toBeCloseTo(flow, 9);
    for (let unit = 1; unit < units; unit++)
      expect(trees[0].unitCosts[unit]).toBeGreaterThanOrEqual(trees[0].unitCosts[unit - 1] - 1e-12);
  }));

test("any prices give a bound, also with few paths, and the flows give a supergradient", () =>
  forSeeds(100, async (seed) => {
    const random = randomStream(seed);
    const [arcs, units] = [randomNetwork(random), { 0: 2, 1: random.integer(0, 1) }];
    const placing = compilePlacing({
      arcs,
      supplies: Object.entries(units).map(([node, count]) => ({ node, units: count })),
    });
    const truth = expectedFlow(arcs, units).cost;
    const probes = Array.from({ length: 10 }, (_, at) => {
      const prices = Float64Array.from(placing.limited, () => random.between(0, at / 2));
      return { prices, ...decomposition(placing)(prices) };
    });
    for (const { prices, value, flows } of probes) {
      expect(value).toBeLessThanOrEqual(truth + 1e-9);
      const other = probes[5];
      const plane = placing.limited.reduce(
        (sum, arc, at) => sum + (flows[arc] - placing.meanCapacity[arc]) * (other.prices[at] - prices[at]),
        value,
      );
      expect(plane).toBeGreaterThanOrEqual(other.value - 1e-9);
    }
    const costsWith = (most) =>
      treeRecourse(placing, new CheapestPaths(placing, placing.cost).from(placing.nodes.get("0")), 2, most).unitCosts;
    expect(costsWith(2)[1]).toBeLessThanOrEqual(costsWith(Infinity)[1] + 1e-12);
  }));

test("the best of all placements is the general program's value, and lies between the bound and the plan", () =>
  forSeeds(15, async (seed) => {
    const random = randomStream(seed);
    const later = randomNetwork(random);
    const costs = [0, random.between(-1, 3)];
    const arcs = [...costs.map((cost, to) => ({ from: "depot", to: `${to}`, cost, stage: 1 })), ...later];
    const network = { arcs, supplies: [{ node: "depot", units: 3 }] };
    const costOf = (second) => second * costs[1] + expectedFlow(later, { 0: 3 - second, 1: second }).cost;
    const best = Math.min(...[0, 1, 2, 3].map(costOf));
    expect((await solveProgram(networkProgram(network), { method: "extensive" })).objective).toBeCloseTo(best, 6);
    const plan = await placeSupply(network, { addedPaths: seed % 2 ? undefined : 1, samples: 400 });
    expect(plan.moves.reduce((sum, { units }) => sum + units, 0)).toBe(3);
    const own = costOf(plan.moves.find(({ to }) => to === "1")?.units ?? 0);
    expect(plan.bound).toBeLessThanOrEqual(best + 1e-9);
    expect(Math.abs(plan.expectedCost.mean - own)).toBeLessThanOrEqual(4.5 * plan.expectedCost.standardError + 1e-9);
  }));

test("a tender that may not come is not planned on at its mean", async () => {
  const tender = {
    id: "tender",
    from: "B",
    to: "end",
    cost: -100,
    capacityChances: [
      { capacity: 0, probability: 0.8 },
      { capacity: 10, probability: 0.2 },
    ],
  };
  const arcs = [
    { from: "A", to: "end", stage: 1 },
    { from: "A", to: "B", cost: 30, stage: 1 },
    { from: "B", to: "end" },
    tender,
  ];
  const { moves, bound, jensenBound, saving } = await placeSupply({ arcs, supplies: [{ node: "A", units: 10 }] });
  expect([moves.map(({ to }) => to), bound, jensenBound]).toEqual([["end"], 0, -140]);
  expect(Math.abs(saving.mean - 20)).toBeLessThan(4 * saving.standardError);
});

test.each([
  [
    [
      { from: "A", to: "B" },
      { from: "B", to: "C" },
      { from: "C", to: "B" },
    ],
    /arcs\[[12]\].to.*cycle/,
  ],
  [[{ from: "A", to: "B", meanCapacity: 2 }], /arcs\[0\].from.*nowhere to go/],
  [[{ from: "A", to: "B", capacity: 0, stage: 1 }], /stage 1 leave some units/],
  [[{ from: "A", to: "B", meanCapacity: 2, stage: 1 }], /stage.*capacity is random/],
  [[{ from: "A", to: "B", capacityChances: [{ capacity: 1, probability: 0.5 }] }], /sum to 0.5/],
])("a faulty network is named: %#", (arcs, message) =>
  expect(placeSupply({ arcs, supplies: [{ node: "A", units: 1 }] })).rejects.toThrow(message),
);

test("a placement and its values do not depend on the unit of money", () =>
  forSeeds(10, async (seed) => {
    const random = randomStream(seed);
    const arcs = [
      ...[0, 1].map((to) => ({ from: "depot", to: `${to}`, cost: to, stage: 1 })),
      ...randomNetwork(random),
    ];
    const money = 2 ** random.integer(-30, 30);
    const place = (unit) =>
      placeSupply(
        { arcs: arcs.map((arc) => ({ ...arc, cost: arc.cost * unit })), supplies: [{ node: "depot", units: 3 }] },
        { samples: 20 },
      );
    const [plain, plan] = [await place(1), await place(money)];
    expect(plan.moves).toEqual(plain.moves);
    expect(plan.bound / money).toBeCloseTo(plain.bound, 6);
    expect(plan.values[0].unitValues.map((value) => value / money)).toEqual(plain.values[0].unitValues);
  }));

test("a large network that is stopped within its first pass gives the plan on means, and says so", async () => {
  const random = randomStream(1, "large");
  const cities = Array.from({ length: 120 }, (_, city) => city);
  const arcs = Array.from({ length: 20 }, (_, day) =>
    cities.flatMap((city) =>
      [0, 1, 7, 19, 43].map((onward) => ({
        from: `${city} ${day}`,
        to: `${(city + onward) % cities.length} ${day + 1}`,
        stage: day === 0 ? 1 : 2,
        ...(onward > 0 && { cost: -random.integer(50, 900), meanCapacity: day === 0 ? undefined : 0.5 }),
      })),
    ),
  ).flat();
  const supplies = cities.map((city) => ({ node: `${city} 0`, units: 20 }));
  const plan = await placeSupply({ arcs, supplies }, { timeLimitSeconds: 0 });
  expect(plan.stoppedBy).toBe("time-limit");
  expect(plan.moves.reduce((units, move) => units + move.units, 0)).toBe(2400);
  expect(plan.bound).toBeLessThan(plan.expectedCost.mean);
  // A machine that is fast enough finishes the pass.
  expect(plan.warnings).toEqual(plan.history.length === 0 ? [expect.stringMatching(/no time to grow the trees/)] : []);
});
