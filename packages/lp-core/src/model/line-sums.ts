import type { CompleteProblem } from "./stored-problem.js";

/** For each row or each column: the weighted sum of its entries, and the sum of the sizes of those terms. */
export const SUM = 0;
export const TERMS = 1;
export const WIDTH = 2;

let scratch = new Float64Array(0);

/**
 * Weighs each row's entries by `values` and each column's by `duals`. The next call overwrites the answer.
 * Layout: `sums[WIDTH * line + SUM]`, with the rows first and the columns after.
 */
export function sumLines(
  { rows, columns, entries }: CompleteProblem,
  values?: Float64Array,
  duals?: Float64Array,
): Float64Array {
  const rowCount = rows.lower.length;
  const { row, column, value } = entries;
  const length = WIDTH * (rowCount + columns.cost.length);
  if (scratch.length < length) scratch = new Float64Array(2 * length);
  const sums = scratch.fill(0, 0, length);
  const count = value.length;
  // Entries mostly come column by column, and most columns are 0.
  for (let at = 0; at < count; ) {
    const own = column[at]!;
    const amount = values ? values[own]! : 0;
    let sum = 0;
    let terms = 0;
    do {
      const entry = value[at]!;
      const line = row[at]!;
      if (duals) {
        const price = entry * duals[line]!;
        sum += price;
        terms += Math.abs(price);
      }
      if (amount !== 0) {
        sums[WIDTH * line + SUM]! += entry * amount;
        sums[WIDTH * line + TERMS]! += Math.abs(entry * amount);
      }
    } while (++at < count && column[at] === own);
    sums[WIDTH * (rowCount + own) + SUM]! += sum;
    sums[WIDTH * (rowCount + own) + TERMS]! += terms;
  }
  return sums;
}

/** The sum of the sizes of the entries in each row, and then in each column. */
export function sizeLines({ rows, columns, entries }: CompleteProblem): Float64Array {
  const rowCount = rows.lower.length;
  const sizes = new Float64Array(rowCount + columns.cost.length);
  for (let at = 0; at < entries.value.length; at++) {
    sizes[entries.row[at]!]! += Math.abs(entries.value[at]!);
    sizes[rowCount + entries.column[at]!]! += Math.abs(entries.value[at]!);
  }
  return sizes;
}
