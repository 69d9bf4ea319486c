import type { Run } from "@freightopt/foundation";
import type { Book } from "../exact/book.js";
import type { Search } from "../exact/search.js";
import { type Network, NONE, profitOf } from "../model/network.js";
import { solveRelaxation } from "../time-space/relaxation.js";
import { buildTimeSpace, type Horizon } from "../time-space/time-space.js";

export const BOUNDS = ["auto", "lp", "commodity", "loads"] as const;
export type BoundKind = (typeof BOUNDS)[number];

/** An LP of more moves than this takes much longer than the plan that it is to bound. */
const MOST_MOVES = 150_000;

/**
 * The LP of one merged vehicle type, which has the best terms of any on every move. It is as many times smaller than the
 * full LP as there are types, and never below it. Undefined if the run is interrupted.
 */
export async function commodityBound(network: Network, horizon: Horizon, run: Run): Promise<number | undefined> {
  const size = network.locations.length;
  const types = [...new Set(horizon.supplies.map(({ slot }) => Math.floor(slot / size)))];
  const cheapest = (costs: Float64Array, width: number): Float64Array =>
    Float64Array.from({ length: width }, (_, at) =>
      types.reduce((least, type) => Math.min(least, costs[type * width + at]!), Infinity),
    );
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
  const result = await solveRelaxation(buildTimeSpace(merged, { ...horizon, supplies, loads }, run), run);
  return result.status === "optimal" ? result.profit : undefined;
}

/** Tightens a search's bound by an LP. "loads" leaves it as it is, and "auto" solves the tightest one that is small. */
export async function proveBound(
  { network, horizon, types }: Book,
  asked: BoundKind,
  search: Search,
  run: Run,
): Promise<void> {
  const moves = network.loads.reduce(
    (sum, { earliest, latest }) => sum + latest - earliest + 1,
    network.periods * network.lanes.count,
  );
  const kind =
    asked !== "auto" ? asked : moves * types.length <= MOST_MOVES ? "lp" : moves <= MOST_MOVES ? "commodity" : "loads";
  if (kind === "loads" || run.interruption) return;
  search.report("solving the relaxation", 0);
  if (kind === "commodity") return search.tighten((await commodityBound(network, horizon, run)) ?? Infinity);
  const relaxed = await solveRelaxation(buildTimeSpace(network, horizon, run), run);
  if (relaxed.status === "optimal") search.tighten(relaxed.profit);
}
