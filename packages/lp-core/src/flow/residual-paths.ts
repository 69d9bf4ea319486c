import type { Network } from "./network.js";
import { NodeHeap } from "./node-heap.js";

const SETTLED = -1;

/** Cheapest paths along the moves that a flow leaves open, by Dijkstra's method on reduced costs. */
export class ResidualPaths {
  readonly #network: Network;
  /** The moves out of a node are `#moves[#firstMove[node]]` up to `#moves[#firstMove[node + 1]]`. */
  readonly #firstMove: Int32Array;
  readonly #moves: Int32Array;
  readonly #neighbour: Int32Array;
  readonly #heap: NodeHeap;
  readonly #isOpen: Uint8Array;
  /** Nodes as near as the last one settled. Most are, in a degenerate network, and they need no heap. */
  readonly #ready: Int32Array;
  readonly #distance: Float64Array;

  constructor(network: Network) {
    const { nodeCount, ends } = network;
    const firstMove = new Int32Array(nodeCount + 1);
    this.#moves = new Int32Array(ends.length);
    this.#neighbour = new Int32Array(ends.length);
    for (let move = 0; move < ends.length; move++) firstMove[ends[move]!]!++;
    for (let node = 0; node < nodeCount; node++) firstMove[node + 1]! += firstMove[node]!;
    for (let move = ends.length - 1; move >= 0; move--) {
      const at = --firstMove[ends[move]!]!;
      this.#moves[at] = move;
      this.#neighbour[at] = ends[move ^ 1]!;
    }
    this.#network = network;
    this.#firstMove = firstMove;
    this.#heap = new NodeHeap(nodeCount);
    this.#isOpen = new Uint8Array(ends.length);
    this.#ready = new Int32Array(nodeCount);
    this.#distance = new Float64Array(nodeCount);
  }

  /** Notes which moves `flow` leaves open. */
  load(flow: Float64Array): void {
    const { lower, capacity } = this.#network;
    const isOpen = this.#isOpen;
    for (let arc = 0; arc < flow.length; arc++) {
      isOpen[2 * arc] = +(flow[arc]! < capacity[arc]!);
      isOpen[2 * arc + 1] = +(flow[arc]! > lower[arc]!);
    }
  }

  /**
   * Writes the cost of the cheapest path from `origin` to each node, or to `origin` if `inbound`. `potential` must prove
   * the loaded flow optimal. Reduced costs only steer: `out` adds up true costs, so a free path comes out as exactly 0.
   */
  search(origin: number, inbound: boolean, potential: Float64Array, out: Float64Array): void {
    const { cost } = this.#network;
    const isOpen = this.#isOpen;
    const firstMove = this.#firstMove;
    const moves = this.#moves;
    const neighbour = this.#neighbour;
    const heap = this.#heap;
    const ready = this.#ready;
    const distance = this.#distance.fill(Infinity);
    const flip = inbound ? 1 : 0;
    const sign = inbound ? -1 : 1;
    out.fill(Infinity);
    out[origin] = 0;
    distance[origin] = 0;
    ready[0] = origin;
    let readyCount = 1;
    while (readyCount > 0 || heap.size > 0) {
      const node = readyCount > 0 ? ready[--readyCount]! : heap.take();
      const reached = distance[node]!;
      if (reached === SETTLED) continue;
      distance[node] = SETTLED;
      for (let at = firstMove[node]!, stop = firstMove[node + 1]!; at < stop; at++) {
        const other = neighbour[at]!;
        const move = moves[at]! ^ flip;
        if (!isOpen[move] || distance[other]! <= reached) continue;
        const step = move & 1 ? -cost[move >> 1]! : cost[move >> 1]!;
        const reduced = step + sign * (potential[node]! - potential[other]!);
        const through = reduced > 0 ? reached + reduced : reached;
        if (through >= distance[other]!) continue;
        distance[other] = through;
        out[other] = out[node]! + step;
        if (through === reached) ready[readyCount++] = other;
        else heap.offer(other, through);
      }
    }
  }
}
