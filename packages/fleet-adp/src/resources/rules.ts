import { InputError, showValue } from "@freightopt/foundation";
import { type Network, NONE } from "../model/network.js";
import type { FleetProblem, Load, Vehicles } from "../model/problem.js";

export interface ResourceLoad extends Load {
  /** The last period in which the pickup is on time. Default: `period`. */
  readonly duePeriod?: number;
  /** For each period that it waits after that. With this or `duePeriod`, `latestPeriod` defaults to the last period. */
  readonly latePenalty?: number;
}

/** A fleet problem whose loads are all known. Rows of the fleet, and loads, may carry fields of your own for the rules. */
export interface ResourceProblem<Row extends Vehicles = Vehicles, Freight extends ResourceLoad = ResourceLoad>
  extends Omit<FleetProblem, "fleet" | "loads"> {
  readonly fleet: readonly Row[];
  readonly loads: readonly Freight[];
}

export interface ResourceMove<Freight extends ResourceLoad = ResourceLoad> {
  readonly period: number;
  readonly origin: string;
  readonly destination: string;
  readonly miles: number;
  readonly travelPeriods: number;
  /** Null for an empty move. */
  readonly load: Freight | null;
}

export interface MoveOutcome<Attributes> {
  /** When it is free again. */
  readonly attributes: Attributes;
  /** Until then, if that takes longer than the lane does. */
  readonly periods?: number;
  /** On top of the problem's own costs; 0 or more. */
  readonly cost?: number;
}

/** How a resource changes, and what it may do. The functions must not alter their arguments, or depend on anything else. */
export interface ResourceRules<
  Attributes,
  Row extends Vehicles = Vehicles,
  Freight extends ResourceLoad = ResourceLoad,
> {
  /** Its attributes at the start. Resources whose attributes are the same value or object are planned as one group. */
  start(vehicles: Row): Attributes;
  /** Null if the move is not allowed. */
  move(attributes: Attributes, move: ResourceMove<Freight>): MoveOutcome<Attributes> | null;
  /** After one period of standing still, which is always allowed. Default: unchanged. */
  wait?(attributes: Attributes, location: string, period: number): Attributes;
  /**
   * From fine to coarse, ways to group attributes that are worth about the same. They shape the values only: the rules always
   * see the exact attributes. Default: a resource is valued by its type, place and period alone.
   */
  readonly buckets?: readonly ((attributes: Attributes) => string | number)[];
}

/** The same by indices. */
export interface Rules<Attributes> {
  move(attributes: Attributes, period: number, lane: number, load: number): MoveOutcome<Attributes> | null;
  wait(attributes: Attributes, period: number, location: number): Attributes;
  readonly buckets: readonly ((attributes: Attributes) => string | number)[];
}

/** Vehicles that never change. */
export const NO_RULES: Rules<null> = { move: () => ({ attributes: null }), wait: () => null, buckets: [] };

export function checkRules<Attributes>(rules: ResourceRules<Attributes, never, never>): void {
  for (const name of ["start", "move", "wait"] as const) {
    if (typeof rules?.[name] !== "function" && (name !== "wait" || rules.wait !== undefined))
      throw new InputError(`rules.${name}`, `got ${showValue(rules?.[name])}, expected a function`);
  }
  const { buckets = [] } = rules;
  if (!Array.isArray(buckets) || buckets.some((bucket) => typeof bucket !== "function"))
    throw new InputError("rules.buckets", `got ${showValue(buckets)}, expected a list of functions`);
}

export function byIndices<Attributes, Freight extends ResourceLoad>(
  rules: ResourceRules<Attributes, never, Freight>,
  { lanes, locations }: Network,
  loads: readonly Freight[],
): Rules<Attributes> {
  return {
    buckets: rules.buckets ?? [],
    wait: (attributes, period, location) =>
      rules.wait ? rules.wait(attributes, locations[location]!, period) : attributes,
    move(attributes, period, lane, load) {
      const [origin, destination] = [locations[lanes.origin[lane]!]!, locations[lanes.destination[lane]!]!];
      const travelPeriods = lanes.periods[lane]!;
      const outcome = rules.move(attributes, {
        period,
        origin,
        destination,
        travelPeriods,
        miles: lanes.miles[lane]!,
        load: load === NONE ? null : loads[load]!,
      });
      if (outcome === null) return null;
      const { periods = travelPeriods, cost = 0 } = outcome ?? {};
      const fault =
        typeof outcome !== "object" || !("attributes" in outcome)
          ? `${showValue(outcome)}, expected null or an object with attributes`
          : !(Number.isInteger(periods) && periods >= travelPeriods)
            ? `periods ${showValue(periods)}, expected a whole number of at least the lane's ${travelPeriods}`
            : !(Number.isFinite(cost) && cost >= 0) && `the cost ${showValue(cost)}, expected a number of 0 or more`;
      if (fault)
        throw new InputError("rules.move", `from ${showValue(origin)} to ${showValue(destination)} it gave ${fault}`);
      return outcome;
    },
  };
}
