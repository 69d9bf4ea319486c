import { expect, test } from "vitest";
import * as inventory from "../src/index.js";
import { exactCost, tinyProblem } from "./distribution/oracle.js";

const STOPPED = { timeLimitSeconds: 0 };
const uniform = (max) => ({ kind: "uniform", min: 0, max });

const farm = (storageLimit, most) => ({
  periods: 4,
  plants: [{ plant: "A", storageLimit, stock: most, holdingCost: 0.1 }],
  production: [{ plant: "A", quantity: uniform(most) }],
  markets: [{ market: "X", price: 10, salvage: 1 }],
  demand: [{ market: "X", quantity: uniform(most) }],
  lanes: [{ plant: "A", market: "X", cost: 2 }],
});

const chain = (demand, onHand = 0) => ({
  periods: 6,
  warehouse: { site: "W", holdingCost: 1, leadTime: 1 },
  retailers: ["A", "B"].map((site) => ({ site, holdingCost: 2, backlogCost: 9, demand: Array(6).fill(demand) })),
  stock: [{ site: "W", onHand }],
});

test("storage that can never be filled changes neither the bound nor the shipments, and is not valued", async () => {
  const [enough, endless] = await Promise.all([40, 100_000].map((limit) => inventory.fitAllocation(farm(limit, 10))));
  const decide = ({ policy }, quantity) => inventory.decideAllocation(policy, { stock: [{ plant: "A", quantity }] });
  expect(endless.bound).toBeCloseTo(enough.bound, 9);
  expect(decide(endless, 10)).toEqual(decide(enough, 10));
  expect(endless.policy.periods[0].keepValues[0]).toHaveLength(1000);
  const flooded = decide(endless, 5000);
  expect(flooded.plants[0].kept).toBeGreaterThan(1000);
  expect(flooded.warnings).toEqual([expect.stringContaining("more than the 1000 units")]);
});

test("an allocation that is stopped within its first pass still ships, under a true bound", async () => {
  const problem = farm(6000, 6000);
  const { policy, bound, iterations, stoppedBy, warnings } = await inventory.fitAllocation(problem, STOPPED);
  expect([iterations, stoppedBy, warnings]).toEqual([0, "time-limit", [expect.stringContaining("No pass")]]);
  // Each period's whole demand, at the price less the freight.
  expect(bound).toBeGreaterThan(4 * 3000 * 8);
  expect(inventory.decideAllocation(policy, { stock: [{ plant: "A", quantity: 6000 }] }).shipments).toHaveLength(1);
  expect(await inventory.evaluateAllocation(problem, policy, STOPPED)).toMatchObject({ policies: [], bound: null });
});

test("a warehouse's surplus adds only its holding to the bound", async () => {
  const boundAt = async (onHand) =>
    (await inventory.fitDistribution(chain(uniform(4), onHand), { method: "balance" })).bound;
  expect((await boundAt(1e6)) - (await boundAt(50))).toBeCloseTo(6 * (1e6 - 50), 3);
});

test("with a surplus and one retailer, the bound is the exact cost", async () => {
  for (let seed = 1; seed <= 3; seed++) {
    const problem = tinyProblem(seed, 1);
    problem.stock = problem.stock.map((own) => (own.site === problem.warehouse.site ? { ...own, onHand: 60 } : own));
    const { policy, bound } = await inventory.fitDistribution(problem, { method: "balance" });
    const decide = (state) => {
      const { purchase, shipments } = inventory.decideDistribution(policy, state);
      return [purchase, ...shipments].map(({ quantity }) => quantity);
    };
    expect(bound).toBeCloseTo(exactCost(problem, decide), 6);
  }
});

test("a distribution that is stopped before its first pass covers the mean demand, and says so", async () => {
  const problem = chain(uniform(4000), 9000);
  const { policy, bound, warnings } = await inventory.fitDistribution(problem, STOPPED);
  expect([bound, warnings]).toEqual([0, [expect.stringContaining("mean demand")]]);
  const { purchase, shipments } = inventory.decideDistribution(policy, problem);
  expect([purchase, ...shipments].map(({ quantity }) => quantity)).toEqual([3000, 2000, 2000]);
  expect(await inventory.evaluateDistribution(problem, policy, STOPPED)).toMatchObject({ policies: [], bound: null });
});

test("a size that cannot be served is refused by its largest quantity", async () => {
  const stocked = { ...chain(3), stock: [{ site: "B", onHand: 1e6 }] };
  await expect(inventory.fitDistribution(stocked, STOPPED)).rejects.toThrow("stock[0].onHand");
  await expect(inventory.fitDistribution(chain(uniform(1e5)), STOPPED)).rejects.toThrow("retailers[0].demand[0]");
  await expect(inventory.fitAllocation(farm(1e5, 1e5), STOPPED)).rejects.toThrow("plants[0].stock");
});

test("many spares that are stopped are costed on the samples that there was time for", async () => {
  const banks = Array.from({ length: 120 }, (_, at) => ({
    bank: `B${at}`,
    substation: "S",
    congestionCost: 100 + at,
    failureProbability: 0.5,
  }));
  const [{ spares, cost }] = (await inventory.fitSpares({ banks, spares: 40 }, STOPPED)).policy.counts;
  expect(spares).toBe(40);
  expect(cost.degreesOfFreedom).toBeLessThan(500);
  expect(cost.standardError).toBeGreaterThan(0);
});

const PROBLEMS = {
  Allocation: farm(3, 3),
  Distribution: chain(1),
  Spares: { banks: [{ bank: "A", congestionCost: 9, failureProbability: 0.5 }], spares: 1 },
  Acquisition: {
    limits: [2, 2],
    prices: { kind: "random-walk", start: 5, volatility: 1, step: 1 },
    outcomes: [{ demand: 3, unitRevenue: 9 }],
  },
  Newsvendor: { items: [{ unitCost: 1, unitRevenue: 3, demand: uniform(5) }] },
};

test.each(Object.entries(PROBLEMS))(
  "%s warns of slips outside its policy, and takes null for absent",
  async (model, problem) => {
    const [fit, evaluate] = ["fit", "evaluate"].map((verb) => Reflect.get(inventory, verb + model));
    const plain = await fit(problem, null);
    const sloppy = { period: null, maxSpares: null, ...problem };
    expect(await fit(sloppy, { method: null, methods: "x", note: "mine" })).toEqual({
      ...plain,
      warnings: ["options.methods is ignored; did you mean method?"],
    });
    const { warnings } = await evaluate(sloppy, plain.policy, { seed: null, timeLimit: 5, samples: 2 });
    expect(warnings).toEqual(["options.timeLimit is ignored; did you mean timeLimitSeconds?"]);
  },
);

test("slips in rows and in states draw warnings too", async () => {
  const problem = { ...chain(1), stock: [{ site: "W", onhand: 5, backlog: null }] };
  const { policy, warnings } = await inventory.fitDistribution(problem);
  expect(warnings).toEqual(["stock[0].onhand is ignored; did you mean onHand?"]);
  expect(inventory.decideDistribution(policy, { stock: problem.stock }).warnings).toEqual(warnings);
});
