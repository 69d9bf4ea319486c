import { type Cluster, moneyUnit } from "@freightopt/contract-assignment/internal";
import type { Run } from "@freightopt/foundation";
import type { PricingResponse } from "@freightopt/mdp-pricing";

/** The bracket round the relaxation's value after some iterations. */
export interface Checkpoint {
  readonly iteration: number;
  readonly bound: number;
  readonly objective: number;
}

/**
 * An answer to the fluid relaxation of one cluster: problem (3) of Kaminsky, Kumar and Lederman, in which trucks may be
 * split and each load leaves exactly its expected share unbooked. Symbols: λ = loadPrice, μ = truckPrice.
 */
export interface Relaxation {
  readonly loadPrice: Float64Array;
  /** By fleet. */
  readonly truckPrice: Float64Array;
  /** The share of each load that the board should leave. It adds to `loadPrice` only where the response jumps. */
  readonly unbookedShare?: Float64Array;
  /** No policy's expected cost is below this. */
  readonly bound: number;
  /** The relaxation's value is not above this. */
  readonly objective: number;
  readonly iterations: number;
  readonly history: readonly Checkpoint[];
}

export interface RelaxationOptions {
  readonly run: Run;
  /** Stop once the bound and the objective are this near, relative to the objective. */
  readonly gap: number;
  readonly maxIterations: number;
  /** Load prices to start from. */
  readonly start?: Float64Array;
  readonly onCheckpoint?: (checkpoint: Checkpoint) => void;
}

/** The objective of (3). It is a bound when no route is worth more than its truck's price and rate. */
export function dualValue(
  cluster: Cluster,
  loadPrice: Float64Array,
  response: PricingResponse,
  truckPrice: Float64Array,
): number {
  const { copies, fleets } = cluster;
  const { expectedSpend, unbookedProbability } = response;
  let value = 0;
  for (let load = 0; load < copies.length; load++) {
    value += copies[load]! * (expectedSpend[load]! + loadPrice[load]! * unbookedProbability[load]!);
  }
  for (let fleet = 0; fleet < fleets.length; fleet++) value -= fleets[fleet]!.count * truckPrice[fleet]!;
  return value;
}

/** Whether a bracket has closed to a gap, relative to the objective or, if that is less, to the cluster's unit of money. */
export const isWithin = (gap: number, bound: number, objective: number, cluster: Cluster): boolean =>
  objective - bound <= gap * (objective >= 1 ? objective : Math.max(objective, moneyUnit(cluster)));
