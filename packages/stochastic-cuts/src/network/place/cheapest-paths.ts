import FlatQueue from "flatqueue";
import { moneyUnitOf, NONE } from "../graph.js";
import type { Placing } from "./placing.js";

export interface Path {
  readonly arcs: readonly number[];
  readonly cost: number;
}

/** The start of a path, by its last arc. */
interface Prefix {
  readonly arc: number;
  readonly before: Prefix | undefined;
  readonly cost: number;
  /** A path that costs more than this could turn off somewhere onto a cheaper way that has no limit. */
  readonly ceiling: number;
}

/** The second stage's paths to an end, under some costs of its arcs. */
export class CheapestPaths {
  readonly #placing: Placing;
  readonly #costs: Float64Array;
  readonly #unit: number;
  /** By node, the least cost to an end; and the same, with its first arc, over arcs without a limit. */
  readonly #least: Float64Array;
  readonly #leastFree: Float64Array;
  readonly #freeArc: Int32Array;

  constructor(placing: Placing, costs: Float64Array) {
    const { order, leaving, head, chances } = placing;
    this.#placing = placing;
    this.#costs = costs;
    this.#unit = moneyUnitOf(costs);
    this.#least = Float64Array.from(leaving, (arcs) => (arcs.length > 0 ? Infinity : 0));
    this.#leastFree = this.#least.slice();
    this.#freeArc = new Int32Array(leaving.length).fill(NONE);
    for (const node of order.toReversed()) {
      for (const arc of leaving[node]!) {
        this.#least[node] = Math.min(this.#least[node]!, costs[arc]! + this.#least[head[arc]!]!);
        const free = chances[arc] ? Infinity : costs[arc]! + this.#leastFree[head[arc]!]!;
        if (free < this.#leastFree[node]!) [this.#leastFree[node], this.#freeArc[node]] = [free, arc];
      }
    }
  }

  costOf(arcs: readonly number[]): number {
    return arcs.reduce((cost, arc) => cost + this.#costs[arc]!, 0);
  }

  /** The cheapest that has no limit. */
  freeFrom(origin: number): Path {
    const arcs: number[] = [];
    for (let arc = this.#freeArc[origin]!; arc !== NONE; arc = this.#freeArc[this.#placing.head[arc]!]!) arcs.push(arc);
    return { arcs, cost: this.costOf(arcs) };
  }

  /** Cheapest first, and without those that no unit would ever take. The last has no limit. */
  *from(origin: number): Generator<Path> {
    const { leaving, head } = this.#placing;
    const queue = new FlatQueue<Prefix>();
    const extend = (node: number, before: Prefix | undefined): void => {
      const [spent, ceiling] = [before?.cost ?? 0, before?.ceiling ?? Infinity];
      const own = Math.min(ceiling, spent + this.#leastFree[node]!);
      const rounding = 1e-11 * (this.#unit + Math.abs(spent) + Math.abs(this.#least[node]!));
      for (const arc of leaving[node]!) {
        const cost = spent + this.#costs[arc]!;
        const whole = cost + this.#least[head[arc]!]!;
        // Of paths that tie with the free one, that alone is kept.
        if (whole < own - rounding || (arc === this.#freeArc[node] && whole <= own + rounding))
          queue.push({ arc, before, cost, ceiling: own }, whole);
      }
    };
    extend(origin, undefined);
    for (let prefix = queue.pop(); prefix; prefix = queue.pop()) {
      const node = head[prefix.arc]!;
      if (leaving[node]!.length > 0) {
        extend(node, prefix);
        continue;
      }
      const arcs: number[] = [];
      for (let step: Prefix | undefined = prefix; step; step = step.before) arcs.push(step.arc);
      yield { arcs: arcs.reverse(), cost: prefix.cost };
    }
  }
}
