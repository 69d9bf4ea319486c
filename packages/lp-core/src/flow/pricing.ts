import type { Network } from "./network.js";
import type { Potentials } from "./potentials.js";

/** From this many arcs a node, most arcs never matter, and keeping them in reserve pays. */
const DENSE = 24;
/** The most arcs, for each node, that one pass over the reserve activates. */
const DRAWN_PER_NODE = 3;
const SMALLEST_BLOCK = 12;
// Where arcs join nearby nodes, as on a grid or through time, short blocks follow a change as it spreads.
// Elsewhere long blocks find better pivots. Both figures come from timing synthetic networks.
const BANDED_BLOCK_SCALE = 0.35;
const SCATTERED_BLOCK_SCALE = 1.25;

/**
 * Chooses the move that enters the tree, by block search (Grigoriadis 1986, "An efficient implementation of the
 * network simplex method"): scan on from the last stop, and take the best move of the first block that has one.
 *
 * Each arc has a slot with its open move, so a scan reads memory in order. An arc that cannot enter costs `Infinity`
 * there. In a dense network only the first `#activeCount` slots are searched, and the rest refill them on need.
 */
export class Pricing {
  /** The reduced cost of the move last found. */
  reducedCost = 0;
  /** Slots read; the caller may reset it. */
  scanned = 0;
  readonly isDense: boolean;
  readonly isBanded: boolean;
  readonly #network: Network;
  readonly #slotOfArc: Int32Array;
  readonly #move: Int32Array;
  readonly #from: Int32Array;
  readonly #to: Int32Array;
  readonly #cost: Float64Array;
  readonly #blockScale: number;
  #activeCount = 0;
  #blockSize = 0;
  #cursor = 0;

  constructor(network: Network) {
    const { nodeCount, arcCount } = network;
    this.isDense = arcCount > DENSE * nodeCount;
    this.isBanded = isBanded(network);
    this.#blockScale = this.isBanded ? BANDED_BLOCK_SCALE : SCATTERED_BLOCK_SCALE;
    this.#network = network;
    this.#slotOfArc = new Int32Array(arcCount);
    this.#move = new Int32Array(arcCount);
    this.#from = new Int32Array(arcCount);
    this.#to = new Int32Array(arcCount);
    this.#cost = new Float64Array(arcCount);
  }

