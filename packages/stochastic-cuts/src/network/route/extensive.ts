import type { LinearProblem } from "@freightopt/lp-core";
import { NONE } from "../graph.js";
import type { Routing } from "./routing.js";

/**
 * The whole problem as one program, and as small as it can be written: a column for each family, arc and branch, so that
 * scenarios which cannot be told apart share it. The first rows are the capacities.
 */
export function routingProgram(routing: Routing, isWhole = false): LinearProblem {
  const { families, commodities, tree, level, head, firstRow, capacity } = routing;
  const rows = { lower: Array.from(capacity, () => -Infinity), upper: [...capacity] };
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const cost: number[] = [];
  const add = (row: number, value: number): void => {
    entries.row.push(row);
    entries.column.push(cost.length);
    entries.value.push(value);
  };
  const firstBalance = new Int32Array(level.length);
  for (const { nodes, firstArc, arcs, costs, sink, commodities: own } of families) {
    const supply = new Map<number, number>();
    for (const { source, quantity } of own.map((at) => commodities[at]!))
      supply.set(source, quantity + (supply.get(source) ?? 0));
    for (let at = 1; at < nodes.length; at++) {
      const node = nodes[at]!;
      firstBalance[node] = rows.lower.length;
      for (const [branch, probability] of tree.probabilities[level[node]!]!.entries()) {
        for (const side of [rows.lower, rows.upper]) side.push(supply.get(node) ?? 0);
        for (let position = firstArc[at]!; position < firstArc[at + 1]!; position++) {
          const arc = arcs[position]!;
          add(firstBalance[node]! + branch, 1);
          if (firstRow[arc] !== NONE) add(firstRow[arc]! + branch, 1);
          const children = tree.children(level[node]!, level[head[arc]!]!);
          for (let child = children[branch]!; head[arc] !== sink && child < children[branch + 1]!; child++)
            add(firstBalance[head[arc]!]! + child, -1);
          cost.push(probability * costs[position]!);
        }
      }
    }
  }
  return { columns: { cost, integer: cost.map(() => isWhole) }, rows, entries };
}
