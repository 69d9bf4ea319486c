import type { RandomQuantity } from "../model/random-quantity.js";

/** A row without a period holds in every period. A row with one overrides it there, field by field. */
interface Dated {
  readonly period?: number;
}

export interface AllocationProblem {
  /** The last period. Stock that is left after it is worth nothing. */
  readonly periods: number;
  /** Today. Default 1. */
  readonly period?: number;
  readonly plants: readonly (Dated & {
    readonly plant: string;
    /** The most units that it can keep for the next period. */
    readonly storageLimit?: number;
    /** On hand today, with today's production. Default 0. */
    readonly stock?: RandomQuantity;
    /** Of a unit for a period. Default 0. */
    readonly holdingCost?: number;
  })[];
  /** For each plant and each period after today. */
  readonly production: readonly (Dated & { readonly plant: string; readonly quantity: RandomQuantity })[];
  readonly markets: readonly (Dated & {
    readonly market: string;
    readonly price?: number;
    /** For a unit of demand that is not met. Default 0. */
    readonly shortagePenalty?: number;
    /** Of a unit that is not sold; below 0 for a fee. Default 0. */
    readonly salvage?: number;
  })[];
  readonly demand: readonly (Dated & { readonly market: string; readonly quantity: RandomQuantity })[];
  /** The cost is of one unit. Every plant needs a lane in every period, since what it cannot keep must leave. */
  readonly lanes: readonly (Dated & { readonly plant: string; readonly market: string; readonly cost: number })[];
}
