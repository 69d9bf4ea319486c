import type { Job, TaskRunner } from "@freightopt/foundation";
import type { PostedLoad } from "@freightopt/mdp-pricing";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import { type DeskCluster, Market } from "../market.js";
import { type RefinementStep, refine, type Search } from "./refine.js";
import { type SimulatedDays, type SimulationStep, simulateDays } from "./simulate.js";

/** A piece of sampling. It builds its own solvers and names its own streams, so it gives one result wherever it runs. */
export type Step = SimulationStep | RefinementStep;
export type StepResult = SimulatedDays | Search;

export interface SamplingSetup {
  readonly clusters: readonly DeskCluster[];
  /** Empty under a user's own oracle, where only simulations without a script are sent. */
  readonly posted: readonly PostedLoad[];
}

/** Runs a list of steps, and stops early if interrupted. */
export function stepRunner(marketOf: (cluster: number) => Market): TaskRunner<Step[], StepResult[]> {
  return async (steps, run) => {
    const results: StepResult[] = [];
    for (const step of steps) {
      if (run.interruption) break;
      if (step.kind === "refine") results.push(await refine(marketOf(step.cluster), step, run));
      else results.push(await simulateDays(marketOf(step.cluster), step, run));
    }
    return results;
  };
}

export const samplingJob: Job<SamplingSetup, Step[], StepResult[]> = {
  name: "dual-frank-wolfe/sampling",
  prepare({ clusters, posted }) {
    const oracle = oracleOfLoads(posted);
    const markets: Market[] = [];
    return stepRunner(
      (cluster) =>
        (markets[cluster] ??= new Market(clusters[cluster]!, oracle, posted.length > 0 ? posted : undefined)),
    );
  },
};
