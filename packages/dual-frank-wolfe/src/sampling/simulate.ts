import { type Cluster, createAssigner } from "@freightopt/contract-assignment/internal";
import { type Run, randomStream } from "@freightopt/foundation";
import { drawOpenLoads, type Odds } from "./odds.js";

/** Some days of one cluster under one posting. */
export interface SimulationStep {
  readonly kind: "simulate";
  readonly cluster: number;
  readonly odds: Odds;
  /** Days drawn for different purposes are independent. */
  readonly purpose: "selection" | "evaluation" | "sensitivity";
  readonly firstDay: number;
  readonly days: number;
}

export interface SimulatedDays {
  /** By day, the cost of covering what the board left. Shorter than asked for if the run was interrupted. */
  readonly coverCost: number[];
  /** By day; its true mean is 0. */
  readonly surprise: number[];
  /** By fleet, summed over the days. */
  readonly trucksUsed: number[];
  /** Loads on contract trucks, summed over the days. */
  loadsCarried: number;
  /** Whether every assignment was proved best. */
  isProved: boolean;
}

export async function simulateDays(cluster: Cluster, step: SimulationStep, run: Run): Promise<SimulatedDays> {
  const simulated: SimulatedDays = {
    coverCost: [],
    surprise: [],
    trucksUsed: cluster.fleets.map(() => 0),
    loadsCarried: 0,
    isProved: true,
  };
  const open = new Int32Array(cluster.copies.length);
  const assigner = await createAssigner(cluster, "simulation");
  const options = { run };
  try {
    for (let day = step.firstDay; day < step.firstDay + step.days; day++) {
      const surprise = drawOpenLoads(step.odds.batches, randomStream(run.seed, step.purpose, step.cluster, day), open);
      const { cost, bound } = assigner.assign(open, options);
      if (run.interruption) break;
      simulated.isProved &&= cost - bound <= 1e-6 * cost;
      simulated.coverCost.push(cost);
      simulated.surprise.push(surprise);
      for (let fleet = 0; fleet < cluster.fleets.length; fleet++)
        simulated.trucksUsed[fleet]! += assigner.trucksUsed[fleet]!;
      for (let load = 0; load < open.length; load++) simulated.loadsCarried += assigner.carried[load]!;
    }
  } finally {
    assigner.dispose();
  }
  return simulated;
}
