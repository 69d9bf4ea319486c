// Synthetic problems that tests share.
import { randomStream } from "@freightopt/foundation";

/** Optimum 19 at (3, 2); its relaxation 20.5 at (3.5, 2). */
export const TWO_PRODUCTS = {
  sense: "max",
  columns: { cost: [3, 5], integer: [true, true] },
  rows: { upper: [7.5, 9] },
  entries: { row: [0, 0, 1, 1], column: [0, 1, 0, 1], value: [1, 2, 2, 1] },
};

/** Packing with `perColumn` random entries in each column. With dense rows and integers it is very hard to prove. */
export function packing(rowCount, columnCount, perColumn, integer = false) {
  const random = randomStream(1, "packing");
  const fill = (length, draw) => Array.from({ length }, (_, at) => draw(at));
  const entryCount = columnCount * perColumn;
  return {
    sense: "max",
    columns: {
      cost: fill(columnCount, () => random.between(100, 110)),
      upper: fill(columnCount, () => 1),
      integer: fill(columnCount, () => integer),
    },
    rows: { upper: fill(rowCount, () => (15 * entryCount) / rowCount) },
    entries: {
      row: fill(entryCount, () => random.integer(0, rowCount - 1)),
      column: fill(entryCount, (at) => Math.floor(at / perColumn)),
      value: fill(entryCount, () => random.between(1, 100)),
    },
  };
}
