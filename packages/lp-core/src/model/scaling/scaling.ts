import { relativeGap } from "@freightopt/foundation";
import { ENTRY_SIZE_LIMIT, INFINITE_SIZE } from "../problem.js";
import type { LinearResult } from "../result.js";
import type { CompleteProblem } from "../stored-problem.js";

/**
 * A change of units. The objective is multiplied by `money`, each row by its factor, and each column's value by its
 * factor, which is 1 for an integer. All are powers of two, so that scaling loses no digit and can be undone exactly.
 */
export interface Scaling {
  readonly money: number;
  readonly row: Float64Array;
  readonly column: Float64Array;
}

export const inverseOf = ({ money, row, column }: Scaling): Scaling => ({
  money: 1 / money,
  row: row.map((factor) => 1 / factor),
  column: column.map((factor) => 1 / factor),
});

export const times = (values: Float64Array, factors: ArrayLike<number>): Float64Array =>
  values.map((value, at) => value * factors[at]!);

export const scaledColumns = (columns: CompleteProblem["columns"], money: number, factors: Float64Array) => ({
  cost: columns.cost.map((cost, at) => (cost * money) / factors[at]!),
  lower: times(columns.lower, factors),
  upper: times(columns.upper, factors),
  integer: columns.integer,
});

export function scaled({ sense, offset, columns, rows, entries }: CompleteProblem, scaling: Scaling): CompleteProblem {
  const { money, row, column } = scaling;
  return {
    sense,
    offset: offset * money,
    columns: scaledColumns(columns, money, column),
    rows: { lower: times(rows.lower, row), upper: times(rows.upper, row) },
    entries: {
      ...entries,
      value: entries.value.map((value, at) => (value * row[entries.row[at]!]!) / column[entries.column[at]!]!),
    },
  };
}

/** Whether HiGHS can take every number. It ignores a loose bound that has grown past its limit, but the checks do not. */
export const fitsHighs = ({ offset, columns, rows, entries }: CompleteProblem): boolean =>
  Math.abs(offset) < INFINITE_SIZE &&
  columns.cost.every((cost) => Math.abs(cost) < INFINITE_SIZE) &&
  entries.value.every((value) => Math.abs(value) < ENTRY_SIZE_LIMIT) &&
  [columns, rows].every(({ lower, upper }) =>
    lower.every((own, at) => own < INFINITE_SIZE && upper[at]! > -INFINITE_SIZE),
  );

/** A result of the scaled problem, in the user's units. */
export function unscaledResult(result: LinearResult, { money, row, column }: Scaling): LinearResult {
  const ofColumns = (values: Float64Array): Float64Array => values.map((value, at) => value / column[at]!);
  if (result.status === "no-solution") return { ...result, bound: result.bound / money };
  if (result.status === "infeasible") return result.ray ? { ...result, ray: times(result.ray, row) } : result;
  if (result.status === "unbounded") return result.ray ? { ...result, ray: ofColumns(result.ray) } : result;
  const { rowDuals, reducedCosts } = result;
  const [objective, bound] = [result.objective / money, result.bound / money];
  return {
    ...result,
    objective,
    bound,
    gap: relativeGap(objective, bound),
    values: ofColumns(result.values),
    ...(rowDuals && { rowDuals: rowDuals.map((dual, at) => (dual * row[at]!) / money) }),
    ...(reducedCosts && { reducedCosts: reducedCosts.map((cost, at) => (cost * column[at]!) / money) }),
  };
}
