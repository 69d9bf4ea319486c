// What an operator of shared bikes, scooters or cars states and gets back. Steps are counted from 1.

import type { Coordinates } from "@freightopt/foundation";
import { shapeOf } from "@freightopt/foundation/internal";

export interface Station extends Coordinates {
  readonly id: string;
  /** Docks. */
  readonly capacity: number;
  /** At the start of step 1. */
  readonly bikes: number;
}

export interface RebalancingTruck {
  readonly id: string;
  /** In bikes. */
  readonly capacity: number;
  /** Where it starts. Default: the busiest station that has no truck yet. */
  readonly station?: string;
  /** Default 0. */
  readonly onBoard?: number;
  /** The first step in which it can work. Default 1. */
  readonly firstStep?: number;
}

/** The customers who want one kind of trip. */
export interface TripDemand {
  readonly from: string;
  /** Absent for trips whose bike does not come back within the horizon. */
  readonly to?: string;
  readonly step: number;
  /** How many steps later the trip ends. Default 0: within the same step. */
  readonly durationSteps?: number;
  /** The mean of a Poisson count, or the chances of 0, 1, 2 and more trips. */
  readonly trips: number | readonly number[];
}

/** Open in both directions. */
interface TruckRoad {
  readonly from: string;
  readonly to: string;
  /** Default 1. */
  readonly steps?: number;
}

export interface RebalancingProblem {
  readonly steps: number;
  readonly stations: readonly Station[];
  readonly trucks: readonly RebalancingTruck[];
  readonly demand: readonly TripDemand[];
  /** One for each trip that has begun: where its bike is docked, and in which step. */
  readonly underWay?: readonly { readonly to: string; readonly step: number }[];
  /** How far a truck gets in a step that includes a stop, as the crow flies. Needed unless there are `roads`. */
  readonly reachMiles?: number;
  /** The only moves allowed, in place of those that `reachMiles` gives. */
  readonly roads?: readonly TruckRoad[];
  /** Each trip's value is uniform between these. Default 0.5 to 1.5. */
  readonly tripValue?: readonly [low: number, high: number];
  /** For each step of driving. Default: 5% of the mean trip value. */
  readonly moveCost?: number;
  /** For each bike loaded or dropped. Default: 2% of the mean trip value. */
  readonly handlingCost?: number;
  /** The most that a station can gain or lose by truck in one step. Default 10. */
  readonly mostBikesPerStop?: number;
}

/** A trip that was made, timed in steps since the horizon began: 0.5 is the middle of step 1. */
export interface RecordedTrip {
  readonly from: string;
  readonly to: string;
  readonly start: number;
  readonly end: number;
}

export interface TruckStop {
  readonly step: number;
  readonly station: string;
  readonly load: number;
  readonly drop: number;
  /** On leaving. */
  readonly onBoard: number;
}

export interface TruckRoute {
  readonly truck: string;
  /** Its start, and every step in which it arrives somewhere or handles bikes. */
  readonly stops: readonly TruckStop[];
}

const STATION = shapeOf<Station>(
  { id: true, capacity: true, bikes: true, latitude: true, longitude: true },
  { meant: { lat: "latitude", lon: "longitude" } },
);
const TRUCK = shapeOf<RebalancingTruck>({ id: true, capacity: true, station: true, onBoard: true, firstStep: true });
const DEMAND = shapeOf<TripDemand>({ from: true, to: true, step: true, durationSteps: true, trips: true });
const RIDE = shapeOf<NonNullable<RebalancingProblem["underWay"]>[number]>({ to: true, step: true });
const ROAD = shapeOf<TruckRoad>({ from: true, to: true, steps: true });
export const PROBLEM = shapeOf<RebalancingProblem>({
  steps: true,
  stations: STATION,
  trucks: TRUCK,
  demand: DEMAND,
  underWay: RIDE,
  reachMiles: true,
  roads: ROAD,
  tripValue: true,
  moveCost: true,
  handlingCost: true,
  mostBikesPerStop: true,
});
