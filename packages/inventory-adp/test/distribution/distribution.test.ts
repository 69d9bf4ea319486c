import { Run, randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { echelonsOf } from "../../src/distribution/echelons.js";
import { planAlong } from "../../src/distribution/planning-lp.js";
import { METHODS } from "../../src/distribution/policy.js";
import { checkNetwork } from "../../src/distribution/problem.js";
import { relaxWithPrices } from "../../src/distribution/relaxation.js";
import { costAlong } from "../../src/distribution/simulate.js";
import { decideDistribution, evaluateDistribution, fitDistribution } from "../../src/index.js";
import { chanceOf, combinations, exactCost, relaxedCost, rowsOf, tinyProblem } from "./oracle.js";

const echelons = (problem) => echelonsOf(checkNetwork(problem), new Run());
const valueOfPolicy = (problem, policy) =>
  exactCost(problem, (state) => {
    const { purchase, shipments } = decideDistribution(policy, state);
    return [purchase, ...shipments].map(({ quantity }) => quantity);
  });
const pathsOf = ({ retailers }) =>
  combinations(retailers.map(({ demand }) => combinations(demand.map(rowsOf)))).map((rows) => ({
    path: rows.map((own) => own.map(({ quantity }) => quantity)),
    chance: chanceOf(rows.flat()),
  }));
const serial = (periods, demand, warehouse, retailer, onHand = 0) => ({
  periods,
  warehouse: { site: "W", ...warehouse },
  retailers: [{ site: "R", demand: new Array(periods).fill(demand), ...retailer }],
  stock: [{ site: "W", onHand }],
});
const balance = (problem) => fitDistribution(problem, { method: "balance" });

test.each([
  [6, 1, 4, 8, 3.570106946],
  [18, 200, 270, 19, 786.0884409],
])("one period of Poisson %d is Snyder and Shen's newsvendor", async (mean, holdingCost, backlogCost, level, cost) => {
  const problem = serial(1, { kind: "poisson", mean }, { holdingCost: 0 }, { holdingCost, backlogCost }, 50);
  const { policy, bound } = await fitDistribution(problem);
  expect(decideDistribution(policy, problem).shipments[0].quantity).toBe(level);
  expect(bound).toBeCloseTo(cost, 6);
});

async function steadyState(demand, warehouse, retailer) {
  const [short, long] = await Promise.all(
    [40, 41].map((periods) => balance(serial(periods, demand, warehouse, retailer))),
  );
  const { purchase, shipments } = decideDistribution(long.policy, { period: 10, stock: [] });
  return { levels: [shipments[0].orderUpTo, purchase.orderUpTo], cost: long.bound - short.bound };
}

test("one retailer has the levels of Shang and Song's two lowest stages", async () => {
  const found = await steadyState(
    { kind: "poisson", mean: 4 },
    { holdingCost: 0.25 },
    { holdingCost: 0.5, backlogCost: 9.5 },
  );
  expect(found.levels).toEqual([8, 13]);
  expect(Math.abs(found.cost - 3.98495)).toBeLessThan(1e-5);
});

test("long lead times give the continuous answer to Snyder and Shen's problem 6.16, but for rounding", async () => {
  const { levels, cost } = await steadyState(
    { kind: "normal", mean: 20, standardDeviation: 4 },
    { holdingCost: 2, leadTime: 2 },
    { holdingCost: 7, backlogCost: 24, leadTime: 7 },
  );
  expect(levels).toEqual([171, 232]);
  expect(cost / 438.18).toBeCloseTo(1, 2);
});

test("on 100 tiny problems every bound is below the optimum, and every policy above it", {
  timeout: 60_000,
}, async () => {
  for (let seed = 0; seed < 100; seed++) {
    const problem = tinyProblem(seed);
    const [optimum, paths, network] = [exactCost(problem), pathsOf(problem), checkNetwork(problem)];
    for (const method of METHODS) {
      const { policy, bound, planningCost } = await fitDistribution(problem, { method, iterations: 4 });
      const cost = paths.reduce((sum, { path, chance }) => sum + chance * costAlong(network, policy, path), 0);
      expect(bound).toBeLessThan(optimum + 1e-6);
      expect(cost).toBeGreaterThan(optimum - 1e-6);
      if (method === METHODS[seed % 5]) expect(cost).toBeCloseTo(valueOfPolicy(problem, policy), 8);
      if (method === "mean-lp") expect(planningCost.mean).toBeLessThan(bound + 1e-6);
    }
  }
});

test("the planning LP at the mean demand is below its mean, and that below the optimum", async () => {
  for (let seed = 0; seed < 10; seed++) {
    const problem = tinyProblem(seed);
    const paths = pathsOf(problem);
    const { costs } = await planAlong(await echelons(problem), paths.length, (at) => paths[at].path, new Run());
    const mean = costs.reduce((sum, cost, at) => sum + cost * paths[at].chance, 0);
    expect((await fitDistribution(problem, { method: "mean-lp" })).planningCost.mean).toBeLessThan(mean + 1e-6);
    expect(mean).toBeLessThan(exactCost(problem) + 1e-6);
  }
});

test("with one retailer the balance policy is optimal, and its echelon cost is the physical one", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const problem = tinyProblem(seed, 1);
    const [{ policy, bound }, optimum] = [await balance(problem), exactCost(problem)];
    expect(bound).toBeCloseTo(optimum, 6);
    expect(valueOfPolicy(problem, policy)).toBeCloseTo(optimum, 6);
  }
});

