import type { Basis } from "./basis.js";
import type { Network } from "./network.js";
import { NodeHeap } from "./node-heap.js";
import { ARTIFICIAL } from "./spanning-tree.js";

const SETTLED = -1;

/**
 * Gives a cleared basis a forest of cheapest paths, over arcs of cost 0 or more, to the nodes with a demand.
 * Dijkstra's method finds at once what would take the simplex method many degenerate pivots.
 */
export class StartingTree {
  readonly #network: Network;
  readonly #basis: Basis;
  readonly #heap: NodeHeap;
  readonly #distance: Float64Array;
  /** The arcs into a node form a list: `#firstArcIn[node]`, then `#nextArcIn[arc]` until -1. */
  readonly #firstArcIn: Int32Array;
  readonly #nextArcIn: Int32Array;
  #settledCount = 0;

  constructor(network: Network, basis: Basis) {
    const { nodeCount, arcCount, ends } = network;
    this.#network = network;
    this.#basis = basis;
    this.#heap = new NodeHeap(nodeCount);
    this.#distance = new Float64Array(nodeCount);
    this.#firstArcIn = new Int32Array(nodeCount).fill(-1);
    this.#nextArcIn = new Int32Array(arcCount);
    for (let arc = 0; arc < arcCount; arc++) {
      this.#nextArcIn[arc] = this.#firstArcIn[ends[2 * arc + 1]!]!;
      this.#firstArcIn[ends[2 * arc + 1]!] = arc;
    }
  }

  /** With `everywhere`, the nodes that reach no demand are joined into trees too, as along a chain of times. */
  grow(everywhere: boolean): void {
    const { nodeCount, supply } = this.#network;
    const distance = this.#distance.fill(Infinity);
    this.#settledCount = 0;
    for (let node = 0; node < nodeCount; node++) if (supply[node]! < 0) this.#plant(node);
    this.#spread();
    for (let node = nodeCount - 1; node >= 0; node--) {
      if (distance[node] === SETTLED) continue;
      if (everywhere) {
        this.#plant(node);
        this.#spread();
      } else {
        this.#basis.tree.order[this.#settledCount++] = node;
      }
    }
  }

  #plant(node: number): void {
    this.#distance[node] = 0;
    this.#heap.offer(node, 0);
  }

  #spread(): void {
    const { ends, cost, lower, capacity } = this.#network;
    const { parent, upMove, order } = this.#basis.tree;
    const heap = this.#heap;
    const distance = this.#distance;
    const nextArcIn = this.#nextArcIn;
    while (heap.size > 0) {
      const node = heap.take();
      const reached = distance[node]!;
      distance[node] = SETTLED;
      order[this.#settledCount++] = node;
      if (upMove[node] !== ARTIFICIAL) this.#basis.enter(upMove[node]! >> 1);
      for (let arc = this.#firstArcIn[node]!; arc >= 0; arc = nextArcIn[arc]!) {
        const tail = ends[2 * arc]!;
        const through = reached + cost[arc]!;
        if (through >= distance[tail]! || through < reached || capacity[arc] === lower[arc]) continue;
        distance[tail] = through;
        parent[tail] = node;
        upMove[tail] = 2 * arc;
        heap.offer(tail, through);
      }
    }
  }
}
