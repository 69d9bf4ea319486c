import { NONE } from "../graph.js";
import type { Family, Routing } from "./routing.js";

/** A path for each scenario, which agree for as long as the scenarios cannot be told apart. */
export interface Compath {
  /** Pairs of a position among the family's arcs and a branch. */
  readonly steps: Int32Array;
  /** Those of its steps that have a limit. */
  readonly rows: Int32Array;
  /** Expected, for one unit, and without any prices. */
  readonly cost: number;
}

/** Finds cheapest compaths by one sweep back in time, in O(arcs × scenarios). */
export class CompathFinder {
  /** Terms that have been added up, over all searches. */
  operations = 0;
  readonly #routing: Routing;
  /** By state: the expected cost from there to the sink, times the branch's probability; and the arc that starts it. */
  readonly #cost: Float64Array;
  readonly #choice: Int32Array;
  readonly #stack: number[] = [];
  #family: Family | undefined;

  constructor(routing: Routing) {
    this.#routing = routing;
    this.#cost = new Float64Array(routing.firstState.at(-1)!);
    this.#choice = new Int32Array(this.#cost.length);
  }

  /** `prices` are by row, on top of the expected costs. An infinite one closes its row. With `source`, the sweep ends there. */
  search(family: Family, prices: Float64Array, source = NONE): void {
    const { tree, level, firstState, firstRow, head } = this.#routing;
    const { nodes, firstArc, arcs, costs, sink } = family;
    const [cost, choice] = [this.#cost, this.#choice];
    this.#family = family;
    cost.fill(0, firstState[sink], firstState[sink + 1]);
    for (let at = 1; at < nodes.length; at++) {
      const node = nodes[at]!;
      const first = firstState[node]!;
      const probabilities = tree.probabilities[level[node]!]!;
      cost.fill(Infinity, first, first + probabilities.length);
      for (let own = firstArc[at]!; own < firstArc[at + 1]!; own++) {
        const arc = arcs[own]!;
        const row = firstRow[arc]!;
        const unitCost = costs[own]!;
        const next = firstState[head[arc]!]!;
        const children = head[arc] === sink ? undefined : tree.children(level[node]!, level[head[arc]!]!);
        for (let branch = 0, child = 0; branch < probabilities.length; branch++) {
          let total = probabilities[branch]! * unitCost;
          if (row !== NONE) total += prices[row + branch]!;
          if (children) for (const end = children[branch + 1]!; child < end; child++) total += cost[next + child]!;
          if (total < cost[first + branch]!) {
            cost[first + branch] = total;
            choice[first + branch] = own;
          }
        }
        this.operations += probabilities.length + (children?.at(-1) ?? 0);
      }
      if (node === source) return;
    }
  }

  /** Of one unit from a source of the last search, with the prices. Infinite if some scenario has no open path. */
  costFrom(source: number): number {
    const { firstState } = this.#routing;
    let total = 0;
    for (let state = firstState[source]!; state < firstState[source + 1]!; state++) total += this.#cost[state]!;
    return total;
  }

  /** Visits the steps of the cheapest compath from such a source. Its cost must be finite. */
  walk(source: number, visit: (own: number, branch: number, row: number) => void): void {
    const { tree, level, firstState, firstRow, head } = this.#routing;
    const { arcs, sink } = this.#family!;
    const stack = this.#stack;
    if (source !== sink) stack.push(source, 0, firstState[source + 1]! - firstState[source]!);
    while (stack.length > 0) {
      const end = stack.pop()!;
      const start = stack.pop()!;
      const node = stack.pop()!;
      for (let branch = start; branch < end; branch++) {
        const own = this.#choice[firstState[node]! + branch]!;
        const arc = arcs[own]!;
        visit(own, branch, firstRow[arc] === NONE ? NONE : firstRow[arc]! + branch);
        if (head[arc] === sink) continue;
        const children = tree.children(level[node]!, level[head[arc]!]!);
        stack.push(head[arc]!, children[branch]!, children[branch + 1]!);
      }
    }
  }

  /** Undefined if there is none. */
  cheapest(commodity: number, prices: Float64Array): Compath | undefined {
    const { commodities, families, tree, level, tail } = this.#routing;
    const { source, family } = commodities[commodity]!;
    const { arcs, costs } = families[family]!;
    this.search(families[family]!, prices, source);
    if (this.costFrom(source) === Infinity) return undefined;
    const [steps, rows]: [number[], number[]] = [[], []];
    let cost = 0;
    this.walk(source, (own, branch, row) => {
      steps.push(own, branch);
      if (row !== NONE) rows.push(row);
      cost += tree.probabilities[level[tail[arcs[own]!]!]!]![branch]! * costs[own]!;
    });
    return { steps: new Int32Array(steps), rows: new Int32Array(rows), cost };
  }

  /** The Lagrangian at some prices: no plan expects to cost less. It adds, by row, the flow less the capacity to `excess`. */
  bound(prices: Float64Array, excess: Float64Array): number {
    const { families, commodities, capacity } = this.#routing;
    let bound = 0;
    for (let row = 0; row < capacity.length; row++) {
      bound -= prices[row]! * capacity[row]!;
      excess[row]! -= capacity[row]!;
    }
    for (const family of families) {
      this.search(family, prices);
      for (const commodity of family.commodities) {
        const { source, quantity } = commodities[commodity]!;
        if (quantity === 0) continue;
        bound += quantity * this.costFrom(source);
        this.walk(source, (_own, _branch, row) => {
          if (row !== NONE) excess[row]! += quantity;
        });
      }
    }
    return bound;
  }
}
