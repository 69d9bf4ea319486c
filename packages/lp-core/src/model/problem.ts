/** The decision variables. `cost` sets how many there are. */
export interface Columns {
  readonly cost: ArrayLike<number>;
  /** Default 0. */
  readonly lower?: ArrayLike<number>;
  /** Default infinity. */
  readonly upper?: ArrayLike<number>;
  /** True or 1 where a column takes whole values only. */
  readonly integer?: ArrayLike<number | boolean>;
  readonly names?: readonly string[];
}

/** The constraints `lower ≤ Σ value × column ≤ upper`. Either list sets how many there are. */
export interface Rows {
  /** Default minus infinity. */
  readonly lower?: ArrayLike<number>;
  /** Default infinity. */
  readonly upper?: ArrayLike<number>;
  readonly names?: readonly string[];
}

/** The matrix as triplets, in any order. Repeats add up. */
export interface Entries {
  readonly row: ArrayLike<number>;
  readonly column: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

/** A linear or mixed-integer program. A bound of size 1e20 or more counts as infinite. */
export interface LinearProblem {
  /** Default "min". */
  readonly sense?: "min" | "max";
  /** A constant added to the objective. */
  readonly offset?: number;
  readonly columns: Columns;
  readonly rows: Rows;
  readonly entries: Entries;
}

/** HiGHS takes costs and bounds of this size as infinite. */
export const INFINITE_SIZE = 1e20;
/** HiGHS refuses matrix entries of this size. */
export const ENTRY_SIZE_LIMIT = 1e15;

export const countRows = (rows: Rows): number => (rows.lower ?? rows.upper ?? rows.names ?? []).length;
