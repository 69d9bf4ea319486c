/** LPs whose solutions prove that another LP has no optimum. */
import type { LinearProblem } from "./problem.js";
import type { CompleteProblem } from "./stored-problem.js";

/** Least total violation of the rows. Its duals are Farkas multipliers, since they price no cost but violation. */
export function elasticProblem({ columns, rows, entries }: CompleteProblem): LinearProblem {
  const first = columns.cost.length;
  const slacks = Array.from({ length: 2 * rows.lower.length }, (_, slack) => slack);
  const extend = (values: ArrayLike<number>, added: (slack: number) => number): number[] =>
    Array.from(values).concat(slacks.map(added));
  return {
    columns: {
      cost: extend(new Float64Array(first), () => 1),
      lower: extend(columns.lower, () => 0),
      upper: extend(columns.upper, () => Infinity),
    },
    rows,
    entries: {
      row: extend(entries.row, (slack) => slack >> 1),
      column: extend(entries.column, (slack) => first + slack),
      value: extend(entries.value, (slack) => (slack % 2 === 0 ? 1 : -1)),
    },
  };
}

/** The best direction, within the unit box, along which no bound is ever met. */
export function directionProblem({ sense, columns, rows, entries }: CompleteProblem): LinearProblem {
  const zeroOr = (bounds: Float64Array, open: number): Float64Array =>
    bounds.map((bound) => (Number.isFinite(bound) ? 0 : open));
  return {
    sense,
    columns: { cost: columns.cost, lower: zeroOr(columns.lower, -1), upper: zeroOr(columns.upper, 1) },
    rows: { lower: zeroOr(rows.lower, -Infinity), upper: zeroOr(rows.upper, Infinity) },
    entries,
  };
}
