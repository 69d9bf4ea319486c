import type { Network } from "./network.js";
import { Pricing } from "./pricing.js";
import { ARTIFICIAL, SpanningTree } from "./spanning-tree.js";

// An arc outside the tree has the one move `2 * arc + state` open.
const AT_LOWER = 0;
const AT_CAPACITY = 1;
const IN_TREE = 2;

/**
 * With fractional data, an amount is taken for rounding error if it is below this share of the total size of the
 * supplies and the flows at bounds, for each of them. Adding up equal amounts such as 0.1 errs by about that much.
 */
const ERROR_PER_TERM = 2 ** -55;
const LEAST_TERMS = 64;

/**
 * A spanning tree, the bound at which each other arc rests, and the flow that follows from the two.
 * Where real arcs cannot balance a subtree, its top hangs from the root by an artificial arc. That arc is free if it
 * carries a surplus to the root, and has a penalty as its cost if it fills a shortfall.
 */
export class Basis {
  readonly tree: SpanningTree;
  readonly pricing: Pricing;
  /** Valid after `computeFlow`. */
  readonly flow: Float64Array;
  /** How many artificial arcs fill a shortfall. The flow is feasible when none does. */
  shortNodes = 0;
  /** The sum of the supplies, or 0 if that is within rounding error of 0. Valid after `fit`. */
  imbalance = 0;
  readonly #network: Network;
  readonly #state: Uint8Array;
  readonly #excess: Float64Array;
  /** The first `#loadedCount` are, in order, the arcs that may carry flow. All others have a `flow` of 0. */
  readonly #loaded: Int32Array;
  #loadedCount = 0;
  #tolerance = 0;
  #isClear = false;

  constructor(network: Network) {
    this.#network = network;
    this.tree = new SpanningTree(network.nodeCount);
    this.pricing = new Pricing(network);
    // Writing to it now has the system map its memory here, with the other arrays.
    this.flow = new Float64Array(network.arcCount).fill(0);
    this.#state = new Uint8Array(network.arcCount);
    this.#loaded = new Int32Array(network.arcCount);
    this.#excess = new Float64Array(network.nodeCount + 1);
    this.clear();
  }

  /** Whether nothing but `review` has happened since the last `clear`, as in a new basis. */
  get isClear(): boolean {
    return this.#isClear;
  }

