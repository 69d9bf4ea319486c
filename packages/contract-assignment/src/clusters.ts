import { checkProblem, markGone } from "./check-problem.js";
import { LoadIndex } from "./families/load-index.js";
import { type PoolNetwork, poolNetworks } from "./families/pools.js";
import { firstIdenticalLoad } from "./identical-loads.js";
import type { ContractProblem } from "./problem.js";
import { NO_LOAD, type RouteNetwork } from "./route-network.js";

/** The trucks of one contract. */
interface Fleet {
  /** Position in the problem's contracts. */
  readonly contract: number;
  /** Position in the cluster's pools. */
  readonly pool: number;
  /** If none can reject, cut down to one more than the pool has loads, beyond which trucks change nothing. */
  readonly count: number;
  readonly rate: number;
  readonly rejectionProbability: number;
}

/**
 * Loads and contracts that share nothing with the rest of a problem. Plain data, so it can be sent to a thread.
 * Inside a cluster a "load" is a group of identical loads, and demands count how many of the group are open.
 */
export interface Cluster {
  /** Positions in the problem's loads, group after group. */
  readonly members: Int32Array;
  /** The size of each group. */
  readonly copies: Int32Array;
  readonly alternateCost: Float64Array;
  /** The routes of each set of contracts with the same rules. */
  readonly pools: readonly RouteNetwork[];
  /** Cheapest rate first. */
  readonly fleets: readonly Fleet[];
}

/** 1, or the dearest load's cost if that is less. Tolerances on money shrink with it. */
export const moneyUnit = ({ alternateCost }: Cluster): number =>
  Math.min(
    1,
    alternateCost.reduce((most, cost) => Math.max(most, cost), 0),
  ) || 1;

export interface SplitOptions {
  /** Loads to leave out. */
  readonly bookedLoadIds?: readonly string[];
  readonly cancelledLoadIds?: readonly string[];
  /**
   * Pools loads that no contract can tell apart and for which each of these gives the same value.
   * Left out, every load stays by itself.
   */
  readonly marketTraits?: readonly ((load: number) => unknown)[];
}

/** For each pool, the lowest-numbered pool that it is linked to through shared loads; and for each load, a pool. */
function linkPools(pools: readonly PoolNetwork[], loadCount: number): { rootOf: Int32Array; poolOf: Int32Array } {
  const rootOf = Int32Array.from(pools.keys());
  const root = (pool: number): number => {
    let at = pool;
    while (rootOf[at] !== at) at = rootOf[at] = rootOf[rootOf[at]!]!;
    return at;
  };
  const poolOf = new Int32Array(loadCount).fill(-1);
  for (const [pool, { network }] of pools.entries()) {
    for (let arc = 0; arc < network.load.length; arc++) {
      const load = network.load[arc]!;
      if (load === NO_LOAD) continue;
      if (poolOf[load] === -1) poolOf[load] = pool;
      const one = root(pool);
      const other = root(poolOf[load]!);
      rootOf[Math.max(one, other)] = Math.min(one, other);
    }
  }
  return { rootOf: rootOf.map((_, pool) => root(pool)), poolOf };
}

/** Checks a problem and splits its open loads into clusters that can be solved one at a time. */
export function splitIntoClusters(
  unchecked: ContractProblem,
  { bookedLoadIds = [], cancelledLoadIds = [], marketTraits }: SplitOptions = {},
): Cluster[] {
  const problem = checkProblem(unchecked);
  const { loads, contracts } = problem;
  const isBooked = markGone(problem, { bookedLoadIds, cancelledLoadIds });
  const index = new LoadIndex(loads);
  const leaderOf = marketTraits
    ? firstIdenticalLoad(problem, index, isBooked, marketTraits)
    : Int32Array.from(loads.keys());
  const leaders: number[] = [];
  const groupSize = new Int32Array(loads.length);
  for (let load = 0; load < loads.length; load++)
    if (!isBooked[load] && groupSize[leaderOf[load]!]!++ === 0) leaders.push(load);
  index.offer(leaders);
  const pools = poolNetworks(problem, index, isBooked);
  const { rootOf, poolOf } = linkPools(pools, loads.length);

  // Loads that no contract can take gather under the root -1, in a cluster without pools.
  const parts = new Map<number, { leaders: number[]; pools: PoolNetwork[] }>();
  const groupOf = new Int32Array(loads.length).fill(-1);
  const enlist = (leader: number): void => {
    if (leader === NO_LOAD || groupOf[leader] !== -1) return;
    const root = poolOf[leader] === -1 ? -1 : rootOf[poolOf[leader]!]!;
    if (!parts.has(root)) parts.set(root, { leaders: [], pools: [] });
    groupOf[leader] = parts.get(root)!.leaders.push(leader) - 1;
  };
  // Numbered in the order of their arcs, loads are read in order by every pass over a network.
  for (const { network } of pools) network.load.forEach(enlist);
  leaders.forEach(enlist);
  for (const [at, pool] of pools.entries()) parts.get(rootOf[at]!)!.pools.push(pool);

  const members = new Int32Array(loads.length);
  const nextSlot = new Int32Array(loads.length);
  let slot = 0;
  const clusters = [...parts.values()].map((part): Cluster => {
    const firstSlot = slot;
    const copies = new Int32Array(part.leaders.length);
    const alternateCost = new Float64Array(part.leaders.length);
    for (let group = 0; group < copies.length; group++) {
      const leader = part.leaders[group]!;
      nextSlot[leader] = slot;
      slot += copies[group] = groupSize[leader]!;
      alternateCost[group] = loads[leader]!.alternateCost;
    }
    const fleets = part.pools.flatMap(({ network, contracts: positions }, pool) => {
      let loadCount = 0;
      for (let arc = 0; arc < network.load.length; arc++) {
        const leader = network.load[arc]!;
        if (leader === NO_LOAD) continue;
        loadCount += groupSize[leader]!;
        network.load[arc] = groupOf[leader]!;
      }
      return positions.map((contract) => {
        const { count, rate = 0, rejectionProbability = 0 } = contracts[contract]!;
        const useful = rejectionProbability > 0 ? count : Math.min(count, loadCount + 1);
        return { contract, pool, count: useful, rate, rejectionProbability };
      });
    });
    fleets.sort((a, b) => a.rate - b.rate);
    return {
      members: members.subarray(firstSlot, slot),
      copies,
      alternateCost,
      pools: part.pools.map(({ network }) => network),
      fleets,
    };
  });
  for (let load = 0; load < loads.length; load++) if (!isBooked[load]) members[nextSlot[leaderOf[load]!]!++] = load;
  return clusters;
}

/** The tours that a relaxation lists take about this many arcs for each load of their pool. */
const ARCS_PER_TOUR_LOAD = 20;

export const arcCount = ({ pools }: Cluster): number =>
  pools.reduce((sum, { head, tours }) => sum + head.length * (tours ? ARCS_PER_TOUR_LOAD : 1), 0);
