import type { Network } from "./network.js";
import type { SpanningTree } from "./spanning-tree.js";

const MOST_HUBS = 64;
const LEAST_HUB_DEGREE = 100;

/**
 * Node potentials that give every tree arc a reduced cost of 0.
 *
 * A pivot shifts the potentials of one subtree. Where a hub, such as the source of all loads, holds much of the tree,
 * that makes the whole solve quadratic. So they can be *grouped*: each node belongs to the nearest hub at or above it
 * (group 0 if none), its potential is `value[node] + offset[group[node]]`, and a hub moves by its offset alone.
 */
export class Potentials {
  /** The potentials themselves, unless they are grouped and there has been a pivot since `refresh`. */
  readonly value: Float64Array;
  readonly group: Uint8Array;
  readonly offset: Float64Array;
  /** Grouping slows pricing, so it is off until it would pay. Call `refresh` after changing this. */
  isGrouped = false;
  /** Nodes shifted in subtrees large enough to be a hub's: what grouping might save. The caller may reset it. */
  hubWork = 0;
  /** The largest size of a potential at the last `refresh`. */
  largest = 0;
  readonly #tree: SpanningTree;
  readonly #roundoff: Float64Array;
  /** Group `g` is that of `#hubs[g - 1]`. */
  #hubs: readonly number[];
  readonly #isHub: Uint8Array;
  readonly #isPlaced: Uint8Array;
  readonly #stem: Int32Array;

  constructor(network: Network, tree: SpanningTree) {
    const size = tree.root + 1;
    this.#tree = tree;
    this.#hubs = findHubs(network);
    this.value = new Float64Array(size);
    this.#roundoff = new Float64Array(size);
    this.group = new Uint8Array(size);
    this.#isHub = new Uint8Array(size);
    this.#markHubs();
    this.offset = new Float64Array(this.#hubs.length + 1);
    this.#isPlaced = new Uint8Array(this.#hubs.length + 1).fill(1);
    this.#stem = new Int32Array(this.hasHubs ? size : 0);
  }

  get hasHubs(): boolean {
    return this.#hubs.length > 0;
  }

  at(node: number): number {
    return this.value[node]! + this.offset[this.group[node]!]!;
  }

  renumberHubs(newNumber: Int32Array): void {
    for (const hub of this.#hubs) this.#isHub[hub] = 0;
    this.#hubs = this.#hubs.map((hub) => newNumber[hub]!);
    this.#markHubs();
  }

  #markHubs(): void {
    for (const [at, hub] of this.#hubs.entries()) {
      this.#isHub[hub] = 1;
      this.group[hub] = at + 1;
    }
  }

  /** Computes them anew by compensated sums, so each is right to its last bit at any depth. Needs `tree.order`. */
  refresh(): void {
    const { parent, upCost, order, root } = this.#tree;
    const value = this.value;
    const roundoff = this.#roundoff;
    let largest = 0;
    this.offset.fill(0);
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
      if (this.isGrouped && !this.#isHub[node]) this.group[node] = this.group[above]!;
      roundoff[node] = lost - (rounded - sum);
      if (Math.abs(rounded) > largest) largest = Math.abs(rounded);
    }
    this.largest = largest;
  }

  /** Follows a regraft. Returns the number of nodes visited. */
  update(oldTop: number, newTop: number): number {
    if (this.isGrouped) return this.#shiftAroundHubs(oldTop, newTop);
    const count = this.#shiftSubtree(newTop);
    if (8 * count * this.#hubs.length > this.#tree.root) this.hubWork += count;
    return count;
  }

  #shiftSubtree(top: number): number {
    const { parent, upCost, next, previous, last } = this.#tree;
    const value = this.value;
    const shift = value[parent[top]!]! - upCost[top]! - value[top]!;
    // From both ends at once, since the processor can wait for two links in the time of one.
    let front = top;
    let back = last[top]!;
    let count = 1;
    for (; front !== back; back = previous[back]!, count += 2) {
      value[front]! += shift;
      front = next[front]!;
      if (front === back) break;
      value[back]! += shift;
    }
    value[front]! += shift;
    return count;
  }

  /** Takes the stem from the top down. Each of its nodes heads a run of the ring that ends where the next one starts. */
  #shiftAroundHubs(oldTop: number, newTop: number): number {
    const { parent, upCost, next, last } = this.#tree;
    const { value, group } = this;
    const isHub = this.#isHub;
    const stem = this.#stem;
    let stemLength = 0;
    stem[0] = next[last[newTop]!]!;
    for (let node = oldTop; node !== parent[newTop]; node = parent[node]!) stem[++stemLength] = node;
    let count = 0;
    let metHub = false;
    for (let at = stemLength; at > 0; at--) {
      let node = stem[at]!;
      if (isHub[node]) {
        metHub = true;
        continue;
      }
      const stop = stem[at - 1]!;
      const shift = value[parent[node]!]! - upCost[node]! - value[node]!;
      const newGroup = group[parent[node]!]!;
      for (; node !== stop; node = next[node]!, count++) {
        if (isHub[node]) {
          metHub = true;
          node = last[node]!;
        } else {
          value[node]! += shift;
          group[node] = newGroup;
        }
      }
    }
    if (!metHub) return count;
    this.#isPlaced.fill(0, 1);
    for (let hubGroup = 1; hubGroup <= this.#hubs.length; hubGroup++) this.#place(hubGroup);
    return count + 2 * this.#hubs.length;
  }

  /** Renews a group's offset, after that of the group above it. */
  #place(group: number): number {
    if (!this.#isPlaced[group]) {
      const hub = this.#hubs[group - 1]!;
      const above = this.#tree.parent[hub]!;
      const gap = this.value[above]! - this.#tree.upCost[hub]! - this.value[hub]!;
      this.offset[group] = this.#place(this.group[above]!) + gap;
      this.#isPlaced[group] = 1;
    }
    return this.offset[group]!;
  }
}

function findHubs({ nodeCount, ends }: Network): number[] {
  const degree = new Int32Array(nodeCount);
  for (let move = 0; move < ends.length; move++) degree[ends[move]!]!++;
  const least = Math.max(LEAST_HUB_DEGREE, (20 * ends.length) / nodeCount);
  const hubs: number[] = [];
  for (let node = 0; node < nodeCount; node++) if (degree[node]! >= least) hubs.push(node);
  return hubs.sort((one, other) => degree[other]! - degree[one]!).slice(0, MOST_HUBS);
}