  /** Puts every arc at its lower bound and hangs every node from the root. Call `fit` next. */
  clear(): void {
    if (this.#isClear) return;
    this.#isClear = true;
    this.#state.fill(AT_LOWER);
    this.tree.clear();
    this.pricing.offerAllArcs();
  }

  /** Takes note of a new cost or capacity. Call `fit` after the last. */
  review(arc: number): void {
    const state = this.#state[arc]!;
    if (state === IN_TREE) return;
    const span = this.#network.span(arc);
    this.rest(2 * arc + (span > 0 && span < Infinity ? state : AT_LOWER));
  }

  /** Leaves an arc outside the tree, at the bound from which `openMove` leads away. */
  rest(openMove: number): void {
    this.#state[openMove >> 1] = openMove & 1;
    this.pricing.offer(openMove);
  }

  enter(arc: number): void {
    this.#state[arc] = IN_TREE;
    this.pricing.withdraw(arc);
  }

  /**
   * Fits the tree to the network's present data, from the leaves up. It cuts each arc that cannot carry what it must,
   * or that would be left with no room towards the root.
   */
  fit(penalty: number): void {
    const network = this.#network;
    const { parent, upMove, upCost, upRoom, downRoom, order, root } = this.tree;
    const excess = this.#computeExcess();
    const tolerance = this.#tolerance;
    this.#isClear = false;
    this.shortNodes = 0;
    for (let at = root - 1; at >= 0; at--) {
      const node = order[at]!;
      const move = upMove[node]!;
      let surplus = excess[node]!;
      if (move !== ARTIFICIAL) {
        const isReverse = (move & 1) === 1;
        const span = network.span(move >> 1);
        const wanted = isReverse ? -surplus : surplus;
        const carried = clamp(wanted, span, tolerance);
        const room = isReverse ? carried : span - carried;
        if (room > 0 && Math.abs(wanted - carried) <= tolerance) {
          upRoom[node] = room;
          downRoom[node] = isReverse ? span - carried : carried;
          upCost[node] = network.moveCost(move);
          excess[parent[node]!]! += surplus;
          continue;
        }
        const sent = isReverse ? -carried : carried;
        excess[parent[node]!]! += sent;
        surplus -= sent;
        this.rest((move & ~1) + (carried > 0 ? AT_CAPACITY : AT_LOWER));
        parent[node] = root;
        upMove[node] = ARTIFICIAL;
      }
      const isShort = surplus < -tolerance;
      upRoom[node] = isShort ? -surplus : Infinity;
      downRoom[node] = isShort ? Infinity : surplus > tolerance ? surplus : 0;
      upCost[node] = isShort ? -penalty : 0;
      if (isShort) this.shortNodes++;
    }
    this.tree.link();
  }

  /** Works the flow out from the supplies, so that it holds none of the pivots' rounding errors. Needs `tree.order`. */
  computeFlow(): void {
    const { lower, capacity } = this.#network;
    const { parent, upMove, order, root } = this.tree;
    const flow = this.flow;
    const excess = this.#computeExcess();
    for (let at = root - 1; at >= 0; at--) {
      const node = order[at]!;
      const move = upMove[node]!;
      if (move === ARTIFICIAL) continue;
      const arc = move >> 1;
      const span = capacity[arc]! - lower[arc]!;
      const carried = clamp(move & 1 ? -excess[node]! : excess[node]!, span, this.#tolerance);
      flow[arc] = carried === span ? capacity[arc]! : lower[arc]! + carried;
      excess[parent[node]!]! += excess[node]!;
    }
  }

  /** Valid after `computeFlow`. */
  totalCost(): number {
    const { cost } = this.#network;
    const { flow } = this;
    const loaded = this.#loaded;
    let total = 0;
    for (let at = 0; at < this.#loadedCount; at++) total += cost[loaded[at]!]! * flow[loaded[at]!]!;
    return total;
  }

  #listLoadedArcs(): void {
    const { arcCount, lower, hasLowerBounds } = this.#network;
    const state = this.#state;
    const loaded = this.#loaded;
    let count = 0;
    for (let arc = 0; arc < arcCount; arc++) {
      if (state[arc] !== AT_LOWER || (hasLowerBounds && lower[arc] !== 0)) loaded[count++] = arc;
    }
    this.#loadedCount = count;
  }

  /** What each node has left to send over the tree, with every arc's flow at a bound. */
  #computeExcess(): Float64Array {
    const { nodeCount, ends, supply, lower, capacity } = this.#network;
    const state = this.#state;
    const excess = this.#excess;
    const flow = this.flow;
    const loaded = this.#loaded;
    let volume = 0;
    let terms = LEAST_TERMS;
    let total = 0;
    let isWhole = true;
    excess.set(supply);
    flow.fill(0);
    this.#listLoadedArcs();
    for (let node = 0; node < nodeCount; node++) {
      const amount = supply[node]!;
      if (amount === 0) continue;
      volume += Math.abs(amount);
      terms++;
      total += amount;
      if (Math.floor(amount) !== amount) isWhole = false;
    }
    for (let at = 0; at < this.#loadedCount; at++) {
      const arc = loaded[at]!;
      const amount = state[arc] === AT_CAPACITY ? capacity[arc]! : lower[arc]!;
      flow[arc] = amount;
      excess[ends[2 * arc]!]! -= amount;
      excess[ends[2 * arc + 1]!]! += amount;
      volume += Math.abs(amount);
      terms++;
      if (Math.floor(amount) !== amount) isWhole = false;
    }
    this.#tolerance = isWhole && volume <= Number.MAX_SAFE_INTEGER ? 0 : volume * terms * ERROR_PER_TERM;
    this.imbalance = Math.abs(total) > this.#tolerance ? total : 0;
    return excess;
  }
}

/** Brings `amount` into the range from 0 to `span`, and onto an end that it all but reaches. */
function clamp(amount: number, span: number, tolerance: number): number {
  if (amount <= tolerance) return 0;
  return amount >= span - tolerance ? span : amount;
}
