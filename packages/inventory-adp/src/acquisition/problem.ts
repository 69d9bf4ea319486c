import type { RandomQuantity } from "../model/random-quantity.js";

/** A certain amount of money, or one that is uniform between two ends. */
export type Amount = number | { readonly min: number; readonly max: number };

/** Prices are rounded to multiples of `step` and held between `min` and `max`. The defaults follow from the process. */
export interface PriceGrid {
  readonly step?: number;
  readonly min?: number;
  readonly max?: number;
}

export interface PriceProcess extends PriceGrid {
  readonly kind: "random-walk" | "geometric" | "mean-reverting";
  /** The price in period 1. */
  readonly start: Amount;
  /** The mean of one period's shock: in money, or in the logarithm of a geometric price. Default 0. */
  readonly drift?: number;
  /** Its standard deviation. */
  readonly volatility: number;
  /** Its shape. Default "normal". */
  readonly shock?: "normal" | "uniform";
  /** A mean-reverting price also closes the share `pull` of its distance to a target, which is `target` in period 1. */
  readonly target?: number;
  readonly pull?: number;
  /** Of the target in each period, such as 0.05. Default 0. */
  readonly targetGrowth?: number;
}

/** A Markov chain that is the same in every period. */
export interface PriceTransitions {
  readonly kind: "transitions";
  readonly start: number;
  readonly transitions: readonly { readonly from: number; readonly to: number; readonly probability: number }[];
}

export interface PastOutcome {
  readonly demand: number;
  readonly unitRevenue: number;
}

/** Past seasons, each with a price for every period. Their own outcomes count if the problem has no `outcomes`. */
export interface PricePaths extends PriceGrid {
  readonly kind: "paths";
  readonly paths: readonly { readonly prices: readonly number[]; readonly outcome?: PastOutcome }[];
}

export interface OutcomeForecast {
  readonly demand: RandomQuantity;
  /** What a unit earns, or saves, if it is needed. */
  readonly unitRevenue: Amount;
  /** Makes `unitRevenue` a multiple of the last period's price. */
  readonly isTimesLastPrice?: boolean;
}

/** Units are booked over some periods for a demand that shows after the last. None can be given back. */
export interface AcquisitionProblem {
  /** By period, the most units that can be booked in it. */
  readonly limits: readonly number[];
  readonly prices: PriceProcess | PriceTransitions | PricePaths;
  /** A forecast, or equally likely outcomes that do not depend on the price. */
  readonly outcomes?: OutcomeForecast | readonly PastOutcome[];
}
