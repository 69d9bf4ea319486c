import type { DecimalMark, ReadOptions } from "../options.js";

/** Rows that follow each other, empty ones included, so that positions give a spreadsheet's row numbers. */
export interface RowBatch {
  /** The number of `rows[0]`, from 1. */
  readonly firstRowNumber: number;
  readonly rows: readonly (readonly string[])[];
}

/** Cells as text, with no meaning given to them yet: a delimited file, or one sheet of a workbook. */
export interface Grid {
  /** Starts from the top on each call; two walks may be under way at once. */
  batches(): AsyncIterable<RowBatch>;
  /** The decimal mark that the format suggests, for when no cell shows one. */
  readonly usualDecimalMark?: DecimalMark;
  readonly warnings: readonly string[];
}

/** Where a table's rows come from. Get one from `tableFile` or `findTables`. */
export interface TableSource {
  /** What messages call it. */
  readonly name: string;
  /**
   * For this package's use only.
   * @param rateHeader How many wanted columns a row names, for a source that can be split in several ways.
   */
  open(options: ReadOptions, rateHeader: (cells: readonly string[]) => number): Promise<Grid>;
}
