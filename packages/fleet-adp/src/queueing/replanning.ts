import type { Run } from "@freightopt/foundation";
import { type Network, NONE } from "../model/network.js";
import type { FleetState, Move, Policy } from "../model/policy.js";
import { objectionToQueues } from "./plan-queues.js";
import type { Trip, TripPlan } from "./trips.js";

export const objectionToPlans = (network: Network): string | undefined =>
  network.forecast.length > 0 ? "it plans on known loads alone, and there is a forecast" : objectionToQueues(network);

/** Follows a plan for the rest of the horizon, and makes a new one whenever a load has become known. */
export function replanning(planFrom: (state: FleetState, run: Run) => Promise<TripPlan>): Policy {
  let ids: readonly string[] = [];
  let known = new Set<string>();
  let trips: readonly Trip[] = [];
  return {
    async decide(state, run) {
      if (state.loads.some(({ id }) => !known.has(id)) || known.size === 0) {
        ids = state.loads.map(({ id }) => id);
        known = new Set(ids);
        trips = (await planFrom(state, run)).trips;
      }
      const positionOf = new Map(state.loads.map(({ id }, at) => [id, at]));
      const moves = new Map<string, Move>();
      for (const { period, type, lane, load } of trips) {
        if (period !== state.period) continue;
        const key = `${type} ${lane} ${load}`;
        moves.set(key, {
          type,
          lane,
          load: load === NONE ? NONE : positionOf.get(ids[load]!)!,
          count: 1 + (moves.get(key)?.count ?? 0),
        });
      }
      return [...moves.values()];
    },
  };
}
