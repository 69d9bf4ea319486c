import type { Cluster } from "../clusters.js";
import { carriesSingleLoads, lastNode, NO_LOAD, type RouteNetwork, START } from "../route-network.js";

export const NO_ARC = -1;

/**
 * A cluster's assignment as a least-cost circulation. Each load has one arc, which earns its fallback cost.
 *
 * The core is the one pool whose trucks may carry several loads. Its network keeps its node and arc numbers, and its
 * trucks return from the end to the start. A pool of single loads joins in by closing a short cycle through the arcs
 * of its loads, which works when those arcs all leave the start, or all enter the end.
 */
export interface FlowLayout {
  readonly nodeCount: number;
  readonly end: number;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  /** By load; `NO_ARC` if no truck can take it. */
  readonly loadArc: Int32Array;
  /** By fleet; `NO_ARC` if it has no trucks. */
  readonly fleetArc: Int32Array;
  /** For each pool with trucks, the arc of the circulation that stands for each arc of its network. */
  readonly poolArcs: ReadonlyMap<number, Int32Array>;
}

const AT_START = 1;
const AT_END = 2;

/** For each load, the sides from which its arc can be reached. Undefined if a load lies on two arcs of the core. */
function reachableSides(core: RouteNetwork | undefined, loadCount: number): Uint8Array | undefined {
  const sides = new Uint8Array(loadCount).fill(AT_START | AT_END);
  if (!core) return sides;
  const isOnCore = new Uint8Array(loadCount);
  for (let arc = 0; arc < core.load.length; arc++) {
    const load = core.load[arc]!;
    if (load === NO_LOAD) continue;
    if (isOnCore[load]!++) return undefined;
    sides[load] = (arc < core.firstArc[START + 1]! ? AT_START : 0) | (core.head[arc] === lastNode(core) ? AT_END : 0);
  }
  return sides;
}

/** A side for each pool of single loads, the same for pools that share a load. Undefined if there is none. */
function chooseSides(networks: readonly RouteNetwork[], sidesOfLoad: Uint8Array): number[] | undefined {
  const sides = networks.map(() => AT_START | AT_END);
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    for (const [at, { load: loads }] of networks.entries()) {
      const side = loads.reduce((common, load) => common & sidesOfLoad[load]!, AT_START | AT_END);
      if (side === 0) return undefined;
      if (side === sides[at]) continue;
      sides[at] = side;
      isSettled = false;
      for (const load of loads) sidesOfLoad[load] = side;
    }
  }
  return sides.map((side) => (side & AT_START ? AT_START : AT_END));
}

/** The circulation for these pools, or undefined if they need an integer program. */
export function flowLayout(cluster: Cluster, pools: readonly number[]): FlowLayout | undefined {
  const singles = pools.filter((pool) => carriesSingleLoads(cluster.pools[pool]!));
  const [corePool, secondCore] = pools.filter((pool) => !carriesSingleLoads(cluster.pools[pool]!));
  if (secondCore !== undefined) return undefined;
  const core = corePool === undefined ? undefined : cluster.pools[corePool]!;
  const sidesOfLoad = reachableSides(core, cluster.copies.length);
  const singleNetworks = singles.map((pool) => cluster.pools[pool]!);
  const sides = sidesOfLoad && chooseSides(singleNetworks, sidesOfLoad);
  if (!sides) return undefined;

  const end = core ? lastNode(core) : 1;
  let nodeCount = end + 1;
  let arcCount = core?.head.length ?? 0;
  const room = singleNetworks.reduce((sum, { load }) => sum + 2 * load.length, arcCount + cluster.fleets.length);
  const tail = new Int32Array(room);
  const head = new Int32Array(room);
  const addArc = (from: number, to: number): number => {
    tail[arcCount] = from;
    head[arcCount] = to;
    return arcCount++;
  };
  const loadArc = new Int32Array(cluster.copies.length).fill(NO_ARC);
  const poolArcs = new Map<number, Int32Array>();
  const truckArcEnds = new Map<number, [from: number, to: number]>();

  if (core) {
    head.set(core.head);
    for (let node = START; node < end; node++) tail.fill(node, core.firstArc[node], core.firstArc[node + 1]);
    for (let arc = 0; arc < core.load.length; arc++) if (core.load[arc] !== NO_LOAD) loadArc[core.load[arc]!] = arc;
    poolArcs.set(
      corePool!,
      core.head.map((_, arc) => arc),
    );
    truckArcEnds.set(corePool!, [end, START]);
  }

  const loadNode = new Int32Array(cluster.copies.length);
  for (const [at, pool] of singles.entries()) {
    const isAtStart = sides[at] === AT_START;
    const poolNode = nodeCount++;
    const joinLoad = (load: number): number => {
      if (loadNode[load] === 0) {
        const node = nodeCount++;
        loadNode[load] = node;
        if (loadArc[load] !== NO_ARC) (isAtStart ? tail : head)[loadArc[load]!] = node;
        loadArc[load] = isAtStart ? addArc(START, node) : addArc(node, end);
      }
      return isAtStart ? addArc(loadNode[load]!, poolNode) : addArc(poolNode, loadNode[load]!);
    };
    poolArcs.set(pool, cluster.pools[pool]!.load.map(joinLoad));
    truckArcEnds.set(pool, isAtStart ? [poolNode, START] : [end, poolNode]);
  }

  const fleetArc = Int32Array.from(cluster.fleets, ({ pool, count }) =>
    count > 0 && truckArcEnds.has(pool) ? addArc(...truckArcEnds.get(pool)!) : NO_ARC,
  );
  return {
    nodeCount,
    end,
    tail: tail.subarray(0, arcCount),
    head: head.subarray(0, arcCount),
    loadArc,
    fleetArc,
    poolArcs,
  };
}
