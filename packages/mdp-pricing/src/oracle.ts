/** What a pricing oracle answers for a batch of loads. Entry `at` belongs to `loads[at]`. */
export interface PricingResponse {
  /** The chance that no carrier books the load in any round. */
  readonly unbookedProbability: Float64Array;
  /** The expected payment to spot carriers, which leaves out the terminal cost. */
  readonly expectedSpend: Float64Array;
}

/** What to post in one round, if the load is still open. */
export interface Offer {
  /** Counted from 1. */
  readonly round: number;
  /** `null` means do not post. */
  readonly price: number | null;
  /** The chance that a carrier books in this round, given that the load is still open. */
  readonly bookingProbability: number;
  /** The market state in which the offer applies, for policies that watch one. */
  readonly state?: string;
}

/**
 * Finds each load's cheapest pricing policy, given what it costs to end the last round unbooked.
 * Implement it to plug in your own pricing engine: no derivative is needed, and the answers may jump.
 * The policy must minimise `expectedSpend + terminalCost × unbookedProbability`, or bounds built on it are not proved.
 * At a terminal cost of 0 it must not post (Kaminsky, Kumar and Lederman, Assumption 1).
 * Symbols: w = terminalCost, q = unbookedProbability, s = expectedSpend.
 */
export interface PricingOracle {
  /** Prices load `loads[at]` for `terminalCost[at]` and writes entry `at` of `response`. */
  respond(loads: Int32Array, terminalCost: Float64Array, response: PricingResponse): void;
  /** The policy behind the answer of `respond`. */
  offers(load: number, terminalCost: number): Offer[];
}
