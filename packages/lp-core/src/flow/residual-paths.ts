import type { Network } from "./network.js";
import { NodeHeap } from "./node-heap.js";

/** Cheapest paths along the moves that a flow leaves open, by Dijkstra's method on reduced costs. */
export class ResidualPaths {
  readonly #network: Network;
  /** The moves out of a node are `#moves[#firstMove[node]]` up to `#moves[#firstMove[node + 1]]`. */
  readonly #firstMove: Int32Array;
  readonly #moves: Int32Array;
  readonly #neighbour: Int32Array;
  readonly #heap: NodeHeap;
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
    this.#ready = new Int32Array(nodeCount);
    this.#distance = new Float64Array(nodeCount);
  }

  search(origin: number, inbound: boolean, flow: Float64Array, potential: Float64Array, out: Float64Array): void {
    const { cost, lower, capacity } = this.#network;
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
      if (reached < 0) continue;
      distance[node] = -1;
      for (let at = firstMove[node]!, stop = firstMove[node + 1]!; at < stop; at++) {
        const other = neighbour[at]!;
        if (distance[other]! <= reached) continue;
        const move = moves[at]! ^ flip;
        const arc = move >> 1;
        if (move & 1 ? flow[arc]! <= lower[arc]! : flow[arc]! >= capacity[arc]!) continue;
        const step = move & 1 ? -cost[arc]! : cost[arc]!;
        const through = reached + Math.max(0, step + sign * (potential[node]! - potential[other]!));
        if (through >= distance[other]!) continue;
        distance[other] = through;
        out[other] = out[node]! + step;
        if (through === reached) ready[readyCount++] = other;
        else heap.offer(other, through);
      }
    }
  }
}
