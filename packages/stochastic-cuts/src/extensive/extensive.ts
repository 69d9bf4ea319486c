import type { Run } from "@freightopt/foundation";
import { limitsOf } from "@freightopt/foundation/internal";
import { createModel, type LinearModel } from "@freightopt/lp-core";
import type { Conflict } from "../engine/cuts.js";
import { supportOf } from "../engine/nearest-state.js";
import type { Checkpoint, Method, Solution } from "../method.js";
import { describeOutcome } from "../model/outcomes.js";
import type { StochasticProgram } from "../model/program.js";
import { stageAt } from "../model/transform.js";
import { type Block, extensiveForm } from "./extensive-form.js";

/** Entries and columns that still fit in HiGHS's 2 GiB. */
const MOST_WORK = 8e6;
/** Entries and columns that are written between two looks at the clock. */
const LOOK_EVERY = 1e5;

/** The last stage that has a part in the proof of infeasibility. */
function findConflict(program: StochasticProgram, model: LinearModel, blocks: readonly Block[], run: Run): Conflict {
  const conflictAt = ({ branch }: Block, constraints: readonly string[]): Conflict => ({
    stage: program.nodes[branch.node]!.name,
    outcome: describeOutcome(program, branch),
    constraints,
  });
  const relaxed = model.solve({ ...limitsOf(run), relax: true, ray: true });
  const proof = relaxed.status === "infeasible" && relaxed.ray ? supportOf(relaxed.ray) : [];
  if (proof.length > 0) {
    const block = blocks.findLast(({ firstRow }) => firstRow <= proof.at(-1)!)!;
    const { names } = program.stages[program.nodes[block.branch.node]!.stage]!.rows;
    return conflictAt(
      block,
      proof.filter((row) => row >= block.firstRow).map((row) => names[row - block.firstRow]!),
    );
  }
  for (const block of blocks) {
    const { columns, rows } = stageAt(program, block.branch.node, block.branch.values);
    const crossed = [
      ...columns.names
        .filter((_, at) => columns.lower[at]! > columns.upper[at]!)
        .map((name) => `the bounds of ${name}`),
      ...rows.names.filter((_, at) => rows.lower[at]! > rows.upper[at]!),
    ];
    if (crossed.length > 0) return conflictAt(block, crossed);
  }
  return conflictAt(
    blocks[0]!,
    relaxed.status === "optimal" ? ["the need for whole numbers, in this stage or a later one"] : [],
  );
}

/** Solves a program of either sense as one LP or MIP. */
export async function solveExtensiveForm(program: StochasticProgram, gap: number, run: Run): Promise<Solution> {
  let isStopped = false;
  let nextLook = LOOK_EVERY;
  const { problem, blocks } = extensiveForm(program, (work) => {
    if (work < nextLook) return true;
    nextLook = work + LOOK_EVERY;
    run.report({ stage: "writing the extensive form", iteration: 0 });
    isStopped = run.interruption !== undefined;
    return !isStopped;
  });
  if (isStopped) return { iterations: 0, stageSolves: 0, history: [], bound: -Infinity };
  // HiGHS's tolerances are absolute, so costs weighted by small chances are scaled back up.
  const scale = Math.max(1, Math.min(1e4, blocks.length / 10));
  const columns = { ...problem.columns, cost: Array.from(problem.columns.cost, (cost) => cost * scale) };
  const model = await createModel({ ...problem, columns, offset: problem.offset! * scale });
  try {
    const history: Checkpoint[] = [];
    const result = model.solve({
      ...limitsOf(run),
      relativeGap: gap,
      onProgress({ iteration, bound = -Infinity, objective = Infinity, gap: open }) {
        const point = { bound: bound / scale, objective: objective / scale };
        if (Number.isFinite(bound) && Number.isFinite(objective)) history.push({ iteration, ...point });
        run.report({ stage: "solving the extensive form", iteration, gap: open });
      },
    });
    // Asking records a limit that only HiGHS has met, for the result's `stoppedBy`.
    if (result.stoppedBy !== "completed") void run.interruption;
    const counts = { iterations: 1, stageSolves: 0, history, doubt: result.detail };
    if (result.status === "unbounded") return { ...counts, bound: -Infinity, fault: { status: "unbounded" } };
    if (result.status === "infeasible")
      return {
        ...counts,
        bound: Infinity,
        fault: { status: "infeasible", conflict: findConflict(program, model, blocks, run) },
      };
    if (result.status === "no-solution") return { ...counts, bound: result.bound / scale };
    const decision = Float64Array.from(blocks[0]!.columns, (column) => result.values[column]!);
    return { ...counts, decision, objective: { exact: result.objective / scale }, bound: result.bound / scale };
  } finally {
    model.dispose();
  }
}

export const extensive: Method = {
  takesIntegerRecourse: true,
  objection: ({ treeWork }) => (treeWork > MOST_WORK ? "its scenario tree is too large to write out" : undefined),
  solve: (program, { gap }, run) => solveExtensiveForm(program, gap, run),
};
