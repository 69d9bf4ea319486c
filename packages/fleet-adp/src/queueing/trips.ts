import { type Network, NONE, slotOf } from "../model/network.js";
import type { Horizon } from "../time-space/time-space.js";

/** One vehicle's departure. It waits whenever it is free and has none. A plan's trips are in the order of time. */
export interface Trip {
  readonly resource: number;
  readonly type: number;
  readonly period: number;
  /** When it is free again. */
  readonly arrival: number;
  readonly lane: number;
  /** A position among the loads that were planned for, or `NONE`. */
  readonly load: number;
  readonly earnings: number;
}

export interface TripPlan {
  readonly profit: number;
  readonly trips: readonly Trip[];
}

/** Like trips that are not yet given to vehicles. */
export interface Departure extends Omit<Trip, "resource"> {
  readonly count: number;
}

/** Gives each departure to the vehicle that has stood there longest. Vehicles are numbered in the order of the supplies. */
export function tripsOf(network: Network, { supplies }: Horizon, departures: readonly Departure[]): Trip[] {
  const { origin, destination } = network.lanes;
  const standing = Array.from(network.waitingCost, (): { resource: number; freeFrom: number }[] => []);
  const leaving = new Float64Array(standing.length);
  for (const { type, lane, count } of departures) leaving[slotOf(network, type, origin[lane]!)]! += count;
  let vehicles = 0;
  for (const { slot, period, count } of supplies) {
    for (let at = 0; at < Math.min(count, leaving[slot]!); at++)
      standing[slot]!.push({ resource: vehicles + at, freeFrom: period });
    vehicles += count;
  }
  return departures.flatMap(({ count, ...trip }) => {
    const here = standing[slotOf(network, trip.type, origin[trip.lane]!)]!.sort((a, b) => a.freeFrom - b.freeFrom);
    return here.splice(0, count).map(({ resource }) => {
      standing[slotOf(network, trip.type, destination[trip.lane]!)]!.push({ resource, freeFrom: trip.arrival });
      return { ...trip, resource };
    });
  });
}

/** Calls off the empty moves that lead to no load, where waiting is cheaper. Straight values always leave some. */
export function withoutIdleEmpties(network: Network, { profit, trips }: TripPlan): TripPlan {
  const { origin, destination } = network.lanes;
  const waitingToEnd = (type: number, location: number, period: number): number =>
    network.waitingCost[slotOf(network, type, location)]! * Math.max(0, network.periods + 1 - period);
  const isSettled = new Set<number>();
  const kept: Trip[] = [];
  let saved = 0;
  for (const trip of trips.toReversed()) {
    const { resource, type, period, arrival, lane, load, earnings } = trip;
    const gain = waitingToEnd(type, destination[lane]!, arrival) - earnings - waitingToEnd(type, origin[lane]!, period);
    if (load === NONE && gain >= 0 && !isSettled.has(resource)) saved += gain;
    else {
      isSettled.add(resource);
      kept.push(trip);
    }
  }
  return { profit: profit + saved, trips: kept.reverse() };
}
