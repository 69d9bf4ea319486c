import { randomStream } from "@freightopt/foundation";
import { expect, test } from "vitest";
import { solveProgram } from "../src/index.js";
import { latinHypercube } from "../src/two-stage/sampling.js";
import { expectOptimum, forSeeds, signOf, slackOf } from "./expect-optimum.js";
import { newsvendor, profitOf, upTo } from "./newsvendor.js";
import { treeCost } from "./oracles/tree.js";
import { programOf, smallSpec } from "./small-programs.js";

const method = "saa";

test("a hypercube meets every stratum of every factor once, and pairs them at random", () => {
  const sample = [...latinHypercube(newsvendor(upTo(50), { products: 2 }), 50, randomStream(1))];
  const columns = [0, 1].map((target) => sample.map(({ values }) => values[target]));
  for (const column of columns) expect(column.toSorted((a, b) => a - b)).toEqual(upTo(50));
  expect(columns[0]).not.toEqual(columns[1]);
});

test("the intervals cover the decision's true cost and the optimum about as often as they claim", async () => {
  const demands = upTo(201);
  const optimum = 2 * profitOf(demands, 151);
  const program = newsvendor(demands, { products: 2 });
  const covered = { cost: 0, optimum: 0 };
  const errors = [];
  for (const seed of upTo(20)) {
    const result = await solveProgram(program, { method, seed, scenarios: 5, samples: 60 });
    const { simulatedCost, estimatedBound, firstStage, bound, status } = result;
    const truth = profitOf(demands, firstStage[0].value) + profitOf(demands, firstStage[1].value);
    errors.push((simulatedCost.mean - truth) / simulatedCost.standardError);
    covered.cost += Math.abs(errors.at(-1)) <= 1.96;
    covered.optimum += estimatedBound.mean + 1.96 * estimatedBound.standardError >= optimum;
    // Jensen's bound: the mean demand of 101 is bought and sold.
    expect([status, bound]).toEqual(["feasible", expect.closeTo(2 * 3 * 101, 6)]);
  }
  // At a true 94%, fewer than 15 of 20 has a chance below 0.1%.
  expect(Math.min(covered.cost, covered.optimum)).toBeGreaterThanOrEqual(15);
  // Nor are the errors overstated.
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeGreaterThan(0.5);
});

test("the proved bound holds, and is left out where costs are random", () =>
  forSeeds(6, async (seed) => {
    const spec = smallSpec(seed, { stageCount: 2, regimes: true, randomMatrix: seed % 2 === 0 });
    const best = await treeCost(spec);
    const { bound, cuts } = await solveProgram(programOf(spec), { method, seed, scenarios: 4, samples: 4 });
    const hasRandomCosts = spec.stages[1].some((outcomes) =>
      outcomes.some(({ cost }) => cost[2] !== outcomes[0].cost[2]),
    );
    if (hasRandomCosts) expect(bound).toBeNull();
    if (seed % 2) expect(bound).not.toBeNull();
    if (bound !== null) expect(signOf(spec) * bound).toBeLessThanOrEqual(best + slackOf(best));
    expect(cuts.isSampled).toBe(true);
  }));

test("a program with fewer scenarios than a sample is solved exactly", () =>
  forSeeds(4, (seed) => expectOptimum(smallSpec(seed, { stageCount: 2, fragile: true }), { method, seed })));

test("a decision that fails fresh scenarios is chosen again, and one that keeps failing is not priced", async () => {
  const mended = await solveProgram(newsvendor(upTo(4), { mustServe: true }), { method, scenarios: 1, samples: 120 });
  expect(mended).toMatchObject({ status: "feasible", firstStage: [{ value: 4 }], objective: expect.closeTo(6, 9) });
  const program = newsvendor(upTo(1000), { mustServe: true, products: 6 });
  expect(await solveProgram(program, { method, scenarios: 2, samples: 30 })).toMatchObject({
    status: "no-solution",
    objective: null,
    conflict: { stage: "2" },
  });
});

test("the default samples what it cannot list, and a stop during the simulation keeps the decision and its cost so far", async () => {
  const stop = new AbortController();
  const onProgress = ({ stage, fraction }) => stage === "simulating" && fraction >= 0.1 && stop.abort();
  const options = { scenarios: 10, samples: 300, signal: stop.signal, onProgress };
  expect(await solveProgram(newsvendor(upTo(100), { products: 3 }), options)).toMatchObject({
    method,
    status: "feasible",
    stoppedBy: "signal",
    simulatedCost: { samples: 30 },
    estimatedBound: null,
  });
});

test("a continuous demand gives the critical fractile and its closed-form profit", async () => {
  const stated = newsvendor([0, 1]);
  const { name, targets } = stated.nodes[1].factors[0];
  const factors = [{ name, targets, kind: "uniform", parameters: [0, 100], shifts: new Float64Array(1) }];
  const program = { ...stated, nodes: stated.nodes.with(1, { ...stated.nodes[1], factors }) };
  const { firstStage, simulatedCost, scenarios } = await solveProgram(program, { scenarios: 40, samples: 300 });
  const stock = firstStage[0].value;
  expect([scenarios, Math.abs(stock - 75) < 3]).toEqual([null, true]);
  expect(Math.abs(simulatedCost.mean - (3 * stock - stock ** 2 / 50))).toBeLessThan(4 * simulatedCost.standardError);
});
