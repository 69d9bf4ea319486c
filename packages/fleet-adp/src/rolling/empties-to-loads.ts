import { NONE } from "../model/network.js";
import type { TimeSpace } from "../time-space/time-space.js";

/**
 * The same network with every empty move followed at once by a pickup, as in Crama and Pironet's model. Each period gets a
 * second set of slots, which empty moves enter and only loads leave. The first period keeps its arcs, in their order, and
 * with `freesFirst` its empty moves bind the vehicle to nothing.
 */
export function withEmptiesToLoads(space: TimeSpace, freesFirst = false): TimeSpace {
  const { tail, head, lane, load, slots, end } = space;
  const free = (node: number): number => node + Math.floor(node / slots) * slots;
  const bound = (node: number): number => free(node) + slots;
  const pickups = new Set(tail.filter((_, arc) => load[arc] !== NONE));
  const arcs: { own: number; from: number; to: number }[] = [];
  for (const [own, node] of tail.entries()) {
    const isFirst = node < slots;
    const isEmpty = lane[own] !== NONE && load[own] === NONE;
    if (isEmpty && (isFirst ? head[own] === end : !pickups.has(head[own]!))) continue;
    const to = isEmpty && !(isFirst && freesFirst) ? bound(head[own]!) : free(head[own]!);
    arcs.push({ own, from: free(node), to });
    if (load[own] !== NONE && !isFirst) arcs.push({ own, from: bound(node), to });
  }
  arcs.sort((a, b) => a.from - b.from);
  const supply = new Float64Array(2 * end + 1);
  for (let node = 0; node < end; node++) supply[free(node)] = space.supply[node]!;
  return {
    moneyUnit: space.moneyUnit,
    horizon: space.horizon,
    slots: 2 * slots,
    end: 2 * end,
    supply,
    tail: arcs.map(({ from }) => from),
    head: arcs.map(({ to }) => to),
    profit: arcs.map(({ own }) => space.profit[own]!),
    lane: arcs.map(({ own }) => lane[own]!),
    load: arcs.map(({ own }) => load[own]!),
  };
}
