import type { RunOptions } from "@freightopt/foundation";
import { RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import type { LearnedPolicy } from "../learning/saved-policy.js";
import type { FleetProblem, Lane } from "../model/problem.js";
import { ALSO_ITERATIONS, LANE_FIELDS, PROBLEM_FIELDS } from "../model/shapes.js";

/** Rates and costs are by the mile. A lane without a `currentRate` is not priced, and needs none of these. */
export interface PricedLane extends Lane {
  readonly currentRate?: number;
  /** A load earns `miles × (rate − costPerMile)`. Without vehicle types or an `emptyCost`, empty miles cost this too. */
  readonly costPerMile?: number;
  /** The % of loads that a rise of 1% from the current rate loses. */
  readonly elasticity?: number;
  /** Loads fall with the rate to this power. Default 1, a straight line. */
  readonly curvature?: number;
  /** Default 0. */
  readonly minRate?: number;
  /** Default: the rate at which no loads are left. */
  readonly maxRate?: number;
}

/**
 * A row of the forecast that has no `profit` is priced, and its `meanCount` is the one at the current rate. The other rows,
 * and the known loads, keep their own profits and compete for the same vehicles.
 */
export interface PricingProblem extends FleetProblem {
  readonly lanes: readonly PricedLane[];
  /**
   * The periods that share a rate: all, which is the default; none; or those in each of some lists. A period that is in no
   * list has a rate of its own.
   */
  readonly blocks?: "horizon" | "period" | readonly (readonly number[])[];
  /** No rate moves by more than this share of the current one. A lane's own `minRate` and `maxRate` come first. */
  readonly maxChange?: number;
}

export const METHODS = ["search", "deterministic"] as const;
export const STARTS = ["deterministic", "current"] as const;
export const ESTIMATORS = ["values", "paths", "resimulation"] as const;
export const STEP_RULES = ["smoothed", "mean", "printed"] as const;

export interface PricingOptions extends RunOptions {
  /** Default "search". "deterministic" keeps the rates that would be best if each lane had exactly its mean of loads. */
  readonly method?: (typeof METHODS)[number];
  /** The rates that the search starts from. Default "deterministic". */
  readonly start?: (typeof STARTS)[number];
  /** The most runs of the horizon to learn from. Default 5,000, or 1,000 for the deterministic method. */
  readonly passes?: number;
  /** Another name for `passes`. */
  readonly iterations?: number;
  /** The search ends once this many trials in a row find no significant gain. Default 20. */
  readonly patience?: number;
  /** Fresh runs of the horizon that the profits and the gain come from. Default 500. */
  readonly samples?: number;
  /** A policy with piecewise values to hold fixed, at the new rates and at the current ones. Default: train one for each. */
  readonly policy?: LearnedPolicy;
  /** Of what one load adds. Default "values". "paths" is slower, and "resimulation" is exact but only for tiny problems. */
  readonly estimator?: (typeof ESTIMATORS)[number];
  /** Default "smoothed". "mean" is noisier on thin lanes, and "printed", the paper's, is biased toward low rates. */
  readonly stepRule?: (typeof STEP_RULES)[number];
  /** Adds noise of up to this size to each derivative, to break ties. Default 0; the paper tries 0.0001. */
  readonly jitter?: number;
}

const LANE = shapeOf<PricedLane>({
  ...LANE_FIELDS,
  currentRate: true,
  costPerMile: true,
  elasticity: true,
  curvature: true,
  minRate: true,
  maxRate: true,
});
export const PROBLEM = shapeOf<PricingProblem>({ ...PROBLEM_FIELDS, lanes: LANE, blocks: true, maxChange: true });
export const OPTIONS = shapeOf<Omit<PricingOptions, "iterations">>(
  {
    ...RUN_FIELDS,
    method: true,
    start: true,
    passes: true,
    patience: true,
    samples: true,
    policy: true,
    estimator: true,
    stepRule: true,
    jitter: true,
  },
  ALSO_ITERATIONS,
);