  /** The arrays that hold node numbers. */
  get nodeLists(): Int32Array[] {
    return [this.#from, this.#to];
  }

  /** Starts afresh, with every arc at its lower bound. */
  offerAllArcs(): void {
    const { nodeCount, arcCount, ends, cost, lower, capacity } = this.#network;
    const slotOfArc = this.#slotOfArc;
    const slotMove = this.#move;
    const from = this.#from;
    const to = this.#to;
    const slotCost = this.#cost;
    const { isDense } = this;
    // Arcs usually come grouped by node. Dealing them out lets one block see many nodes.
    const stride = isDense ? 1 : Math.max(3, arcCount / nodeCount) | 0;
    for (let arc = 0, slot = 0, round = 0; arc < arcCount; arc++, slot += stride) {
      if (slot >= arcCount) slot = ++round;
      slotOfArc[arc] = slot;
      slotMove[slot] = 2 * arc;
      from[slot] = ends[2 * arc]!;
      to[slot] = ends[2 * arc + 1]!;
      slotCost[slot] = capacity[arc]! > lower[arc]! ? cost[arc]! : Infinity;
    }
    this.#activeCount = isDense ? 0 : arcCount;
    this.#blockSize = Math.max(SMALLEST_BLOCK, Math.sqrt(isDense ? nodeCount : arcCount)) | 0;
    this.#cursor = 0;
  }

  offer(move: number): void {
    const network = this.#network;
    const slot = this.#slotOfArc[move >> 1]!;
    this.#move[slot] = move;
    this.#from[slot] = network.ends[move]!;
    this.#to[slot] = network.ends[move ^ 1]!;
    this.#cost[slot] = network.span(move >> 1) > 0 ? network.moveCost(move) : Infinity;
  }

  withdraw(arc: number): void {
    this.#cost[this.#slotOfArc[arc]!] = Infinity;
  }

  /** The dearer a pivot is, in slots that could be read in its time, the longer it pays to look for a good one. */
  tuneBlockSize(pivotWork: number): void {
    const target = this.#blockScale * Math.sqrt(Math.sqrt(this.#activeCount) * pivotWork);
    this.#blockSize = Math.max(SMALLEST_BLOCK, (this.#blockSize + target) / 2) | 0;
  }

  /** A move whose reduced cost is below `-tolerance`, or -1 if there is none. */
  find(potentials: Potentials, tolerance: number): number {
    do {
      const count = this.#activeCount;
      this.reducedCost = -tolerance;
      for (let left = count; left > 0; ) {
        const start = this.#cursor;
        const stop = Math.min(start + this.#blockSize, count);
        const slot = this.#scan(potentials, start, stop);
        this.#cursor = stop === count ? 0 : stop;
        if (slot >= 0) return this.#move[slot]!;
        left -= stop - start;
      }
    } while (this.#drawOnReserve(potentials, tolerance));
    return -1;
  }

  /** Activates the best move of each stretch of the reserve. Returns whether any saves cost. */
  #drawOnReserve(potentials: Potentials, tolerance: number): boolean {
    const { nodeCount, arcCount } = this.#network;
    const before = this.#activeCount;
    const stretch = Math.ceil(arcCount / (DRAWN_PER_NODE * nodeCount)) | 0;
    for (let start = before; start < arcCount; start += stretch) {
      this.reducedCost = -tolerance;
      const slot = this.#scan(potentials, start, Math.min(start + stretch, arcCount));
      if (slot < 0) continue;
      const move = this.#move[slot]!;
      const displaced = this.#move[this.#activeCount]!;
      const displacedCost = this.#cost[this.#activeCount]!;
      this.#slotOfArc[displaced >> 1] = slot;
      this.offer(displaced);
      this.#cost[slot] = displacedCost;
      this.#slotOfArc[move >> 1] = this.#activeCount++;
      this.offer(move);
    }
    return this.#activeCount > before;
  }

  /** The best slot of a range, if it beats `reducedCost`, which it then lowers; otherwise -1. */
  #scan(potentials: Potentials, start: number, stop: number): number {
    const from = this.#from;
    const to = this.#to;
    const cost = this.#cost;
    const value = potentials.value;
    let best = this.reducedCost;
    let bestSlot = -1;
    if (potentials.isGrouped) {
      const { group, offset } = potentials;
      for (let slot = start; slot < stop; slot++) {
        const tail = from[slot]!;
        const head = to[slot]!;
        const reduced = cost[slot]! + value[tail]! - value[head]! + (offset[group[tail]!]! - offset[group[head]!]!);
        if (reduced < best) {
          best = reduced;
          bestSlot = slot;
        }
      }
    } else {
      let slot = start;
      // Four at a time, to spread the engine's checks on each turn of a loop.
      for (; slot + 3 < stop; slot += 4) {
        const first = cost[slot]! + value[from[slot]!]! - value[to[slot]!]!;
        const second = cost[slot + 1]! + value[from[slot + 1]!]! - value[to[slot + 1]!]!;
        const third = cost[slot + 2]! + value[from[slot + 2]!]! - value[to[slot + 2]!]!;
        const fourth = cost[slot + 3]! + value[from[slot + 3]!]! - value[to[slot + 3]!]!;
        if (first < best) {
          best = first;
          bestSlot = slot;
        }
        if (second < best) {
          best = second;
          bestSlot = slot + 1;
        }
        if (third < best) {
          best = third;
          bestSlot = slot + 2;
        }
        if (fourth < best) {
          best = fourth;
          bestSlot = slot + 3;
        }
      }
      for (; slot < stop; slot++) {
        const reduced = cost[slot]! + value[from[slot]!]! - value[to[slot]!]!;
        if (reduced < best) {
          best = reduced;
          bestSlot = slot;
        }
      }
    }
    this.scanned += stop - start;
    this.reducedCost = best;
    return bestSlot;
  }
}

/** Whether nine arcs in ten join nodes whose numbers are close. */
function isBanded({ nodeCount, arcCount, ends }: Network): boolean {
  let near = 0;
  for (let arc = 0; arc < arcCount; arc++) if (8 * Math.abs(ends[2 * arc]! - ends[2 * arc + 1]!) < nodeCount) near++;
  return near > 0.9 * arcCount;
}
