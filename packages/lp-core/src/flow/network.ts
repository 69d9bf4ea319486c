import type { FlowProblem } from "./problem.js";

/**
 * The solver's own copy of a checked problem.
 *
 * A *move* is an arc with a direction: move `2 * arc` adds flow to the arc and move `2 * arc + 1` takes flow off it.
 * So `move >> 1` is the arc and `move ^ 1` the opposite move. A move runs from `ends[move]` to `ends[move ^ 1]`.
 */
export class Network {
  readonly nodeCount: number;
  readonly arcCount: number;
  readonly ends: Int32Array;
  readonly supply: Float64Array;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly capacity: Float64Array;
  readonly hasLowerBounds: boolean;
  /** The largest size of a cost, or -1 if it must be found anew. */
  #largestCost: number;

  constructor({ nodeCount, supply, tail, head, cost, capacity, lower }: FlowProblem) {
    const arcCount = tail.length;
    this.nodeCount = nodeCount;
    this.arcCount = arcCount;
    this.ends = new Int32Array(2 * arcCount);
    for (let arc = 0; arc < arcCount; arc++) {
      this.ends[2 * arc] = tail[arc]!;
      this.ends[2 * arc + 1] = head[arc]!;
    }
    this.supply = copyOf(supply, nodeCount, 0);
    this.cost = copyOf(cost, arcCount, 0);
    this.lower = copyOf(lower, arcCount, 0);
    this.capacity = copyOf(capacity, arcCount, Infinity);
    this.hasLowerBounds = lower !== undefined && largestSize(this.lower) > 0;
    this.#largestCost = largestSize(this.cost);
  }

  get largestCost(): number {
    if (this.#largestCost < 0) this.#largestCost = largestSize(this.cost);
    return this.#largestCost;
  }

  /** Call after writing to `cost`. */
  noteNewCost(): void {
    this.#largestCost = -1;
  }

  withoutCosts(): Network {
    const { nodeCount, arcCount, ends, supply, lower, capacity } = this;
    const tail = ends.filter((_, move) => move % 2 === 0);
    const head = ends.filter((_, move) => move % 2 === 1);
    return new Network({ nodeCount, supply, tail, head, lower, capacity, cost: new Float64Array(arcCount) });
  }

  moveCost(move: number): number {
    return move & 1 ? -this.cost[move >> 1]! : this.cost[move >> 1]!;
  }

  /** How far the arc's flow may vary. */
  span(arc: number): number {
    return this.capacity[arc]! - this.lower[arc]!;
  }
}

function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) if (Math.abs(values[at]!) > largest) largest = Math.abs(values[at]!);
  return largest;
}

function copyOf(values: ArrayLike<number> | undefined, length: number, fallback: number): Float64Array {
  const copy = new Float64Array(length);
  if (values) copy.set(values);
  else if (fallback !== 0) copy.fill(fallback);
  return copy;
}
