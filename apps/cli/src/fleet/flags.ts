import type {
  DriverProblem,
  FleetProblem,
  ForecastOptions,
  ResourceOptions,
  SolveFleetOptions,
  TrainOptions,
} from "@freightopt/fleet-adp";
import type { CommonFlags } from "../shell/flags.js";
import type { TableFlags } from "../shell/table-flags.js";

/** The flags that say how a fleet problem is read. */
export interface ProblemFlags extends CommonFlags, TableFlags {
  readonly periods?: number;
  readonly period?: number;
  readonly arrivals?: FleetProblem["arrivals"];
  readonly fleet?: string;
  readonly loads?: string;
  readonly replay?: string;
}

export interface SolveFlags
  extends ProblemFlags,
    Pick<SolveFleetOptions, "method" | "gap" | "passes" | "localSolver" | "bound"> {}

export interface DriversFlags
  extends ProblemFlags,
    Pick<ResourceOptions, "passes" | "caps" | "emptyMoves" | "exact">,
    Pick<DriverProblem, "periodHours" | "milesPerHour" | "serviceHours" | "cycle" | "maxLayovers"> {
  readonly rules?: string;
  readonly resume?: string;
}

export interface TrainFlags extends ProblemFlags, Pick<TrainOptions, "values" | "passes"> {
  readonly resume?: string;
}

/** The settings of named policies. */
export interface PolicyFlags extends TrainFlags {
  readonly horizon?: number;
  readonly scenarios?: number;
}

export interface DispatchFlags extends PolicyFlags {
  readonly policy: string;
}

export interface CompareFlags extends PolicyFlags {
  readonly policy?: readonly string[];
  readonly samples?: number;
  readonly lastPeriod?: number;
  readonly stretchPeriods?: number;
  readonly bound: boolean;
  readonly information?: boolean;
}

export interface ForecastFlags extends CommonFlags, TableFlags, Omit<ForecastOptions, "vehicles" | "holdOutFromHours"> {
  readonly trucks: number;
  readonly costPerMile: number;
  readonly emptyCostPerMile?: number;
  readonly byState?: boolean;
  readonly places?: string;
  /** In hours since 1970. */
  readonly holdOutFrom?: number;
  readonly replace?: boolean;
}
