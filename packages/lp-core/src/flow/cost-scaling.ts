import { PriceUpdate } from "./price-update.js";
import type { ResidualGraph } from "./residual-graph.js";

/** Each round divides the slack by this. A power of 2 keeps divisions exact. */
const SLACK_DIVISOR = 8;
const LONGEST_PATH = 4;
const RELABELS_PER_NODE_BETWEEN_UPDATES = 2;
const WORK_PER_STEP = 8;

/**
 * Finds a nearly optimal flow by cost scaling (Goldberg 1997, "An efficient implementation of a scaling minimum-cost
 * flow algorithm"), pushing along short paths (Goldberg 2008, "The partial augment-relabel algorithm for the maximum
 * flow problem"). No move with room has a reduced cost below minus the *slack*, the papers' ε. Each round cuts the
 * slack and makes the flow feasible again. Unlike the papers, it ends at a slack of one rounded unit of cost.
 */
export class CostScaling {
  readonly graph: ResidualGraph;
  /** The effort so far, in slots read. */
  work = 0;
  readonly #priceUpdate: PriceUpdate;
  /** No earlier slot of the node has both room and a negative reduced cost. */
  readonly #current: Int32Array;
  readonly #path = new Int32Array(LONGEST_PATH);
  /** A ring of the nodes that may have a surplus, each at most once. */
  readonly #queue: Int32Array;
  readonly #isQueued: Uint8Array;
  #front = 0;
  #queued = 0;
  #slack = 1;
  #relabelsToUpdate = 0;

  constructor(graph: ResidualGraph) {
    this.graph = graph;
    this.#priceUpdate = new PriceUpdate(graph);
    this.#current = new Int32Array(graph.nodeCount);
    this.#queue = new Int32Array(graph.nodeCount);
    this.#isQueued = new Uint8Array(graph.nodeCount);
    while (this.#slack * SLACK_DIVISOR < graph.largestCost) this.#slack *= SLACK_DIVISOR;
    this.#startRound();
  }

  /** Goes on for about `work` more. */
  advance(work: number): "running" | "done" | "infeasible" {
    const { nodeCount, first, to, excess } = this.graph;
    for (const limit = this.work + work; this.work < limit; ) {
      if (this.#queued === 0) {
        if (this.#slack === 1) return "done";
        this.#slack /= SLACK_DIVISOR;
        this.#startRound();
      } else if (this.#relabelsToUpdate <= 0) {
        if (!this.#priceUpdate.run(this.#slack)) return "infeasible";
        this.#current.set(first.subarray(0, nodeCount));
        this.#relabelsToUpdate = RELABELS_PER_NODE_BETWEEN_UPDATES * nodeCount;
        this.work += to.length + WORK_PER_STEP * nodeCount;
      } else {
        const node = this.#queue[this.#front]!;
        if (excess[node]! > 0) {
          this.#pushAlongPath(node, this.#findPath(node));
        } else {
          this.#isQueued[node] = 0;
          this.#queued--;
          if (++this.#front === nodeCount) this.#front = 0;
        }
      }
    }
    return "running";
  }

  /** Fills every move of negative reduced cost. */
  #startRound(): void {
    const { nodeCount, first, to, costOut, room, price, excess } = this.graph;
    for (let node = 0; node < nodeCount; node++) {
      for (let slot = first[node]!; slot < first[node + 1]!; slot++) {
        if (costOut[slot]! + price[node]! < price[to[slot]!]!) this.graph.push(node, slot, room[slot]!);
      }
    }
    for (let node = 0; node < nodeCount; node++) if (excess[node]! > 0) this.#enqueue(node);
    this.#relabelsToUpdate = 0;
    this.work += to.length;
  }

  /**
   * Follows moves of negative reduced cost into `#path`, and returns how many. At a dead end it lowers the node's price
   * (a *relabel*) and steps back.
   */
  #findPath(start: number): number {
    const { first, to, cost, costOut, price, excess } = this.graph;
    const current = this.#current;
    const path = this.#path;
    let length = 0;
    let tip = start;
    let work = 0;
    while (length < LONGEST_PATH && excess[tip]! >= 0) {
      const ownPrice = price[tip]!;
      const resume = current[tip]!;
      const stop = first[tip + 1]!;
      let highest = -Infinity;
      let slot = resume;
      for (; slot < stop; slot++) {
        const worth = price[to[slot]!]! - costOut[slot]!;
        if (worth > ownPrice) break;
        if (worth > highest) highest = worth;
      }
      work += slot - resume + WORK_PER_STEP;
      if (slot < stop) {
        current[tip] = slot;
        path[length++] = slot;
        tip = to[slot]!;
        continue;
      }
      for (slot = first[tip]!; slot < resume; slot++) {
        const worth = price[to[slot]!]! - costOut[slot]!;
        if (worth > highest) highest = worth;
      }
      work += resume - first[tip]!;
      current[tip] = first[tip]!;
      this.#relabelsToUpdate--;
      if (length === 0) {
        if (highest === -Infinity) this.#relabelsToUpdate = 0;
        else price[tip] = highest - this.#slack;
        break;
      }
      const before = --length === 0 ? start : to[path[length - 1]!]!;
      price[tip] = Math.max(highest, price[before]! + cost[path[length]!]!) - this.#slack;
      tip = before;
    }
    this.work += work;
    return length;
  }

  #pushAlongPath(start: number, length: number): void {
    const { to, room, excess } = this.graph;
    let node = start;
    for (let step = 0; step < length; step++) {
      const slot = this.#path[step]!;
      this.graph.push(node, slot, Math.min(room[slot]!, excess[node]!));
      if (excess[node]! > 0) this.#enqueue(node);
      node = to[slot]!;
    }
    if (excess[node]! > 0) this.#enqueue(node);
  }

  #enqueue(node: number): void {
    if (this.#isQueued[node]) return;
    this.#isQueued[node] = 1;
    this.#queue[(this.#front + this.#queued++) % this.#queue.length] = node;
  }
}
