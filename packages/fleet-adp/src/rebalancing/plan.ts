import type { TruckStop } from "./problem.js";
import { nodeCountOf, type System, type Truck } from "./system.js";

export interface Stop {
  readonly step: number;
  readonly station: number;
  /** Bikes dropped, less bikes loaded. */
  readonly change: number;
}

/** A stop for every step in which the truck is at a station. */
export type Itinerary = readonly Stop[];

/** By truck. */
export type Plan = readonly Itinerary[];

export const standStill = ({ trucks, steps }: System): Plan =>
  trucks.map(({ station, firstStep }) =>
    Array.from({ length: Math.max(0, steps - firstStep) }, (_, at) => ({ step: firstStep + at, station, change: 0 })),
  );

/** By node, the bikes that all the trucks together add. */
export function netChanges(system: System, plan: Plan): Float64Array {
  const changes = new Float64Array(nodeCountOf(system));
  for (const { step, station, change } of plan.flat()) changes[step * system.stations.length + station]! += change;
  return changes;
}

/** Of driving and handling. */
export function truckCost({ moveCost, handlingCost }: System, plan: Plan): number {
  let cost = 0;
  for (const stops of plan) {
    for (const [at, { step, station, change }] of stops.entries()) {
      const last = stops[at - 1];
      cost += handlingCost * Math.abs(change) + (last && last.station !== station ? moveCost * (step - last.step) : 0);
    }
  }
  return cost;
}

/** An itinerary in the user's terms, without the steps spent waiting. */
export function describeStops({ stations }: System, { onBoard }: Truck, stops: Itinerary): TruckStop[] {
  return stops
    .filter(({ station, change }, at) => change !== 0 || station !== stops[at - 1]?.station)
    .map(({ step, station, change }) => {
      onBoard -= change;
      const [load, drop] = [Math.max(0, -change), Math.max(0, change)];
      return { step: step + 1, station: stations[station]!.id, load, drop, onBoard };
    });
}
