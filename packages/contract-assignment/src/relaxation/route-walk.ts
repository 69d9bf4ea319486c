import { lastNode, NO_LOAD, type RouteNetwork, START } from "../route-network.js";

/** No arc's flow falls below about this many trucks, so that each can come back soon. */
export const LEAST_FLOW = 1e-8;
/** 2^14 nodes of 16 bytes stay in a core's own cache. */
const TILE_BITS = 14;

/** Shares that send about one truck over each arc, by spreading every arc's truck back to the start and on to the end. */
function evenShares(network: RouteNetwork, copies: Int32Array): Float32Array {
  const { firstArc, head, load } = network;
  const end = lastNode(network);
  const own = (arc: number): number => (load[arc] === NO_LOAD ? 0.1 : copies[load[arc]!]!);
  const arcsIn = new Int32Array(end + 1);
  for (let arc = 0; arc < head.length; arc++) arcsIn[head[arc]!]!++;
  const share = new Float32Array(head.length);
  const neededPerArcIn = new Float32Array(end + 1);
  for (let node = end - 1; node >= START; node--) {
    let needed = 0;
    for (let arc = firstArc[node]!; arc < firstArc[node + 1]!; arc++)
      needed += share[arc] = own(arc) + neededPerArcIn[head[arc]!]!;
    neededPerArcIn[node] = needed / arcsIn[node]!;
  }
  const arrived = new Float32Array(end + 1);
  for (let node = START; node < end; node++) {
    const passedOn = arrived[node]! / (firstArc[node + 1]! - firstArc[node]!);
    let leaving = arrived[node]!;
    for (let arc = firstArc[node]!; arc < firstArc[node + 1]!; arc++) leaving += share[arc]!;
    for (let arc = firstArc[node]!; arc < firstArc[node + 1]!; arc++) {
      arrived[head[arc]!]! += own(arc) + passedOn;
      share[arc] = (share[arc]! + passedOn) / leaving;
    }
  }
  return share;
}

/**
 * A place for each arc such that it comes after all the arcs into its tail. Within a run of nodes that have no arcs
 * among them, arcs are grouped by the tile of their head. A pass then stays in cache however wide the network is.
 */
function tiledOrder(network: RouteNetwork): Int32Array {
  const { firstArc, head } = network;
  const end = lastNode(network);
  const place = new Int32Array(head.length);
  const nextInTile = new Int32Array((end >> TILE_BITS) + 2);
  for (let from = START, until = START; from < end; from = until) {
    for (let lowestHead = end; until < lowestHead; until++) {
      for (let arc = firstArc[until]!; arc < firstArc[until + 1]!; arc++) lowestHead = Math.min(lowestHead, head[arc]!);
    }
    nextInTile.fill(0);
    nextInTile[0] = firstArc[from]!;
    for (let arc = firstArc[from]!; arc < firstArc[until]!; arc++) nextInTile[(head[arc]! >> TILE_BITS) + 1]!++;
    for (let tile = 1; tile < nextInTile.length; tile++) nextInTile[tile]! += nextInTile[tile - 1]!;
    for (let arc = firstArc[from]!; arc < firstArc[until]!; arc++) place[arc] = nextInTile[head[arc]! >> TILE_BITS]!++;
  }
  return place;
}

/**
 * A pool's trucks as a random walk on its network: an arc's share is the chance of taking it from its tail.
 * Multiplying the weight of every route by the weights of its loads takes one backward and one forward pass.
 */
export class RouteWalk {
  /** Layout: 2 × tail, 2 × head, load for each arc. */
  readonly #arcs: Int32Array;
  /** Single precision is enough, since flows are worked out from the shares as they are stored. */
  readonly #share: Float32Array;
  /** At 2 × node, the weight of the ways from it to the end; next to it, the trucks that reach it per unit of that. */
  readonly #nodes: Float64Array;

  constructor(network: RouteNetwork, copies: Int32Array) {
    const { firstArc, head, load } = network;
    const place = tiledOrder(network);
    const share = evenShares(network, copies);
    this.#arcs = new Int32Array(3 * head.length);
    this.#share = new Float32Array(head.length);
    this.#nodes = new Float64Array(2 * (lastNode(network) + 1));
    for (let node = START, arc = 0; arc < head.length; arc++) {
      while (arc === firstArc[node + 1]) node++;
      const at = place[arc]!;
      this.#arcs[3 * at] = 2 * node;
      this.#arcs[3 * at + 1] = 2 * head[arc]!;
      this.#arcs[3 * at + 2] = load[arc]!;
      this.#share[at] = share[arc]!;
    }
  }

  /** The mean weight of the routes in use. It changes no share, so it can be asked again with other weights. */
  weigh(loadWeight: Float64Array): number {
    const arcs = this.#arcs;
    const share = this.#share;
    const nodes = this.#nodes.fill(0);
    nodes[nodes.length - 2] = 1;
    for (let arc = share.length - 1; arc >= 0; arc--) {
      const load = arcs[3 * arc + 2]!;
      nodes[arcs[3 * arc]!]! += share[arc]! * nodes[arcs[3 * arc + 1]!]! * (load === NO_LOAD ? 1 : loadWeight[load]!);
    }
    return nodes[START]!;
  }

  /** Takes on the weights last weighed, adds the trucks' loads to `cover`, and returns what those are worth. */
  send(trucks: number, loadWeight: Float64Array, loadPrice: Float64Array, cover: Float64Array): number {
    const arcs = this.#arcs;
    const share = this.#share;
    const nodes = this.#nodes;
    nodes[START + 1] = trucks / nodes[START]!;
    let worth = 0;
    for (let arc = 0; arc < share.length; arc++) {
      const tail = arcs[3 * arc]!;
      const head = arcs[3 * arc + 1]!;
      const load = arcs[3 * arc + 2]!;
      const weight = load === NO_LOAD ? share[arc]! : share[arc]! * loadWeight[load]!;
      const arriving = nodes[tail + 1]! * weight;
      nodes[head + 1]! += arriving;
      if (load !== NO_LOAD) {
        cover[load]! += arriving * nodes[head]!;
        worth += arriving * nodes[head]! * loadPrice[load]!;
      }
      const trucksAtTail = nodes[tail]! * nodes[tail + 1]!;
      share[arc] = (weight * nodes[head]!) / nodes[tail]! + LEAST_FLOW / (1 + trucksAtTail);
    }
    return worth;
  }
}
