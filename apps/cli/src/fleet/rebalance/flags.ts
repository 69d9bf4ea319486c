import type { RebalanceOptions, TripDemandOptions } from "@freightopt/fleet-adp";
import type { CommonFlags } from "../../shell/flags.js";
import type { TableFlags } from "../../shell/table-flags.js";

/** Days are in hours since 1970, and `start` in minutes since midnight. */
export interface RebalanceFlags
  extends CommonFlags,
    TableFlags,
    Pick<RebalanceOptions, "method" | "iterations" | "samples">,
    Pick<TripDemandOptions, "days" | "counts"> {
  readonly trips?: string;
  readonly stations?: string;
  readonly status?: string;
  readonly trucks?: string;
  readonly underWay?: string;
  readonly start: number;
  readonly steps: number;
  readonly stepMinutes: number;
  readonly since?: number;
  readonly skipDay?: readonly number[];
  readonly holdOutFrom?: number;
  readonly replanEvery?: number;
  readonly scaleDemand?: number;
  readonly longestTripMinutes: number;
  readonly truckCount?: number;
  readonly truckCapacity: number;
  readonly reachMiles?: number;
  readonly bikesPerStop?: number;
  readonly tripValue?: readonly [low: number, high: number];
  readonly moveCost?: number;
  readonly handlingCost?: number;
}
