// Checks routes against the problem as the user stated it. It shares no logic with the planners.

import { greatCircleMiles } from "@freightopt/foundation";
import type { RebalancingProblem, TruckRoute } from "./problem.js";
import { DEFAULT_MOST_PER_STOP } from "./system.js";

/** Every rule that the routes break. Whether a station has the bikes depends on the day, and is left to the simulation. */
export function routeFaults(problem: RebalancingProblem, routes: readonly TruckRoute[]): string[] {
  const stations = new Map(problem.stations.map((station) => [station.id, station]));
  const canDrive = (from: string, to: string, steps: number): boolean =>
    problem.roads
      ? problem.roads.some(
          (road) =>
            (road.steps ?? 1) <= steps &&
            ((road.from === from && road.to === to) || (road.from === to && road.to === from)),
        )
      : greatCircleMiles(stations.get(from)!, stations.get(to)!) <= steps * problem.reachMiles! * (1 + 1e-9);
  const faults: string[] = [];
  const added = new Map<string, number>();
  if (routes.length !== problem.trucks.length)
    faults.push(`${routes.length} routes for ${problem.trucks.length} trucks`);
  for (const truck of problem.trucks) {
    const stops = routes.find((route) => route.truck === truck.id)?.stops ?? [];
    if (stops.length === 0 || stops.some(({ station }) => !stations.has(station))) {
      faults.push(`truck ${truck.id} has no route along known stations`);
      continue;
    }
    let carried = truck.onBoard ?? 0;
    for (const [at, { step, station, load, drop, onBoard }] of stops.entries()) {
      const demand = (isKept: boolean, fault: string): unknown =>
        isKept || faults.push(`truck ${truck.id}, step ${step}: ${fault}`);
      const last = stops[at - 1];
      carried += load - drop;
      demand(
        [step, load, drop].every((count) => Number.isInteger(count) && count >= 0),
        "a count is not whole",
      );
      demand(step > (last?.step ?? (truck.firstStep ?? 1) - 1) && step <= problem.steps, "out of its time");
      if (!last) demand(station === (truck.station ?? station), "starts at another station");
      else demand(station === last.station || canDrive(last.station, station, step - last.step), "too far to drive");
      demand(load === 0 || drop === 0, "both loads and drops");
      demand(onBoard === carried, "bikes appear or vanish");
      demand(carried >= 0 && carried <= truck.capacity, "carries less than nothing, or more than fits");
      const place = `station ${station}, step ${step}`;
      added.set(place, (added.get(place) ?? 0) + drop - load);
    }
  }
  for (const [place, bikes] of added)
    if (Math.abs(bikes) > (problem.mostBikesPerStop ?? DEFAULT_MOST_PER_STOP))
      faults.push(`${place}: too many bikes handled`);
  return faults;
}
