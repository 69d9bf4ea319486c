/** Each scenario is planned alone, and each place does what the plans do most often (Crama and Pironet, §5.2.1). */
import type { Run } from "@freightopt/foundation";
import { NONE } from "../model/network.js";
import type { TimeSpace } from "../time-space/time-space.js";
import { planAlone } from "./program.js";
import type { Scenario } from "./scenarios.js";

const VEHICLES_PER_LOOK = 1000;

/**
 * Deals the free vehicles out to the first period's arcs by their `votes`, which are totals over `draws` plans. An empty
 * move loses one vote for each vehicle that takes it, as in the paper, or a whole plan's worth with `spreadEmpties`.
 * An interruption leaves vehicles out.
 */
export function dealByVotes(
  space: TimeSpace,
  votes: Float64Array,
  draws: number,
  spreadEmpties: boolean,
  run?: Run,
): Float64Array {
  const { tail, lane, load, supply, horizon } = space;
  const counts = new Float64Array(votes.length);
  const standing = votes.slice();
  const left = horizon.loads.map(({ count }) => count);
  const isOpen = (arc: number): boolean => load[arc] === NONE || left[load[arc]!]! > 0;
  const mostVoted = (arcs: readonly number[]): number =>
    arcs.reduce((best, arc) => (standing[arc]! > standing[best]! ? arc : best));
  for (let start = 0, stop = 0; start < votes.length; start = stop) {
    const [loaded, empty, waiting]: [number[], number[], number[]] = [[], [], []];
    for (; stop < votes.length && tail[stop] === tail[start]; stop++)
      (load[stop] !== NONE ? loaded : lane[stop] !== NONE ? empty : waiting).push(stop);
    // In the order that settles ties.
    const actions = [loaded, empty, waiting].map((arcs) => ({
      arcs: arcs.filter((arc) => votes[arc]! > 0),
      quota: Math.round(arcs.reduce((sum, arc) => sum + votes[arc]!, 0) / draws),
    }));
    for (let vehicle = 0; vehicle < supply[tail[start]!]!; vehicle++) {
      if (vehicle % VEHICLES_PER_LOOK === 0 && run?.interruption) return counts;
      const [action] = actions
        .filter(({ arcs, quota }) => quota > 0 && arcs.some(isOpen))
        .sort((a, b) => b.quota - a.quota);
      const arc = action ? mostVoted(action.arcs.filter(isOpen)) : (waiting[0] ?? mostVoted(empty));
      if (action) action.quota--;
      counts[arc]!++;
      standing[arc]! -= load[arc] !== NONE || spreadEmpties ? draws : 1;
      if (load[arc] !== NONE) left[load[arc]!]!--;
    }
  }
  return counts;
}

/** Counts by arc for the first period. Undefined if the run is interrupted. */
export async function byConsensus(
  scenarios: readonly Scenario[],
  spreadEmpties: boolean,
  run: Run,
): Promise<Float64Array | undefined> {
  let votes: Float64Array | undefined;
  for (const { space, weight } of scenarios) {
    const counts = await planAlone(space, run);
    if (!counts) return undefined;
    votes = counts.map((count, arc) => weight * count + (votes?.[arc] ?? 0));
  }
  const draws = scenarios.reduce((sum, { weight }) => sum + weight, 0);
  return dealByVotes(scenarios[0]!.space, votes!, draws, spreadEmpties, run);
}
