import { InputError } from "@freightopt/foundation";
import type { SparseMatrix } from "highs";
import { ENTRY_SIZE_LIMIT, type Entries } from "./problem.js";

/** `order`, stably sorted by `keys`, which run from 0 to below `keyCount`. */
function countingSort(order: Int32Array, keys: ArrayLike<number>, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let at = 0; at < order.length; at++) next[keys[at]! + 1]!++;
  for (let key = 0; key < keyCount; key++) next[key + 1]! += next[key]!;
  const sorted = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) sorted[next[keys[order[at]!]!]!++] = order[at]!;
  return sorted;
}

/**
 * Triplets to compressed columns ("csc") or rows ("csr"), with repeats summed, in linear time.
 * Indices come out sorted, so the order of the triplets cannot steer the solver.
 */
export function compress(entries: Entries, format: "csc" | "csr", numRows: number, numCols: number): SparseMatrix {
  const [major, minor] = format === "csc" ? [entries.column, entries.row] : [entries.row, entries.column];
  const [majorCount, minorCount] = format === "csc" ? [numCols, numRows] : [numRows, numCols];
  const given = new Int32Array(entries.value.length);
  for (let at = 0; at < given.length; at++) given[at] = at;
  const order = countingSort(countingSort(given, minor, minorCount), major, majorCount);

  const starts = new Int32Array(majorCount + 1);
  const indices = new Int32Array(order.length);
  const values = new Float64Array(order.length);
  let kept = 0;
  for (let line = 0, at = 0; line < majorCount; line++) {
    for (; at < order.length && major[order[at]!] === line; at++) {
      const entry = order[at]!;
      if (kept === starts[line] || indices[kept - 1] !== minor[entry]) indices[kept++] = minor[entry]!;
      values[kept - 1]! += entries.value[entry]!;
      if (Math.abs(values[kept - 1]!) >= ENTRY_SIZE_LIMIT) {
        throw new InputError(
          `entries.value[${entry}]`,
          `its repeats add up to ${values[kept - 1]}, expected a size below 1e15`,
        );
      }
    }
    starts[line + 1] = kept;
  }
  return { format, numRows, numCols, starts, indices: indices.subarray(0, kept), values: values.subarray(0, kept) };
}

/** A compressed matrix back to triplets, whose rows or columns, as it is compressed, count from `first`. */
export function toEntries({ format, starts, indices, values }: SparseMatrix, first = 0) {
  const lines = new Int32Array(indices.length);
  for (let line = 0, at = 0; at < lines.length; line++) while (at < starts[line + 1]!) lines[at++] = first + line;
  const [others, value] = [indices as Int32Array, values as Float64Array];
  return format === "csc" ? { row: others, column: lines, value } : { row: lines, column: others, value };
}
