import type { CheckedProblem } from "./check-problem.js";
import type { LoadIndex } from "./families/load-index.js";

/** Marks the loads that a pair, a route or a step names, since no other load can stand in for them. */
function namedLoads({ loads, contracts, pairs, positionOf }: CheckedProblem): Uint8Array {
  const isNamed = new Uint8Array(loads.length);
  for (const side of pairs ? [pairs.outboundLoads, pairs.returnLoads] : []) {
    for (let pair = 0; pair < side.length; pair++) isNamed[side[pair]!] = 1;
  }
  for (const contract of contracts) {
    const ids = contract.kind === "routes" ? contract.routes.flat() : [];
    if (contract.kind === "network") for (const { loadId } of contract.steps) if (loadId) ids.push(loadId);
    for (const id of ids) isNamed[positionOf.get(id)!] = 1;
  }
  return isNamed;
}

/** The sets of two or more loads with the same trait. A load that stands alone costs no list. */
function tiesIn(loads: readonly number[], trait: (load: number) => unknown): number[][] {
  const seen = new Map<unknown, number | number[]>();
  const ties: number[][] = [];
  for (const load of loads) {
    const value = trait(load);
    const earlier = seen.get(value);
    if (earlier === undefined) seen.set(value, load);
    else if (typeof earlier !== "number") earlier.push(load);
    else seen.set(value, ties[ties.push([earlier, load]) - 1]!);
  }
  return ties;
}

/** For each load, the first load that neither a contract nor the market can tell from it. */
export function firstIdenticalLoad(
  problem: CheckedProblem,
  index: LoadIndex,
  isBooked: Uint8Array,
  marketTraits: readonly ((load: number) => unknown)[],
): Int32Array {
  const { loads } = problem;
  const isNamed = namedLoads(problem);
  const first = new Int32Array(loads.length);
  const unnamed: number[] = [];
  for (let load = 0; load < loads.length; load++) {
    first[load] = load;
    if (!isNamed[load] && !isBooked[load]) unnamed.push(load);
  }
  // Each trait only splits the groups that are still tied, so the costly last one is asked of few loads.
  const traits: ((load: number) => unknown)[] = [
    (load) => index.origin[load],
    (load) => index.destination[load],
    (load) => loads[load]!.pickupEarliest,
    (load) => loads[load]!.alternateCost,
    (load) => index.equipment[load],
    (load) => index.area[load],
    (load) => loads[load]!.pickupLatest,
    (load) => loads[load]!.transitHours,
    ...marketTraits,
  ];
  let tied = [unnamed];
  for (const trait of traits) {
    tied = tied.flatMap((group) => tiesIn(group, trait));
  }
  for (const group of tied) for (const load of group) first[load] = group[0]!;
  return first;
}
