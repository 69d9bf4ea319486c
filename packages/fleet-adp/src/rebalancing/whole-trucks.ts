// Makes the truck flows of a model whole: a dive from the relaxation, and then branch and bound from where it ended.

import { type Run, relativeGap, SolverError } from "@freightopt/foundation";
import type { LinearModel, LinearSolveOptions } from "@freightopt/lp-core";
import { isWhole } from "../exact/search.js";

export interface Search {
  /** Good enough, as a share of the cost. */
  readonly gap: number;
  /** Of branch and bound; 0 keeps to the dive. Default: none. */
  readonly nodeLimit?: number;
}

interface Solution {
  readonly values: Float64Array;
  readonly objective: number;
}

/** `byNode` are the columns to make whole, in order of time, each at most `upper`. Undefined if the run was stopped before the dive ended. */
export async function searchWhole(
  model: LinearModel,
  byNode: readonly (readonly number[])[],
  upper: number,
  { gap, nodeLimit }: Search,
  run: Run,
): Promise<(Solution & { readonly bound: number }) | undefined> {
  const solve = (options: LinearSolveOptions) =>
    model.solve({ ...options, signal: run.signal, timeLimitSeconds: run.remainingSeconds });
  const relax = (): Solution | undefined => {
    const result = solve({ relax: true });
    if (result.status === "optimal") return result;
    if (result.stoppedBy === "completed") throw new SolverError(`the flow of trucks came out ${result.status}`);
    return undefined;
  };
  let dived = relax();
  const bound = dived?.objective ?? -Infinity;
  const columns = byNode.flat();
  while (dived) {
    const { values } = dived;
    const split = byNode.find((own) => own.some((column) => !isWhole(values[column]!)));
    if (!split) break;
    // Whole trucks reach the earliest node that splits one, so rounding up there always leaves a solution.
    const share = (column: number): number => (isWhole(values[column]!) ? 0 : values[column]! % 1);
    const nearest = split.reduce((best, column) => (share(column) > share(best) ? column : best));
    model.setColumnBounds([Math.ceil(values[nearest]!)], [upper], [nearest]);
    await run.breathe();
    dived = relax();
  }
  if (!dived) return undefined;
  if (nodeLimit === 0 || relativeGap(dived.objective, bound) <= gap) return { ...dived, bound };
  model.setColumnBounds(
    columns.map(() => 0),
    columns.map(() => upper),
    columns,
  );
  const searched = solve({ relativeGap: gap, nodeLimit, start: dived.values });
  return "values" in searched ? { ...searched, bound: Math.max(bound, searched.bound) } : { ...dived, bound };
}

/** With the trucks fixed the rest is a network, whose basic solutions are whole. */
export function withWholeBikes(model: LinearModel, columns: readonly number[], values: Float64Array): Solution {
  const counts = columns.map((column) => Math.round(values[column]!));
  model.setColumnBounds(counts, counts, columns);
  const result = model.solve({ relax: true });
  if (result.status !== "optimal") throw new SolverError(`the bikes on fixed trucks came out ${result.status}`);
  return { values: result.values.map(Math.round), objective: result.objective };
}
