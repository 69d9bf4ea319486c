import type { Basis } from "./basis.js";
import type { Network } from "./network.js";
import type { Potentials } from "./potentials.js";

/**
 * Numbers the nodes in the tree's depth-first order for a while, so that a subtree lies together in memory.
 * Shifting potentials, which is most of a large solve, then no longer waits on the cache. The pivots stay the same.
 * Both methods need `tree.order`, and leave the potentials to be refreshed. Supplies keep their own numbering.
 */
export class Renumbering {
  readonly #network: Network;
  readonly #basis: Basis;
  readonly #potentials: Potentials;
  readonly #ownNumber: Int32Array;
  readonly #newNumber: Int32Array;
  readonly #scratch: Float64Array;
  #isInForce = false;

  constructor(network: Network, basis: Basis, potentials: Potentials) {
    this.#network = network;
    this.#basis = basis;
    this.#potentials = potentials;
    this.#ownNumber = Int32Array.from({ length: network.nodeCount + 1 }, (_, node) => node);
    this.#newNumber = this.#ownNumber.slice();
    this.#scratch = new Float64Array(network.nodeCount + 1);
  }

  followTree(): void {
    const { order } = this.#basis.tree;
    for (let at = 0; at < order.length; at++) this.#newNumber[order[at]!] = at;
    this.#apply();
    this.#isInForce = true;
  }

  /** Returns whether there was anything to undo. */
  undo(): boolean {
    if (!this.#isInForce) return false;
    this.#newNumber.set(this.#ownNumber);
    this.#apply();
    this.#isInForce = false;
    return true;
  }

  #apply(): void {
    const { tree, pricing } = this.#basis;
    const newNumber = this.#newNumber;
    const scratch = this.#scratch;
    const { parent, next, previous, last, order, upMove, upCost, upRoom, downRoom, root } = tree;
    for (const nodes of [
      parent.subarray(0, root),
      next,
      previous,
      last,
      order,
      this.#network.ends,
      ...pricing.nodeLists,
    ]) {
      rename(nodes, newNumber);
    }
    for (const byNode of [parent, next, previous, last, upMove, upCost, upRoom, downRoom, this.#ownNumber]) {
      scratch.set(byNode);
      for (let node = 0; node < root; node++) byNode[newNumber[node]!] = scratch[node]!;
    }
    this.#potentials.renumberHubs(newNumber);
  }
}

function rename(nodes: Int32Array, newNumber: Int32Array): void {
  for (let at = 0; at < nodes.length; at++) nodes[at] = newNumber[nodes[at]!]!;
}
