import type { ResidualGraph } from "./residual-graph.js";

const SETTLED = -Infinity;

/**
 * The global price update of cost scaling: lowers all prices at once, each by a whole number of slacks, so that every
 * surplus has a path of negative reduced costs to a shortfall. It is Dijkstra's method with a bucket for each distance.
 */
export class PriceUpdate {
  readonly #graph: ResidualGraph;
  readonly #distance: Float64Array;
  /** Each bucket is a ring of nodes. That of distance `d` passes through the extra entry `nodeCount + d`. */
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  /** Longer distances count as this one, which only lowers prices by less. */
  readonly #farthest: number;

  constructor(graph: ResidualGraph) {
    const { nodeCount } = graph;
    this.#graph = graph;
    this.#farthest = 2 * nodeCount;
    this.#distance = new Float64Array(nodeCount);
    this.#next = new Int32Array(nodeCount + this.#farthest + 1);
    this.#previous = new Int32Array(this.#next.length);
  }

  /** Returns false if some surplus can reach no shortfall, so that there is no feasible flow. */
  run(slack: number): boolean {
    const { nodeCount, excess, price } = this.#graph;
    const next = this.#next;
    const farthest = this.#farthest;
    const distance = this.#distance.fill(Infinity);
    let surpluses = 0;
    for (let entry = 0; entry < next.length; entry++) next[entry] = this.#previous[entry] = entry;
    for (let node = 0; node < nodeCount; node++) {
      if (excess[node]! < 0) this.#place(node, 0);
      else if (excess[node]! > 0) surpluses++;
    }
    let reached = 0;
    while (surpluses > 0) {
      const node = next[nodeCount + reached]!;
      if (node >= nodeCount) {
        if (++reached > farthest) return false;
        continue;
      }
      this.#unlink(node);
      distance[node] = SETTLED;
      if (excess[node]! > 0) surpluses--;
      this.#spreadFrom(node, reached, slack);
      price[node]! -= reached * slack;
    }
    for (let node = 0; node < nodeCount; node++) if (distance[node] !== SETTLED) price[node]! -= reached * slack;
    return true;
  }

  #spreadFrom(node: number, reached: number, slack: number): void {
    const { first, to, costIn, price } = this.#graph;
    const distance = this.#distance;
    const ownPrice = price[node]!;
    const perSlack = 1 / slack;
    for (let slot = first[node]!, stop = first[node + 1]!; slot < stop; slot++) {
      const other = to[slot]!;
      // Rounded down, this is the distance by way of `node`.
      const through = (costIn[slot]! + price[other]! - ownPrice) * perSlack + (reached + 1);
      if (through < distance[other]!) this.#place(other, through);
    }
  }

  #place(node: number, through: number): void {
    const distance = Math.min(through, this.#farthest) | 0;
    const next = this.#next;
    const previous = this.#previous;
    const bucket = this.#graph.nodeCount + distance;
    this.#unlink(node);
    this.#distance[node] = distance;
    next[node] = next[bucket]!;
    previous[next[bucket]!] = node;
    next[bucket] = node;
    previous[node] = bucket;
  }

  #unlink(node: number): void {
    this.#next[this.#previous[node]!] = this.#next[node]!;
    this.#previous[this.#next[node]!] = this.#previous[node]!;
  }
}
