import type { ContractProblem, Load } from "@freightopt/contract-assignment";
import type { PostedLoad } from "@freightopt/mdp-pricing";

/** A load with its booking curve. The curve may be left out when you bring your own pricing oracle. */
export interface DeskLoad extends Load, Partial<PostedLoad> {
  /** Kept with the plan for reports; it changes no price. */
  readonly miles?: number;
  /** The chance that the shipper calls the load off before it is assigned. It then costs nothing, booked or not. */
  readonly cancellationProbability?: number;
}

/** One way that the day's market may turn out. */
export interface MarketLevel {
  /** What carriers ask for every load, as a multiple of what the curves say. */
  readonly priceLevel: number;
  readonly probability: number;
}

/** A lognormal level. */
export interface LevelSpread {
  /** The median. */
  readonly priceLevel: number;
  /** The standard deviation of the level's logarithm, so 0.1 is about 10%. */
  readonly spread: number;
}

/** A spread round the curves as they are, a spread round another level, or your own list of levels. */
export type MarketShock = number | LevelSpread | readonly MarketLevel[];

/**
 * What is known of one lane. Its carriers ask the curves × `priceLevel` × the market's level to the power
 * `marketWeight` × a lognormal factor of the lane's own.
 */
export interface LaneLevel {
  readonly origin?: string;
  readonly destination?: string;
  /** Default 1. */
  readonly priceLevel?: number;
  /** Of the lane's own factor. Default: the problem's `laneShock`. */
  readonly spread?: number;
  /** Default 1. It falls toward 0 as the lane's own bookings come to say more of it than the market's level does. */
  readonly marketWeight?: number;
}

/** A desk's loads for one day, and the contracts that can cover them. */
export interface DeskProblem extends ContractProblem<DeskLoad> {
  /** How far what carriers ask may be off the curves, for all loads at once and all day. Alternate costs stay put. */
  readonly marketShock?: MarketShock;
  /**
   * How much further each lane may be off, by itself and all day, as the standard deviation of a factor's logarithm.
   * A lane is the loads with one origin and one destination.
   */
  readonly laneShock?: number;
  /** The lanes of which more is known than `laneShock` says. Re-pricing keeps here what it learns. */
  readonly laneLevels?: readonly LaneLevel[];
}
