import { Run, randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { fitAffine } from "../../src/allocation/affine.js";
import { decideAllocation } from "../../src/allocation/decide.js";
import { evaluateAllocation } from "../../src/allocation/evaluate.js";
import { exactAllocationProfit } from "../../src/allocation/exact.js";
import { fitAllocation } from "../../src/allocation/fit.js";
import { Relaxation } from "../../src/allocation/relaxation.js";
import { horizonOf, idlePenaltyOf } from "../../src/allocation/stages.js";
import { FIXTURE, oracleOf, STATES, startingFrom, tinyProblem } from "./oracle.js";

const boundOf = async (problem, options) => (await fitAllocation(problem, options)).bound;
const average = (value) => STATES.reduce((total, stock) => total + value(stock), 0) / STATES.length;

test("the fixture has its known values", async () => {
  expect(exactAllocationProfit(FIXTURE)).toBeCloseTo(29.9575, 6);
  expect(exactAllocationProfit(startingFrom(FIXTURE, [2, 2]))).toBeCloseTo(32.625, 6);
  expect(await boundOf(FIXTURE, { iterations: 1 })).toBeCloseTo(40, 6);
  expect(await boundOf(FIXTURE, { method: "affine" })).toBeCloseTo(36, 6);
  expect(await boundOf(FIXTURE, { method: "benders", gap: 0 })).toBeCloseTo(32.95, 6);
  expect(await boundOf(FIXTURE, { method: "constraints" })).toBeCloseTo(32.95, 6);
  expect(Math.abs((await boundOf(FIXTURE)) / 32.95 - 1)).toBeLessThan(0.005);
});

test("at every stock of 100 problems, the policy earns no more than the optimum, and that no more than either bound", async () => {
  for (let seed = 0; seed < 100; seed++) {
    const problem = tinyProblem(seed);
    const [{ best, following }, horizon] = [oracleOf(problem), horizonOf(problem)];
    const { policy, bound } = await fitAllocation(problem, { iterations: 20 });
    const earned = following((state) => decideAllocation(policy, state));
    const prices = Float64Array.from(policy.periods.flatMap(({ slotPrices }) => slotPrices));
    const { plants } = new Relaxation(horizon).solve(prices);
    const worth = (plant, units) => plants[plant].rankings[0].marginals.slice(0, units).reduce((a, b) => a + b, 0);
    const gain = ([a, b]) => worth(0, a) + worth(1, b);
    const affine = await fitAffine(horizon, { iterations: 100, gap: 0 }, new Run());
    const [first, second] = affine.unitValues[0];
    for (const stock of STATES) {
      const lagrangian = bound + gain(stock) - average(gain);
      const linear = affine.bound - idlePenaltyOf(horizon) + first * (stock[0] - 1.5) + second * (stock[1] - 1.5);
      expect(earned(stock)).toBeGreaterThan(-Infinity);
      expect(Math.max(earned(stock) - best(stock), best(stock) - Math.min(lagrangian, linear))).toBeLessThan(1e-6);
    }
    if (seed < 10) expect(exactAllocationProfit(problem)).toBeCloseTo(average(best), 6);
  }
}, 60_000);

test("the two exact searches agree", async () => {
  for (let seed = 0; seed < 5; seed++)
    expect(await boundOf(tinyProblem(seed), { method: "benders", gap: 0 })).toBeCloseTo(
      await boundOf(tinyProblem(seed), { method: "constraints" }),
      5,
    );
});

test("with one lane to each market, prices of 0 give the optimum and its policy", async () => {
  for (let seed = 0; seed < 5; seed++) {
    const problem = tinyProblem(seed, { oneLanePerMarket: true });
    const { best, following } = oracleOf(problem);
    const { policy, bound } = await fitAllocation(problem, { iterations: 1 });
    expect(bound).toBeCloseTo(average(best), 6);
    expect(average(following((state) => decideAllocation(policy, state)))).toBeCloseTo(bound, 6);
  }
});

test("a plant's values are concave in its stock, and its fills give a plane below its value at any other prices", () => {
  for (let seed = 0; seed < 30; seed++) {
    const [relaxation, random] = [new Relaxation(horizonOf(tinyProblem(seed))), randomStream(seed, "prices")];
    const [here, there] = [0, 1].map(() => relaxation.ceilings.map((most) => most * random.next()));
    const [own] = relaxation.solve(here).plants;
    let plane = own.value;
    relaxation.visitFills(0, own, (slot, chance) => {
      plane -= chance * (there[slot] - here[slot]);
    });
    expect(plane).toBeLessThan(relaxation.solve(there).plants[0].value + 1e-9);
    for (const { marginals } of own.rankings) expect(marginals).toEqual(marginals.toSorted().reverse());
  }
});

test("the simulation finds the policy's true value", async () => {
  const problem = tinyProblem(1);
  const { policy, bound } = await fitAllocation(problem);
  const evaluation = await evaluateAllocation(problem, JSON.parse(JSON.stringify(policy)));
  const { mean, standardError } = evaluation.policies[0].value;
  const truth = average(oracleOf(problem).following((state) => decideAllocation(policy, state)));
  expect(Math.abs(mean - truth)).toBeLessThan(4 * standardError);
  expect(evaluation.bound).toBeCloseTo(bound, 9);
});

test.each(["subgradient", "benders", "constraints", "affine"])(
  "%s gives a bound when it has no time, and when there is no demand",
  async (method) => {
    const { bound, stoppedBy } = await fitAllocation(FIXTURE, { method, timeLimitSeconds: 0 });
    expect([stoppedBy, bound >= 29.9575]).toEqual(["time-limit", true]);
    const idle = { ...FIXTURE, demand: FIXTURE.demand.map((row) => ({ ...row, quantity: 0 })) };
    expect(await boundOf(idle, { method })).toBeGreaterThan(exactAllocationProfit(idle) - 1e-6);
  },
);

test("faults are named", async () => {
  const changed = (list, change) => ({ ...FIXTURE, [list]: FIXTURE[list].map((row) => ({ ...row, ...change })) });
  await expect(fitAllocation(changed("markets", { salvage: 11 }))).rejects.toThrow(/markets\[0\].salvage.*got 11/);
  await expect(fitAllocation({ ...FIXTURE, lanes: FIXTURE.lanes.slice(2) })).rejects.toThrow(/no row for "A"/);
  const { policy } = await fitAllocation(FIXTURE, { iterations: 1 });
  await expect(evaluateAllocation(changed("lanes", { cost: 9 }), policy)).rejects.toThrow(/other lanes in period 1/);
  expect(() => decideAllocation({ ...policy, plants: ["A"] }, { stock: [] })).toThrow(/damaged/);
});
