import { NONE } from "../model/network.js";
import type { TimeSpace } from "../time-space/time-space.js";

/** Steps that the search may take. A network with more has loads nearly everywhere, and so little to leave out. */
const MOST_STEPS = 2e7;
const TIE = 1e-9;

/**
 * The arcs after the first `firstArcs` that some best plan keeps to, whatever the first period does. Waiting and empty
 * moves have no limits, so between coming free and its next load or the end, a vehicle needs only one cheapest way.
 */
export function neededArcs(space: TimeSpace, firstArcs: number): number[] {
  const { tail, head, profit, load, supply, slots, end } = space;
  const tie = TIE * space.moneyUnit;
  const later = Array.from({ length: tail.length - firstArcs }, (_, at) => firstArcs + at);
  const loaded = later.filter((arc) => load[arc] !== NONE);
  const goals = new Set([end, ...loaded.map((arc) => tail[arc]!)]);
  if (goals.size * later.length > MOST_STEPS) return later;
  const starts = new Set([...head.slice(0, firstArcs), ...loaded.map((arc) => head[arc]!)]);
  for (let node = slots; node < end; node++) if (supply[node]! > 0) starts.add(node);

  const isNeeded = new Uint8Array(tail.length);
  const best = new Float64Array(end + 1);
  const next = new Int32Array(end + 1);
  for (const goal of goals) {
    best.fill(-Infinity)[goal] = 0;
    next.fill(NONE);
    // A node's waiting arc is its first and so comes last here, to win ties. The ways to different goals then share arcs.
    for (let arc = tail.length - 1; arc >= firstArcs; arc--) {
      const through = profit[arc]! + best[head[arc]!]!;
      if (through === -Infinity || load[arc] !== NONE || through < best[tail[arc]!]! - tie) continue;
      best[tail[arc]!] = through;
      next[tail[arc]!] = arc;
    }
    for (const start of starts) for (let arc = next[start]!; arc !== NONE; arc = next[head[arc]!]!) isNeeded[arc] = 1;
  }
  return later.filter((arc) => isNeeded[arc] || load[arc] !== NONE);
}
