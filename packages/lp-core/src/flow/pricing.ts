import type { Network } from "./network.js";
import type { Potentials } from "./potentials.js";

/** Block search (Grigoriadis 1986): scans on from where it stopped, and takes the best move of the first block that has one. */
export class Pricing {
  /** The reduced cost of the move last found. */
  reducedCost = 0;
  /** Arcs scanned so far. */
  scanned = 0;
  readonly #network: Network;
  readonly #slotOfArc: Int32Array;
  readonly #move: Int32Array;
  readonly #from: Int32Array;
  readonly #to: Int32Array;
  readonly #cost: Float64Array;
  readonly #blockSize: number;
  #cursor = 0;

  constructor(network: Network) {
    const { arcCount, nodeCount } = network;
    this.#network = network;
    this.#slotOfArc = new Int32Array(arcCount);
    this.#move = new Int32Array(arcCount);
    this.#from = new Int32Array(arcCount);
    this.#to = new Int32Array(arcCount);
    this.#cost = new Float64Array(arcCount);
    this.#blockSize = Math.max(10, Math.ceil(Math.sqrt(arcCount)));
    const stride = Math.max(3, Math.floor(arcCount / Math.max(1, nodeCount)));
    let arc = 0;
    for (let first = 0; first < stride; first++) {
      for (let slot = first; slot < arcCount; slot += stride) this.#slotOfArc[arc++] = slot;
    }
  }

  rewind(): void {
    this.#cursor = 0;
  }

  offer(move: number, cost: number): void {
    const slot = this.#slotOfArc[move >> 1]!;
    this.#move[slot] = move;
    this.#from[slot] = this.#network.ends[move]!;
    this.#to[slot] = this.#network.ends[move ^ 1]!;
    this.#cost[slot] = cost;
  }

  withdraw(arc: number): void {
    this.#cost[this.#slotOfArc[arc]!] = Infinity;
  }

  /** A move whose reduced cost is below `-tolerance`, or -1 if there is none. */
  find(potentials: Potentials, tolerance: number): number {
    const from = this.#from;
    const to = this.#to;
    const cost = this.#cost;
    const value = potentials.value;
    const count = cost.length;
    let best = -tolerance;
    let bestSlot = -1;
    let slot = this.#cursor;
    let left = count;
    while (left > 0 && bestSlot < 0) {
      const stop = Math.min(slot + this.#blockSize, count);
      left -= stop - slot;
      for (; slot < stop; slot++) {
        const reduced = cost[slot]! + value[from[slot]!]! - value[to[slot]!]!;
        if (reduced < best) {
          best = reduced;
          bestSlot = slot;
        }
      }
      if (slot === count) slot = 0;
    }
    this.#cursor = slot;
    this.scanned += count - left;
    this.reducedCost = best;
    return bestSlot < 0 ? -1 : this.#move[bestSlot]!;
  }
}
