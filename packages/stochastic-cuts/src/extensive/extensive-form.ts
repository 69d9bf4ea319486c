import type { LinearProblem } from "@freightopt/lp-core";
import { type Branch, branchesOf } from "../model/outcomes.js";
import type { StochasticProgram, Transition } from "../model/program.js";
import { stageAt } from "../model/transform.js";

/** One stage problem of the scenario tree, and where it lies in the extensive form. */
export interface Block {
  readonly branch: Branch;
  readonly depth: number;
  readonly firstRow: number;
  /** By the stage's columns. A column of the incoming state is the earlier stage's own. */
  readonly columns: Int32Array;
}

/**
 * The whole scenario tree as one program. The blocks are in the order of their rows, the first stage first. `goesOn` is
 * told of the entries and columns so far, and leaves the form unfinished by returning false.
 */
export function extensiveForm(
  program: StochasticProgram,
  goesOn = (_work: number): boolean => true,
): { problem: LinearProblem; blocks: Block[] } {
  const columns = {
    cost: Array.from(program.initialState, () => 0),
    lower: [...program.initialState],
    upper: [...program.initialState],
    integer: Array.from(program.initialState, () => 0),
  };
  const rows = { lower: [] as number[], upper: [] as number[] };
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const blocks: Block[] = [];
  let offset = 0;
  const pending = [{ next: program.start, state: Int32Array.from(program.initialState.keys()), weight: 1, depth: 0 }];
  const branches = new Map<readonly Transition[], Branch[]>();
  writing: for (const { next, state, weight: before, depth } of pending) {
    if (!branches.has(next)) branches.set(next, branchesOf(program, next));
    for (const branch of branches.get(next)!) {
      if (!goesOn(entries.value.length + columns.cost.length)) break writing;
      const stage = stageAt(program, branch.node, branch.values);
      const weight = before * branch.probability;
      const position = new Int32Array(stage.columns.cost.length).fill(-1);
      for (const [at, column] of stage.stateIn.entries()) position[column] = state[at]!;
      for (let column = 0; column < position.length; column++) {
        if (position[column] === -1) {
          position[column] = columns.cost.push(0) - 1;
          for (const field of ["lower", "upper", "integer"] as const)
            columns[field].push(stage.columns[field][column]!);
        }
        columns.cost[position[column]!]! += weight * stage.columns.cost[column]!;
      }
      const firstRow = rows.lower.length;
      for (const side of ["lower", "upper"] as const) for (const bound of stage.rows[side]) rows[side].push(bound);
      for (let at = 0; at < stage.entries.value.length; at++) {
        entries.row.push(firstRow + stage.entries.row[at]!);
        entries.column.push(position[stage.entries.column[at]!]!);
        entries.value.push(stage.entries.value[at]!);
      }
      offset += weight * stage.offset;
      blocks.push({ branch, depth, firstRow, columns: position });
      const later = program.nodes[branch.node]!.next;
      if (later.length > 0)
        pending.push({
          next: later,
          state: stage.stateOut.map((column) => position[column]!),
          weight,
          depth: depth + 1,
        });
    }
  }
  return { problem: { sense: program.sense, offset, columns, rows, entries }, blocks };
}
