import type { Run } from "@freightopt/foundation";
import { NONE } from "../model/network.js";
import type { LoadGraph } from "../time-space/relaxation.js";
import { buildTimeSpace, periodOfArc } from "../time-space/time-space.js";
import type { Book } from "./book.js";
import type { Plan, Step } from "./search.js";

/** A network without cycles whose paths from a pool's start to `end` are its routes. Arcs are in the order of their tails. */
export interface RouteGraph extends LoadGraph {
  /** By pool. */
  readonly starts: readonly number[];
  stepsOf(arc: number): readonly Step[];
}

/** Undefined if it could not be solved in the time that is left. */
export function timeSpaceGraph({ network, horizon }: Book, run: Run): RouteGraph | undefined {
  const space = buildTimeSpace(network, horizon, run);
  if (!space) return undefined;
  return {
    ...space,
    starts: horizon.supplies.map(({ slot, period }) => (period - 1) * space.slots + slot),
    stepsOf: (arc) =>
      space.lane[arc] === NONE
        ? []
        : [{ period: periodOfArc(space, arc), lane: space.lane[arc]!, load: space.load[arc]! }],
  };
}

/** However small it is, a profit that is not 0 does not pass for 0. */
const isMultiple = (grains: number): boolean =>
  Math.abs(grains - Math.round(grains)) <= 1e-9 * Math.min(1, Math.abs(grains));

/** Every plan's profit is a multiple of this, or it is 0. */
export const grainOf = ({ profit }: RouteGraph): number =>
  [1, 0.01].find((grain) => profit.every((each) => isMultiple(each / grain))) ?? 0;

/** The same bound on whole plans, less what no multiple of the grain can reach. It allows for the solver's tolerance. */
export const roundDown = (bound: number, grain: number): number =>
  grain > 0 ? Math.min(bound, Math.floor((bound + 1e-4 + 1e-9 * Math.abs(bound)) / grain) * grain) : bound;

/** Splits a whole flow, given as arcs with their vehicles, into routes. */
export function planOf(graph: RouteGraph, flow: Iterable<readonly [number, number]>): Plan {
  const leaving = new Map<number, { arc: number; count: number }[]>();
  let profit = 0;
  for (const [arc, vehicles] of flow) {
    const count = Math.round(vehicles);
    if (count <= 0) continue;
    profit += count * graph.profit[arc]!;
    if (!leaving.get(graph.tail[arc]!)?.push({ arc, count })) leaving.set(graph.tail[arc]!, [{ arc, count }]);
  }
  const itineraries: Plan["itineraries"][number][] = [];
  for (const [pool, start] of graph.starts.entries()) {
    for (let left = graph.supply[start]!; left > 0; ) {
      const path: { arc: number; count: number }[] = [];
      for (let node = start; node !== graph.end; node = graph.head[path.at(-1)!.arc]!)
        path.push(leaving.get(node)!.at(-1)!);
      const count = path.reduce((least, used) => Math.min(least, used.count), left);
      for (const used of path) {
        used.count -= count;
        if (used.count === 0) leaving.get(graph.tail[used.arc]!)!.pop();
      }
      itineraries.push({ pool, count, steps: path.flatMap(({ arc }) => graph.stepsOf(arc)) });
      left -= count;
    }
  }
  return { profit, itineraries };
}
