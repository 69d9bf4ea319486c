import fc from "fast-check";
import { expect, test } from "vitest";
import { treeCost } from "../../test/oracles/tree.js";
import { inventory, programOf, seeds, smallSpec } from "../../test/small-programs.js";
import { defineProgram } from "../model/define-program.js";
import { solveProgram } from "../solve.js";

/** The farmer of Birge and Louveaux, "Introduction to Stochastic Programming", §1.1. */
const farmer = defineProgram({ stages: 2, initialState: { wheat: 0, corn: 0, beets: 0 } }, (stage) => {
  const crops = { wheat: [150, 2.5, 170, 238, 200], corn: [230, 3, 150, 210, 240], beets: [260, 20, 36, 0, 0] };
  if (stage.number === 1) {
    const acres = Object.entries(crops).map(([crop, [objective]]) => [1, stage.state(crop, { objective }).after]);
    return stage.constraint("land", acres, "<=", 500);
  }
  const weather = stage.random("weather", [0.8, 1, 1.2]);
  for (const [crop, [, tons, price, cost, need]] of Object.entries(crops)) {
    const sold = stage.variable(`sell ${crop}`, { objective: -price, upper: crop === "beets" ? 6000 : Infinity });
    const other =
      crop === "beets"
        ? [-1, stage.variable("dump", { objective: -10 })]
        : [1, stage.variable(`buy ${crop}`, { objective: cost })];
    stage.constraint(
      crop,
      [[weather.map((share) => share * tons), stage.state(crop).before], [-1, sold], other],
      ">=",
      need,
    );
  }
});

test.each(["extensive", "sddp"])("the farmer's values are the textbook's, by %s", async (method) => {
  const { objective, information } = await solveProgram(farmer, { method, informationValues: true });
  expect(objective).toBeCloseTo(-108_390, 3);
  expect(information.stochasticSolution).toEqual({ mean: expect.closeTo(1150, 3), standardError: 0 });
  expect(information.perfectInformation).toEqual({ mean: expect.closeTo(7015.56, 1), standardError: 0 });
});

test("over three stages, perfect information is worth what each scenario's own optimum says", () =>
  fc.assert(
    fc.asyncProperty(seeds, async (seed) => {
      const spec = smallSpec(seed, { stageCount: 3, randomMatrix: true });
      let hindsight = 0;
      for (const second of spec.stages[1][0]) {
        for (const third of spec.stages[2][0]) {
          const stages = [spec.stages[0], ...[second, third].map((outcome) => [[{ ...outcome, probability: 1 }]])];
          hindsight += second.probability * third.probability * (await treeCost({ ...spec, stages }));
        }
      }
      const { information } = await solveProgram(programOf(spec), { informationValues: true });
      expect(information.perfectInformation.mean).toBeCloseTo((await treeCost(spec)) - hindsight, 5);
      expect(information.stochasticSolution.standardError).toBe(0);
    }),
    { numRuns: 6 },
  ));

test("with mean demand nothing is stored, which costs 10,000 + (35,000 + 80,000) / 2 in all", async () => {
  const { information } = await solveProgram(inventory(), { informationValues: true });
  expect(information.stochasticSolution.mean).toBeCloseTo(67_500 - 62_500, 4);
});

test("simulated values are paired, also where the first stage has a certain random value", async () => {
  // No decision matters here, so knowing the scenario is worth exactly nothing on every path.
  const program = defineProgram({ stages: 12, initialState: {} }, (stage) => {
    stage.variable("bill", { objective: 1, lower: stage.random("price", stage.number === 1 ? [5] : [1, 10, 100]) });
  });
  const { information } = await solveProgram(program, { informationValues: true, samples: 10, maxIterations: 2 });
  expect(information.perfectInformation).toMatchObject({ mean: expect.closeTo(0), standardError: expect.closeTo(0) });
});