test("the split by site equals a joint solve of the relaxation", async () => {
  for (const seed of [0, 2, 6]) {
    const [problem, random] = [tinyProblem(seed), randomStream(seed, "prices")];
    const [model, prices] = [await echelons(problem), Float64Array.from({ length: 6 }, () => random.next())];
    const highs = [model.cap, ...model.retailers.map(({ curves }) => curves[0].length - 2)];
    const lows = model.retailers.map(({ floor }) => floor);
    expect(relaxWithPrices(model, prices).bound).toBeCloseTo(relaxedCost(problem, prices, lows, highs), 8);
  }
});

test("the supergradient is the bound's slope", async () => {
  for (let seed = 0; seed < 20; seed++) {
    const [model, random] = [await echelons(tinyProblem(seed)), randomStream(seed, "prices")];
    const prices = Float64Array.from({ length: 2 * model.network.periods }, () => 3 * random.next());
    const slope = new Float64Array(prices.length);
    const { bound } = relaxWithPrices(model, prices, slope);
    for (const [at, price] of prices.entries())
      expect((relaxWithPrices(model, prices.with(at, price + 1e-7)).bound - bound) / 1e-7).toBeCloseTo(slope[at], 4);
  }
});

test("a saved policy is evaluated from a later period, whatever the order of the retailers", async () => {
  const problem = tinyProblem(4);
  const policy = JSON.parse(JSON.stringify((await fitDistribution(problem)).policy));
  const later = { ...problem, period: 2, stock: [{ site: "w", onHand: 2 }] };
  const evaluate = (given) => evaluateDistribution(later, given, { samples: 50 });
  const evaluation = await evaluate(policy);
  expect(evaluation.policies.map(({ name }) => name)).toEqual(["sampled-lp", "mean-lp", "balance", "free-returns"]);
  expect(await evaluate({ ...policy, retailers: policy.retailers.toReversed() })).toEqual(evaluation);
  await expect(evaluate({ ...policy, firstPeriod: 2 })).rejects.toThrow(/covers periods 2 to 4/);
  await expect(evaluate({ ...policy, warehouse: { ...policy.warehouse, leadTime: 3 } })).rejects.toThrow(
    /fitted for 3/,
  );
});

test.each(["sampled-lp", "subgradient"])("%s still gives a policy when it is stopped at once", async (method) => {
  const problem = tinyProblem(3);
  const { policy, stoppedBy } = await fitDistribution(problem, { method, signal: AbortSignal.abort() });
  expect(stoppedBy).toBe("signal");
  expect(policy.warehouse).toEqual((await fitDistribution(problem, { method: "free-returns" })).policy.warehouse);
});

test.each([
  [{ stock: [{ site: "X" }] }, /stock\[0\].site.*not in the sites/],
  [{ stock: [{ site: "R", openOrders: [{ quantity: 1, arrivalPeriod: 3 }] }] }, /arrivalPeriod.*lead time of 0/],
  [{ warehouse: { site: "W", holdingCost: 2 } }, /retailers\[0\].holdingCost.*below the warehouse's 2/],
  [{ stock: [{ site: "R", onHand: 1e6 }] }, /cases or pallets/],
])("refuses %j", async (change, message) => {
  const problem = serial(5, 1, { holdingCost: 1 }, { holdingCost: 1, backlogCost: 5 });
  await expect(fitDistribution({ ...problem, ...change })).rejects.toThrow(message);
});
