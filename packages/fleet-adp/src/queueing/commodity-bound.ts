import type { Run } from "@freightopt/foundation";
import { type Network, NONE, profitOf } from "../model/network.js";
import { solveRelaxation } from "../time-space/relaxation.js";
import { buildTimeSpace, type Horizon } from "../time-space/time-space.js";

/**
 * The LP of one merged vehicle type, which has the best terms of any on every move. It is as many times smaller than the
 * full LP as there are types, and never below it. Undefined if the run is interrupted.
 */
export async function commodityBound(network: Network, horizon: Horizon, run: Run): Promise<number | undefined> {
  const size = network.locations.length;
  const types = [...new Set(horizon.supplies.map(({ slot }) => Math.floor(slot / size)))];
  const cheapest = (costs: Float64Array, width: number): Float64Array =>
    Float64Array.from({ length: width }, (_, at) => types.reduce((least, type) => Math.min(least, costs[type * width + at]!), Infinity));
  const merged: Network = {
    ...network,
    types: ["any"],
    emptyCost: cheapest(network.emptyCost, network.lanes.count),
    waitingCost: cheapest(network.waitingCost, size),
    loadedProfit: new Float64Array(network.lanes.count).fill(Number.NaN),
  };
  const loads = horizon.loads.map((load) => ({
    ...load,
    loadClass: NONE,
    profit: types.reduce((most, type) => Math.max(most, profitOf(network, type, load)), -Infinity),
  }));
  const supplies = horizon.supplies.map((supply) => ({ ...supply, slot: supply.slot % size }));
  const result = await solveRelaxation(buildTimeSpace(merged, { ...horizon, supplies, loads }), run);
  return result.status === "optimal" ? result.profit : undefined;
}
