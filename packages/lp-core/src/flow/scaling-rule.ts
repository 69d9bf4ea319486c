import type { Network } from "./network.js";
import type { Pricing } from "./pricing.js";

// All figures come from timing synthetic networks.
/** With fewer arcs, as on grids and chains, paths are long and cost scaling is several times slower than pivots. */
const LEAST_ARCS_PER_NODE = 6;
const LEAST_NODES = 50_000;
const TRIAL_WORK_PER_ARC = 60;
/** Each arc with a gain and a capacity takes pivots of its own, so many of them make cost scaling pay sooner. */
const MANY_GAINFUL_ARCS_PER_NODE = 2;
const LEAST_NODES_IF_GAINFUL = 5000;
const TRIAL_WORK_PER_ARC_IF_GAINFUL = 15;

/** How much work the simplex method gets, enough for an easy problem, before a cold solve turns to cost scaling. */
export function workBeforeScaling({ nodeCount, arcCount, cost, capacity }: Network, pricing: Pricing): number {
  const { isDense, isBanded } = pricing;
  if (isDense || nodeCount < LEAST_NODES_IF_GAINFUL || arcCount < LEAST_ARCS_PER_NODE * nodeCount) return Infinity;
  let gainful = 0;
  for (let arc = 0; arc < arcCount; arc++) if (cost[arc]! < 0 && capacity[arc]! < Infinity) gainful++;
  if (gainful >= MANY_GAINFUL_ARCS_PER_NODE * nodeCount) return TRIAL_WORK_PER_ARC_IF_GAINFUL * arcCount;
  // Banded networks have long paths too, however many arcs they have.
  return isBanded || nodeCount < LEAST_NODES ? Infinity : TRIAL_WORK_PER_ARC * arcCount;
}
