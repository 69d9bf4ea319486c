import { InputError } from "@freightopt/foundation";
import { type Network, slotOf } from "../model/network.js";
import type { FleetProblem } from "../model/problem.js";
import type { Horizon } from "../time-space/time-space.js";

/** Each gets a route of its own in the result. */
const MOST_VEHICLES = 100_000;

export interface Vehicle {
  readonly name: string;
  readonly type: number;
  /** Undefined if it comes free after the last period. */
  readonly pool: number | undefined;
}

/** Vehicles that no plan can tell apart. */
interface Pool {
  /** The first of the types that have the same terms as theirs. */
  readonly type: number;
  readonly location: number;
  readonly period: number;
  readonly count: number;
}

/** A problem with everything in it taken as certain. */
export interface Book {
  /** No load's window opens before it is known. */
  readonly network: Network;
  readonly vehicles: readonly Vehicle[];
  readonly pools: readonly Pool[];
  /** Those of the pools, each once. */
  readonly types: readonly number[];
  readonly horizon: Horizon;
}

/** By type, the first type with the same costs, rates and bars. */
function firstAlike({ types, emptyCost, loadedProfit, waitingCost, suitability }: Network): number[] {
  const firstWith = new Map<string, number>();
  return types.map((_, type) => {
    const terms = [emptyCost, loadedProfit, waitingCost, suitability]
      .map((table) => table.subarray((type * table.length) / types.length, ((type + 1) * table.length) / types.length))
      .join(";");
    if (!firstWith.has(terms)) firstWith.set(terms, type);
    return firstWith.get(terms)!;
  });
}

/** The network's travel times must be fixed. */
export function openBook(problem: FleetProblem, stated: Network): Book {
  const size = stated.fleet.reduce((sum, { count }) => sum + count, 0);
  if (size > MOST_VEHICLES)
    throw new InputError("fleet", `has ${size} vehicles, and ${MOST_VEHICLES} is the most; plan it in parts`);
  const loads = stated.loads.map((load) => ({ ...load, earliest: Math.max(load.earliest, load.knownFrom) }));
  const network = { ...stated, loads };
  const alike = firstAlike(network);
  const pools: { -readonly [Field in keyof Pool]: Pool[Field] }[] = [];
  const poolAt = new Map<string, number>();
  const named = new Map<string, number>();
  const uses = new Map<string, number>();
  for (const [row, { id }] of problem.fleet.entries())
    if (id) uses.set(id, (uses.get(id) ?? 0) + network.fleet[row]!.count);
  const nameOf = (id: string | undefined, type: number): string => {
    if (id && uses.get(id) === 1) return id;
    const stem = id || network.types[type]!;
    let number = (named.get(stem) ?? 0) + 1;
    while (uses.get(`${stem} ${number}`) === 1) number++;
    named.set(stem, number);
    return `${stem} ${number}`;
  };
  const vehicles = network.fleet.flatMap(({ type, location, due, count }, row) => {
    const key = `${alike[type]} ${location} ${due}`;
    if (count > 0 && due! <= network.periods && !poolAt.has(key))
      poolAt.set(key, pools.push({ type: alike[type]!, location, period: due!, count: 0 }) - 1);
    const pool = poolAt.get(key);
    if (pool !== undefined) pools[pool]!.count += count;
    return Array.from({ length: count }, () => ({ name: nameOf(problem.fleet[row]!.id, type), type, pool }));
  });
  const supplies = pools.map(({ type, location, period, count }) => ({
    slot: slotOf(network, type, location),
    period,
    count,
  }));
  return {
    network,
    vehicles,
    pools,
    types: [...new Set(pools.map(({ type }) => type))],
    horizon: { first: 1, last: network.periods, supplies, loads },
  };
}
