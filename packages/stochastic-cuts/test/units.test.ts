import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { decide, defineProgram, solveProgram } from "../src/index.js";
import { METHOD_NAMES } from "../src/methods.js";
import { forSeeds, signOf, slackOf } from "./expect-optimum.js";
import { treeCost } from "./oracles/tree.js";
import { programOf, smallSpec } from "./small-programs.js";

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const LEARNERS = ["spar", "stochastic-decomposition"];
const MULTISTAGE = ["extensive", "nested-benders", "sddp", "cupps"];

/** Factors from 1e-9 to 1e9 for money, each row and each variable, as far as the numbers stay below their limit of 1e15. */
function drawUnits(seed) {
  const random = randomStream(seed, "units");
  const draw = (least = -9) => 10 ** random.between(least, 9);
  const [money, row] = [draw(), [draw(), draw()]];
  const least = Math.max(-9, Math.log10(Math.max(money, ...row)) - 13);
  return { money, row, column: Array.from({ length: 8 }, () => draw(least)) };
}

function inUnits(spec, { money, row, column }) {
  const amounts = (list) => list.map((value, at) => value * column[at]);
  const rates = (list, unit) => list.map((value, at) => (value * unit) / column[at]);
  const change = (outcome) => ({
    ...outcome,
    cost: rates(outcome.cost, money),
    lower: amounts(outcome.lower),
    upper: amounts(outcome.upper),
    rows: outcome.rows.map((own, at) => ({
      ...own,
      own: rates(own.own, row[at]),
      before: rates(own.before, row[at]),
      limit: own.limit * row[at],
    })),
  });
  const stages = spec.stages.map((regimes) => regimes.map((outcomes) => outcomes.map(change)));
  return { ...spec, stages, initial: amounts(spec.initial) };
}

test.each(METHOD_NAMES)("%s gives the same answer in any units", { timeout: 120_000 }, (method) =>
  forSeeds(5 * SCALE, async (seed) => {
    const isLearner = LEARNERS.includes(method);
    const fragile = !isLearner && seed % 2 === 0;
    const spec = smallSpec(seed, { stageCount: MULTISTAGE.includes(method) ? 3 : 2, fragile });
    const units = drawUnits(seed);
    const best = await treeCost(spec, {});
    const result = await solveProgram(programOf(inUnits(spec, units)), { method, iterations: isLearner ? 40 : 2000 });
    if (best === null) return void expect(result.status).toBe("infeasible");

    const cost = (signOf(spec) * result.objective) / units.money;
    const fixed = result.firstStage.map(({ name, value }) => [Number(name[1]), value]).sort();
    const ofDecision = await treeCost(spec, { fixed: fixed.map(([at, value]) => value / units.column[at]) });
    expect(Math.abs(cost - ofDecision)).toBeLessThanOrEqual(slackOf(best));
    if (!isLearner) {
      expect(result.status).toBe("optimal");
      expect(Math.abs(cost - best)).toBeLessThanOrEqual(slackOf(best));
      expect((signOf(spec) * result.bound) / units.money).toBeLessThanOrEqual(best + slackOf(best));
    } else {
      // A learner proves nothing, and its steps depend a little on the scaling, so it must only come about as near.
      const plain = signOf(spec) * (await solveProgram(programOf(spec), { method, iterations: 40 })).objective;
      expect(Math.abs(cost - plain)).toBeLessThanOrEqual(0.25 * (plain - best) + 1e-3 * Math.max(1, Math.abs(best)));
    }
  }),
);

/** Buy ahead at 1.2, or later at 1.9 up to a limit. It is best to buy 4, for 8.6 in all. */
const power = (money, amount, limit = 6) =>
  defineProgram({ stages: 2, initialState: { ahead: 0 } }, (stage) => {
    if (stage.number === 1) return void stage.state("ahead", { objective: (1.2 * money) / amount, upper: 10 * amount });
    const spot = stage.variable("spot", { objective: (1.9 * money) / amount, upper: limit * amount });
    const load = stage.random("load", [4 * amount, 8 * amount]);
    stage.constraint(
      "load",
      [
        [1, stage.state("ahead").before],
        [1, spot],
      ],
      ">=",
      load,
    );
  });

test.each([
  [1, 1e7],
  [1e9, 1e-9],
  [1e-9, 1e9],
])("cuts, decisions and values are in the user's units (money %d, amounts %d)", async (money, amount) => {
  const program = power(money / 1e4, amount);
  const inMoney = (value) => (1e4 * value) / money;
  const result = await solveProgram(program, { method: "sddp", informationValues: true });
  expect(inMoney(result.objective)).toBeCloseTo(8.6, 6);
  expect(inMoney(result.information.perfectInformation.mean)).toBeCloseTo(8.6 - 7.2, 6);
  const heights = result.cuts.nodes[0].optimality.map(({ intercept, slopes }) => intercept + slopes[0] * 4 * amount);
  expect(inMoney(Math.max(...heights))).toBeCloseTo(3.8, 6);

  const first = await decide(program, result.cuts);
  expect(first.state[0].value / amount).toBeCloseTo(4, 6);
  expect(inMoney(first.futureObjective)).toBeCloseTo(3.8, 6);
  const situation = { stage: "2", state: { ahead: 4 * amount }, outcome: { load: 7 * amount } };
  expect(inMoney((await decide(program, result.cuts, situation)).objective)).toBeCloseTo(5.7, 6);
  const { conflict } = await decide(program, result.cuts, { ...situation, outcome: { load: 20 * amount } });
  expect(conflict.outcome).toBe(`load = ${20 * amount}`);
  expect(inMoney((await solveProgram(program, { cuts: result.cuts, iterations: 1 })).bound)).toBeCloseTo(8.6, 6);
});
