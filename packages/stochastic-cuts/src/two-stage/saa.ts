import { type Estimate, type Run, randomStream, runTasks } from "@freightopt/foundation";
import { estimateOfFew, sum } from "@freightopt/foundation/internal";
import type { FeasibilityCut } from "../engine/cuts.js";
import type { Method, Settings, Solution } from "../method.js";
import type { Branch } from "../model/outcomes.js";
import { shapeOf } from "../model/shape.js";
import { firstNode, firstNodeCuts, type Trial, twoStageObjection } from "./decompose.js";
import { FirstStage } from "./first-stage.js";
import { jensenBound } from "./jensen.js";
import { level, solveByLevels } from "./level.js";
import { type Failed, failureOf } from "./recourse.js";
import { latinHypercube, merged } from "./sampling.js";
import { BATCH, inRuns, ScenarioRunner } from "./scenario-runner.js";

/** Default numbers of scenarios: as many as fit this work, in entries and columns, between the two limits. */
const CANDIDATE = { work: 7e6, least: 50, most: 2000 };
const PRICING = { work: 1.5e8, least: 600, most: 20_000 };
/** The estimated bound comes from so many samples, each this share of the candidate's. */
const REPLICATIONS = { count: 10, share: 0.2 };
/** The cost comes from so many independent hypercubes, since the scenarios within one are not independent. */
const HYPERCUBES = 30;
/** Closing a sample's gap further than this gains nothing beside the sampling error. */
const SAMPLE_GAP = 1e-4;
/** How often a candidate that fails a fresh scenario is chosen again. */
const MOST_ROUNDS = 5;

const sizeFor = ({ work, least, most }: typeof CANDIDATE, { scenarioWork }: ScenarioRunner): number =>
  Math.max(least, Math.min(most, 10 * Math.round(work / scenarioWork / 10)));

/** A decision's cost on fresh scenarios. If the run is interrupted, it is from the hypercubes that were finished. */
async function simulateTrial(
  runner: ScenarioRunner,
  { cost, state }: Trial,
  samples: number,
  round: number,
  run: Run,
): Promise<{ objective?: Solution["objective"]; failure?: Failed }> {
  const size = Math.max(1, Math.floor(samples / HYPERCUBES));
  const count = Math.floor(samples / size);
  const costs: number[] = [];
  let failure: Failed | undefined;
  while (costs.length < count && !failure) {
    run.report({ stage: "simulating", iteration: costs.length * size, fraction: costs.length / count });
    const scenarios = latinHypercube(runner.program, size, randomStream(run.seed, "pricing", round, costs.length), run);
    const distinct = merged(scenarios, run);
    const batches = inRuns(distinct, runner.batchSize(distinct.length));
    const results = await runner.solve(
      batches.map((own) => ({ state, scenarios: own, groupSize: own.length })),
      run,
    );
    failure = failureOf(results, batches.length);
    if (!failure) costs.push(cost + sum(results.map((result) => sum(result.costs))));
  }
  if (failure && failure.status !== "stopped") return { failure };
  return costs.length < 2 ? {} : { objective: { simulated: estimateOfFew(costs), samples: costs.length * size } };
}

/** The mean of the proved bounds of independent samples. It is below the optimum, but for its sampling error. */
async function estimateBound(
  runner: ScenarioRunner,
  solveSample: (replication: number, run: Run) => Promise<Solution>,
  run: Run,
): Promise<Estimate | undefined> {
  const stage = "estimating the bound";
  const { concurrency } = runner.executor;
  run.report({ stage, iteration: 0, fraction: 0 });
  const bounds = await runTasks(
    async (replication: number) => {
      const { bound } = await solveSample(replication, run.quiet());
      return run.interruption ? [] : [bound];
    },
    Array.from({ length: REPLICATIONS.count }, (_, replication) => replication),
    {
      run,
      // With two at a time, the threads have one's scenarios to solve while this thread is at the other's master.
      // A sample has only so many batches, so it takes more samples to keep many machines busy.
      concurrency: Math.min(concurrency, Math.max(2, Math.ceil(concurrency / BATCH.wanted))),
      onDone: (fraction) => run.report({ stage, iteration: Math.round(fraction * REPLICATIONS.count), fraction }),
    },
  );
  const finished = bounds.flat();
  return finished.length >= 2 && finished.every(Number.isFinite) ? estimateOfFew(finished) : undefined;
}

/**
 * Sample-average approximation with Latin hypercubes (Mak, Morton and Wood; Linderoth, Shapiro and Wright). The decision is
 * the best for one large sample. Its cost and the estimated bound come from other samples.
 */
export const saa: Method = {
  keepsCuts: true,
  objection: twoStageObjection,
  async solve(program, settings, run) {
    const runner = new ScenarioRunner(program, settings.executor);
    const size = settings.scenarios ?? sizeFor(CANDIDATE, runner);
    if (settings.scenarios === undefined && shapeOf(program).scenarios <= size)
      return level.solve(program, settings, run);

    // Feasibility cuts hold for every sample. Optimality cuts on the whole program hold for none.
    let feasibility: readonly FeasibilityCut[] = settings.cuts?.[firstNode(program)]?.feasibility ?? [];
    const draw = (count: number, ...keys: (string | number)[]): Branch[] =>
      merged(latinHypercube(program, count, randomStream(run.seed, ...keys), run), run);
    const solveSample = (scenarios: Branch[], stage: Run, start?: Float64Array): Promise<Solution> => {
      const cuts = firstNodeCuts(program, { optimality: [], feasibility });
      const limits: Settings = { ...settings, gap: Math.max(settings.gap, SAMPLE_GAP), cuts };
      return solveByLevels(runner, scenarios, limits, stage, { start, sampleSize: scenarios.length });
    };
    const bound = await jensenBound(program, settings.gap, run.stage(0.1));
    const sample = draw(size, "candidate");
    for (let round = 1, pricingSolves = 0; ; round++) {
      const candidate = await solveSample(sample, run.stage(0.5));
      if (candidate.fault) return candidate;
      const { decision } = candidate;
      // The sample's own bounds prove nothing of the program.
      const history = candidate.history.map((point) => ({ ...point, bound }));
      const found = { ...candidate, bound, history, objective: undefined, areCutsSampled: true };
      if (!decision) return found;

      const samples = settings.samples ?? sizeFor(PRICING, runner);
      const trial = new FirstStage(program).trialAt(decision);
      pricingSolves -= runner.solves;
      const { objective, failure } = await simulateTrial(runner, trial, samples, round, run.stage(0.5));
      pricingSolves += runner.solves;
      if (failure?.status === "infeasible") {
        if (round === MOST_ROUNDS) return { ...found, conflict: failure.cuts[0]!.conflict };
        feasibility = [...candidate.cuts![firstNode(program)]!.feasibility, ...failure.cuts];
        continue;
      }
      if (failure) return { ...found, bound: -Infinity, fault: { status: "unbounded" } };

      const smaller = Math.ceil(REPLICATIONS.share * size);
      const estimatedBound = await estimateBound(
        runner,
        (replication, stage) => solveSample(draw(smaller, "replication", replication), stage, decision),
        run,
      );
      return { ...found, objective, estimatedBound, stageSolves: runner.solves - pricingSolves };
    }
  },
};
