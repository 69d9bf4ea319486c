import { type Run, SolverError } from "@freightopt/foundation";
import { limitsOf } from "@freightopt/foundation/internal";
import { type Columns, createModel } from "@freightopt/lp-core";

/** The sum of weight × column is `atLeast` or more. */
export interface Cut {
  readonly weights: readonly (readonly [column: number, weight: number])[];
  readonly atLeast: number;
}

export interface SearchLimits {
  readonly iterations: number;
  /** Between the best bound and the least that the master allows, as a share of the former. */
  readonly gap: number;
}

export interface Searched {
  /** Where the bound was lowest. */
  readonly point: Float64Array;
  readonly bound: number;
  readonly iterations: number;
}

export interface Master {
  readonly columns: Columns;
  /** Rows that are never dropped. */
  readonly rows?: readonly Cut[];
  readonly start: Float64Array;
  /** A cut that is slack so many times in a row is dropped. Default: never. */
  readonly patience?: number;
  /** A proved bound from any point, and cuts that every solution of the whole problem obeys. */
  separate(point: Float64Array): { readonly bound: number; readonly cuts: readonly Cut[] };
}

const TOLERANCE = 1e-9;

export const slackOf = ({ weights, atLeast }: Cut, point: Float64Array): number =>
  weights.reduce((total, [column, weight]) => total + weight * point[column]!, -atLeast) / (1 + Math.abs(atLeast));

/** Minimises a bound by adding rows to a linear program. */
export async function generateCuts(
  { columns, rows = [], start, patience = Infinity, separate }: Master,
  { iterations, gap }: SearchLimits,
  run: Run,
): Promise<Searched> {
  const model = await createModel({ columns, rows: { lower: [] }, entries: { row: [], column: [], value: [] } });
  const add = (cuts: readonly Cut[]): number =>
    model.addRows(
      { lower: cuts.map(({ atLeast }) => atLeast) },
      {
        row: cuts.flatMap(({ weights }, row) => weights.map(() => row)),
        column: cuts.flatMap(({ weights }) => weights.map(([column]) => column)),
        value: cuts.flatMap(({ weights }) => weights.map(([, weight]) => weight)),
      },
    );
  try {
    if (rows.length > 0) add(rows);
    let live: { cut: Cut; idle: number }[] = [];
    let [point, least, best] = [start, -Infinity, { point: start, bound: Infinity }];
    for (let iteration = 1; ; iteration++) {
      const { bound, cuts } = separate(point);
      if (bound < best.bound) best = { point, bound };
      run.report({ stage: "lowering the bound", iteration });
      await run.breathe();
      const fresh = iteration === 1 ? cuts : cuts.filter((cut) => slackOf(cut, point) < -TOLERANCE);
      const isClose = best.bound - least <= Math.max(gap, TOLERANCE) * Math.abs(best.bound);
      if (isClose || fresh.length === 0 || iteration >= iterations || run.interruption)
        return { ...best, iterations: iteration };
      add(fresh);
      for (const cut of fresh) live.push({ cut, idle: 0 });
      const result = model.solve(limitsOf(run));
      if (result.status !== "optimal") {
        if (run.interruption) return { ...best, iterations: iteration };
        throw new SolverError(`the master problem came out ${result.status}; try the subgradient method`);
      }
      [point, least] = [result.values.slice(), result.objective];
      if (patience === Infinity) continue;
      for (const own of live) own.idle = slackOf(own.cut, point) > TOLERANCE ? own.idle + 1 : 0;
      model.deleteRows(live.flatMap(({ idle }, at) => (idle >= patience ? [rows.length + at] : [])));
      live = live.filter(({ idle }) => idle < patience);
    }
  } finally {
    model.dispose();
  }
}
