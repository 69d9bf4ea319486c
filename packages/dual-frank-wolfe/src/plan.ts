import type { Estimate, Executor, Interruption, Percentile, RunOptions, Warned } from "@freightopt/foundation";
import type { Offer, PricingOracle } from "@freightopt/mdp-pricing";
import type { DeskProblem } from "./problem.js";
import type { Checkpoint } from "./shadow-prices/relaxation.js";

export const METHODS = ["best", "dual", "dfw", "lba"] as const;

/**
 * - `best`: shadow prices, refined for randomness, and never worse than `dual` or `lba` beyond sampling error.
 * - `dual`: the shadow prices of the fluid relaxation, as the paper posts them, by a fast solver.
 * - `dfw`: the same by the paper's Algorithm 1. It is slow, and there to compare with.
 * - `lba`: load bifurcation, the usual practice of splitting the loads first.
 */
export type Method = (typeof METHODS)[number];

export interface PlanOptions extends RunOptions {
  /** Default `best`. */
  readonly method?: Method;
  /** Simulated days behind `expectedCost`; 0 skips the simulation. Default: up to 2,000, and fewer on large problems. */
  readonly samples?: number;
  /** Multiplies the work that `best` spends on refinement. Default 1. */
  readonly effort?: number;
  /** The relative gap to which the relaxation is solved. Default 1e-4. */
  readonly gap?: number;
  /** Most iterations on the relaxation of any one cluster. Default 5,000. */
  readonly maxIterations?: number;
  /**
   * Prices for a desk that takes each group of postings down at its limit, which the plan's `bookingLimits` give. Such
   * prices are higher, and not safe to leave up. Default false.
   */
  readonly bookingLimits?: boolean;
  /** Your own pricing engine, in place of the loads' curves. It is asked by position in `loads`. */
  readonly oracle?: PricingOracle;
  /** Where sampling runs. Default: the calling thread. The result is the same anywhere. */
  readonly executor?: Executor;
}

/** Once `limit` of these loads are booked, from the plan's first round on, the postings of the rest come down. */
export interface BookingLimit {
  readonly loadIds: readonly string[];
  readonly limit: number;
}

/** What is kept of a plan that was re-priced, so that its round can be re-priced again. */
export interface EarlierPlan
  extends Pick<PostedPlan, "firstRound" | "bookedLoadIds" | "bookingLimits" | "shadowPrices" | "fluidShadowPrices"> {
  readonly levels: Pick<DeskProblem, "marketShock" | "laneShock" | "laneLevels">;
}

/** What re-pricing needs of a plan, and all that a saved plan keeps besides its summary. */
export interface PostedPlan {
  readonly problem: DeskProblem;
  /** The round from which the prices apply: 1, or the round of the last re-pricing. */
  readonly firstRound: number;
  /** The loads that were booked before that round. */
  readonly bookedLoadIds: readonly string[];
  /** The loads that were called off before that round. They stay in `problem`, and are neither priced nor counted. */
  readonly cancelledLoadIds?: readonly string[];
  /** By position in `problem.loads`: the terminal cost that its prices are best for. 0 for a booked load. */
  readonly shadowPrices: Float64Array;
  /** The same in the fluid relaxation. */
  readonly fluidShadowPrices: Float64Array;
  /** Present if the plan was priced for limits. A posting that is in no group stays up. */
  readonly bookingLimits?: readonly BookingLimit[];
  /** Earliest first. Present if the plan has learnt from bookings. */
  readonly earlierPlans?: readonly EarlierPlan[];
  /** The price of a load in a round, before `firstRound` too; `null` if it is not posted then. */
  postedPrice(position: number, round: number): number | null;
}

export interface ContractOutlook {
  readonly contractId: string;
  /** False if no open load fits the contract. */
  readonly matchesLoads: boolean;
  /** What the contract's best route is worth above its rate, at the relaxation's shadow prices. */
  readonly shadowPrice: number;
  /** By how much one more truck lowers the bound. */
  readonly extraTruckWorth: number;
  /** On an average simulated day; `null` without a simulation. */
  readonly trucksUsed: number | null;
}

interface ChannelOutlook {
  readonly loads: number;
  readonly cost: number;
}

/** How a plan fares when the curves are wrong. It and load bifurcation both keep the prices that they chose. */
export interface Sensitivity {
  /** What carriers really ask, as a multiple of what the plan expects: the curves, at their typical level. */
  readonly priceLevel: number;
  readonly bifurcationCost: number;
  readonly saving: Estimate;
}

/** The figures of a plan, all for the open loads from `firstRound` on. */
export interface PlanSummary {
  readonly method: Method;
  readonly seed: number;
  readonly stoppedBy: "completed" | "iteration-limit" | Interruption;
  /** Of posting these prices and then assigning what is left. `null` if the simulation was skipped or cut short. */
  readonly expectedCost: Estimate | null;
  /** What one day in 20 costs more than, with the board's own ups and downs. `null` with fewer than 20 simulated days. */
  readonly costPercentile95: Percentile | null;
  /** Simulated days behind `expectedCost`. None of them chose the plan. */
  readonly samples: number;
  /** No policy, re-pricing included, has a lower expected cost. */
  readonly lowerBound: number;
  /** How far `lowerBound` may be below the relaxation's true value, relatively. `null` if that is not known yet. */
  readonly relaxationGap: number | null;
  /** On the relaxation, in the cluster that needed most. */
  readonly iterations: number;
  /** The exact expected cost of load bifurcation. `null` if it was not needed, or not finished. */
  readonly bifurcationCost: number | null;
  /** `bifurcationCost` less `expectedCost`. */
  readonly saving: Estimate | null;
  /**
   * False if some assignment behind `expectedCost` or `bifurcationCost` was a quick one, not proved best. That happens
   * only where an integer program is needed, and makes both figures a little high. The bound is not affected.
   */
  readonly assignmentsProved: boolean;
  /** Where the loads and the money go on an average simulated day. */
  readonly channels: Readonly<Record<"spot" | "contract" | "alternate", ChannelOutlook>> | null;
  /** The saving if carriers really ask 10% or 20% less or more than the curves say. Empty without a simulation or curves. */
  readonly sensitivity: readonly Sensitivity[];
  readonly contracts: readonly ContractOutlook[];
  /** The bracket round the relaxation's value as it closed, summed over the clusters. */
  readonly convergence: readonly Checkpoint[];
}

export interface Plan extends PostedPlan, PlanSummary, Warned {
  /** What to post for the load at this position in each round from `firstRound` on. Empty for a booked load. */
  offers(position: number): Offer[];
}
