// The first stage by dynamic programming over (step, station, bikes on board). It is exact for one truck.
// O(steps × capacity × (roads + stations × bikes a stop)) for each truck.

import type { Run } from "@freightopt/foundation";
import { type Itinerary, netChanges, type Plan, type Stop } from "./plan.js";
import { nodeCountOf, type System, type Truck } from "./system.js";

/** A truck stays put and handles nothing unless it gains more than this share of a trip's value. */
const TIE = 1e-9;

/** The best work for one truck, given the table of `StationValues` and what the other trucks add at each node. */
export function bestItinerary(system: System, truck: Truck, worth: Float64Array, others: Float64Array): Itinerary {
  const { steps, roads, moveCost, handlingCost, mostPerStop: most } = system;
  const stationCount = system.stations.length;
  const tie = TIE * system.meanValue;
  const loads = truck.capacity + 1;
  // By state, `node * loads + bikes on board`: on arriving the value and best change, and on leaving the best road.
  const value = new Float64Array(nodeCountOf(system) * loads);
  const bestChange = new Int16Array(value.length);
  const bestRoad = new Int32Array(value.length);
  const onLeaving = new Float64Array(loads);
  for (let node = nodeCountOf(system) - 1; node >= truck.firstStep * stationCount; node--) {
    const step = Math.floor(node / stationCount);
    const ways = roads[node % stationCount]!;
    const state = node * loads;
    onLeaving.fill(step === steps - 1 ? 0 : -Infinity);
    for (let way = 0; way < ways.length; way++) {
      const road = ways[way]!;
      if (step + road.steps >= steps) continue;
      const next = ((step + road.steps) * stationCount + road.to) * loads;
      const cost = way === 0 ? 0 : moveCost * road.steps + tie;
      for (let load = 0; load < loads; load++) {
        const onward = value[next + load]! - cost;
        if (onward <= onLeaving[load]!) continue;
        onLeaving[load] = onward;
        bestRoad[state + load] = way;
      }
    }
    const added = others[node]!;
    const origin = node * (2 * most + 1) + most + added;
    const before = worth[origin]!;
    for (let load = 0; load < loads; load++) {
      let best = onLeaving[load]!;
      const highest = Math.min(load, most - added);
      for (let change = Math.max(load - truck.capacity, -most - added); change <= highest; change++) {
        const total =
          worth[origin + change]! - before - (handlingCost + tie) * Math.abs(change) + onLeaving[load - change]!;
        if (total <= best) continue;
        best = total;
        bestChange[state + load] = change;
      }
      value[state + load] = best;
    }
  }
  const stops: Stop[] = [];
  for (let { firstStep: step, station, onBoard } = truck; step < steps; ) {
    const state = (step * stationCount + station) * loads;
    const change = bestChange[state + onBoard]!;
    stops.push({ step, station, change });
    onBoard -= change;
    const road = roads[station]![bestRoad[state + onBoard]!]!;
    [step, station] = [step + road.steps, road.to];
  }
  return stops;
}

/** Gives each truck of `start` in turn its best work beside the others. A run that is stopped leaves the rest as they were. */
export function planTruckByTruck(system: System, worth: Float64Array, start: Plan, run?: Run): Plan {
  const plan = [...start];
  for (const [at, truck] of system.trucks.entries()) {
    if (run?.interruption) break;
    const others = netChanges(
      system,
      plan.filter((_, other) => other !== at),
    );
    // A truck whose work keeps a station's sum within the limit cannot be freed of it.
    if (others.every((added) => Math.abs(added) <= system.mostPerStop))
      plan[at] = bestItinerary(system, truck, worth, others);
  }
  return plan;
}
