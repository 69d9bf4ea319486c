import type { SpanningTree } from "./spanning-tree.js";

/** Node potentials that give every tree arc a reduced cost of 0. */
export class Potentials {
  readonly value: Float64Array;
  /** The largest size of a potential at the last `refresh`. */
  largest = 0;
  readonly #tree: SpanningTree;
  readonly #roundoff: Float64Array;

  constructor(tree: SpanningTree) {
    this.#tree = tree;
    this.value = new Float64Array(tree.root + 1);
    this.#roundoff = new Float64Array(tree.root + 1);
  }

  /** Computes them anew, each to its last bit however deep the tree is. Needs `tree.order`. */
  refresh(): void {
    const { parent, upCost, order, root } = this.#tree;
    const value = this.value;
    const roundoff = this.#roundoff;
    let largest = 0;
    value[root] = 0;
    for (let at = 0; at < root; at++) {
      const node = order[at]!;
      const above = parent[node]!;
      const base = value[above]!;
      const step = -upCost[node]!;
      const sum = base + step;
      const stepTaken = sum - base;
      const lost = base - (sum - stepTaken) + (step - stepTaken) + roundoff[above]!;
      const rounded = sum + lost;
      value[node] = rounded;
      roundoff[node] = lost - (rounded - sum);
      if (Math.abs(rounded) > largest) largest = Math.abs(rounded);
    }
    this.largest = largest;
  }

  /** Follows a regraft that gave `top` a new parent. Returns the number of nodes visited. */
  update(top: number): number {
    const { parent, upCost, next, last, size, root } = this.#tree;
    const value = this.value;
    let shift = value[parent[top]!]! - upCost[top]! - value[top]!;
    let count = size[top]!;
    let node = top;
    if (2 * count > root) {
      // Only differences matter, so the smaller side moves.
      shift = -shift;
      count = root + 1 - count;
      node = next[last[top]!]!;
    }
    for (let left = count; left > 0; left--) {
      value[node]! += shift;
      node = next[node]!;
    }
    return count;
  }
}
