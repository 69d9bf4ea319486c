import { SolverError } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { MinCostFlow } from "@freightopt/lp-core";
import { NONE } from "../model/network.js";
import type { TimeSpace } from "../time-space/time-space.js";

const TOLERANCE = 1e-6;

export const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) <= TOLERANCE;

/** The arcs that leave in the horizon's first period come first. This is how many there are. */
export function countFirstArcs({ tail, slots }: TimeSpace): number {
  let count = 0;
  while (count < tail.length && tail[count]! < slots) count++;
  return count;
}

/**
 * The whole first period that lies nearest to a fractional one. Every vehicle still gets one move and no load is taken
 * too often: those limits form a transportation problem with whole data, so such a rounding always exists.
 */
export function nearestWhole(space: TimeSpace, flow: ArrayLike<number>): Float64Array {
  const { slots, horizon } = space;
  const whole = Float64Array.from({ length: countFirstArcs(space) }, (_, arc) => Math.floor(flow[arc]! + TOLERANCE));
  const split = [...whole.keys()].filter((arc) => !isWhole(flow[arc]!));
  if (split.length === 0) return whole;

  const sink = slots;
  const supply = [...space.supply.subarray(0, slots), 0];
  const taken = new Map<number, number>();
  for (const [arc, count] of whole.entries()) {
    supply[space.tail[arc]!]! -= count;
    taken.set(space.load[arc]!, count + (taken.get(space.load[arc]!) ?? 0));
  }
  supply[sink] = -sum(supply);
  const nodeOf = new Map([[NONE, sink]]);
  for (const arc of split) if (!nodeOf.has(space.load[arc]!)) nodeOf.set(space.load[arc]!, supply.push(0) - 1);
  const loads = [...nodeOf].slice(1);
  const result = new MinCostFlow({
    nodeCount: supply.length,
    supply,
    tail: [...split.map((arc) => space.tail[arc]!), ...loads.map(([, node]) => node)],
    head: [...split.map((arc) => nodeOf.get(space.load[arc]!)!), ...loads.map(() => sink)],
    cost: [...split.map((arc) => whole[arc]! - flow[arc]!), ...loads.map(() => 0)],
    capacity: [...split.map(() => 1), ...loads.map(([load]) => horizon.loads[load]!.count - taken.get(load)!)],
  }).solve();
  if (result.status !== "optimal")
    throw new SolverError(`the moves of period ${horizon.first} could not be made whole`);
  for (const [at, arc] of split.entries()) whole[arc]! += result.flow[at]!;
  return whole;
}

/** A share of the largest profit that is too small to outweigh any real difference, and large enough for the solvers. */
const NUDGE = 1e-8;

/**
 * The arcs' profits in units of money, with the first period's ties broken: a load that is certain goes now, and an empty move is put off
 * for as long as it can be, since its reason may yet fall away (Crama and Pironet, Remark 1).
 */
export function withTiesBroken(space: TimeSpace): number[] {
  const profit = space.profit.map((each) => each / space.moneyUnit);
  const firstArcs = countFirstArcs(space);
  let largest = 100;
  for (let arc = 0; arc < firstArcs; arc++) largest = Math.max(largest, Math.abs(profit[arc]!));
  for (let arc = 0; arc < firstArcs; arc++)
    if (space.lane[arc] !== NONE) profit[arc]! += (space.load[arc] === NONE ? -NUDGE : NUDGE) * largest;
  return profit;
}
