import type { Run } from "@freightopt/foundation";
import { type Network, NONE } from "../model/network.js";
import type { Departure, FleetState, Policy } from "../model/policy.js";
import { objectionToQueues } from "./plan-queues.js";

export const objectionToPlans = (network: Network): string | undefined =>
  network.forecast.length > 0 ? "it plans on known loads alone, and there is a forecast" : objectionToQueues(network);

/** Follows a plan for the rest of the horizon, and makes a new one whenever a load has become known. */
export function replanning(planFrom: (state: FleetState, run: Run) => Promise<readonly Departure[]>): Policy {
  let ids: readonly string[] = [];
  let known = new Set<string>();
  let departures: readonly Departure[] = [];
  return {
    async decide(state, run) {
      if (state.loads.some(({ id }) => !known.has(id)) || known.size === 0) {
        ids = state.loads.map(({ id }) => id);
        known = new Set(ids);
        departures = await planFrom(state, run);
      }
      const positionOf = new Map(state.loads.map(({ id }, at) => [id, at]));
      return departures
        .filter(({ period }) => period === state.period)
        .map(({ type, lane, load, count }) => ({ type, lane, count, load: load === NONE ? NONE : positionOf.get(ids[load]!)! }));
    },
  };
}
