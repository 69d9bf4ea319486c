/**
 * One program over all the scenarios, which share the first period and nothing after it (Crama and Pironet, §4.4 and §5.3).
 * The paper takes its relaxation to be whole. Now and then it is not, and a MIP decides.
 */
import type { Run } from "@freightopt/foundation";
import { createModel, type LinearProblem } from "@freightopt/lp-core";
import { NONE } from "../model/network.js";
import { countFirstArcs, isWhole, withTiesBroken } from "./first-period.js";
import { neededArcs } from "./needed-arcs.js";
import { searchWhole, solveRelaxed } from "./program.js";
import type { Scenario } from "./scenarios.js";

export interface SubtreePlan {
  /** By arc of the first period. */
  readonly counts: Float64Array;
  /** Over the whole horizon, as a mean of the scenarios. */
  readonly profit: number;
  readonly wasFractional: boolean;
}

/** The first period's arcs are the first columns. The objective is the total over all draws. Undefined if the run is interrupted. */
function subtreeProblem(
  scenarios: readonly Scenario[],
  firstArcs: number,
  draws: number,
  run: Run,
): LinearProblem | undefined {
  const shared = scenarios[0]!.space;
  const limitOf = ({ load, horizon }: Scenario["space"], arc: number): number =>
    horizon.loads[load[arc]!]?.count ?? Infinity;
  const cost = withTiesBroken(shared)
    .slice(0, firstArcs)
    .map((profit) => draws * profit);
  const upper = cost.map((_, arc) => limitOf(shared, arc));
  const rows = { lower: [] as number[], upper: [] as number[] };
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const addRow = (lower: number, most: number): number => {
    rows.upper.push(most);
    return rows.lower.push(lower) - 1;
  };
  const add = (row: number, column: number, value: number): void => {
    entries.row.push(row);
    entries.column.push(column);
    entries.value.push(value);
  };
  for (const [at, { space, weight }] of scenarios.entries()) {
    if (run.interruption) return undefined;
    const { tail, head, load, supply, end, horizon } = space;
    const rowOfNode = new Int32Array(end).fill(NONE);
    const rowOf = (node: number): number => {
      if (rowOfNode[node] === NONE) rowOfNode[node] = addRow(supply[node]!, supply[node]!);
      return rowOfNode[node]!;
    };
    const columnsOfLoad = horizon.loads.map((): number[] => []);
    const enter = (arc: number, column: number): void => {
      if (at === 0 || arc >= firstArcs) add(rowOf(tail[arc]!), column, 1);
      if (head[arc] !== end) add(rowOf(head[arc]!), column, -1);
      columnsOfLoad[load[arc]!]?.push(column);
    };
    for (let arc = 0; arc < firstArcs; arc++) enter(arc, arc);
    for (const arc of neededArcs(space, firstArcs)) {
      upper.push(limitOf(space, arc));
      enter(arc, cost.push((weight * space.profit[arc]!) / space.moneyUnit) - 1);
    }
    for (const [own, columns] of columnsOfLoad.entries()) {
      if (columns.length <= 1 || (at > 0 && columns.at(-1)! < firstArcs)) continue;
      const row = addRow(-Infinity, horizon.loads[own]!.count);
      for (const column of columns) add(row, column, 1);
    }
  }
  return {
    sense: "max",
    columns: { cost, upper, integer: cost.map((_, column) => column < firstArcs) },
    rows,
    entries,
  };
}

/** Undefined if the run is interrupted. */
export async function planSubtree(scenarios: readonly Scenario[], run: Run): Promise<SubtreePlan | undefined> {
  const { space } = scenarios[0]!;
  const firstArcs = countFirstArcs(space);
  const draws = scenarios.reduce((sum, { weight }) => sum + weight, 0);
  const problem = subtreeProblem(scenarios, firstArcs, draws, run);
  if (!problem || run.interruption) return undefined;
  const model = await createModel(problem);
  try {
    const relaxed = solveRelaxed(model, run)?.flow;
    if (!relaxed) return undefined;
    const wasFractional = !relaxed.subarray(0, firstArcs).every(isWhole);
    const values = wasFractional ? searchWhole(model, run) : relaxed;
    if (!values) return undefined;
    const profitOf = (column: number): number =>
      column < firstArcs ? space.profit[column]! : (problem.columns.cost[column]! * space.moneyUnit) / draws;
    return {
      counts: values.slice(0, firstArcs).map(Math.round),
      profit: values.reduce((sum, count, column) => sum + count * profitOf(column), 0),
      wasFractional,
    };
  } finally {
    model.dispose();
  }
}
