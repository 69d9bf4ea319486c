import type { Highs, Model, OptionValue } from "highs";
import { type Columns, countRows, type LinearProblem, type Rows } from "./problem.js";
import { compress, toEntries } from "./sparse.js";

export function toFloats(values: ArrayLike<number>): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

function orFilled(values: ArrayLike<number> | undefined, count: number, fallback: number): Float64Array {
  return values ? toFloats(values) : new Float64Array(count).fill(fallback);
}

export function completeColumns({ cost, lower, upper }: Columns) {
  return {
    cost: toFloats(cost),
    lower: orFilled(lower, cost.length, 0),
    upper: orFilled(upper, cost.length, Infinity),
  };
}

export function completeRows(rows: Rows) {
  const count = countRows(rows);
  return { lower: orFilled(rows.lower, count, -Infinity), upper: orFilled(rows.upper, count, Infinity) };
}

export function integerFlags({ cost, integer }: Columns): Int32Array {
  return integer ? Int32Array.from(integer, Number) : new Int32Array(cost.length);
}

/** A problem with every default filled in. */
export interface CompleteProblem extends Required<LinearProblem> {
  readonly columns: ReturnType<typeof completeColumns> & { readonly integer: Int32Array };
  readonly rows: ReturnType<typeof completeRows>;
}

/** One checked problem inside HiGHS, with what we know of it without asking. Use it under `Runtime.guard` only. */
export class Session {
  readonly highs: Highs;
  readonly native: Model;
  readonly isMip: boolean;
  /** 1 when minimising, -1 when maximising. */
  readonly sign: 1 | -1;
  rowCount: number;
  /** 1 for each integer column and 0 for the others. */
  #integer: Int32Array = new Int32Array(0);
  #hasIntegers = false;
  readonly #options = new Map<string, OptionValue>();

  /** HiGHS is told of the integer columns only if `isMip`; otherwise it holds the relaxation. */
  constructor(highs: Highs, problem: LinearProblem, isMip = false) {
    const columns = completeColumns(problem.columns);
    const rows = completeRows(problem.rows);
    this.highs = highs;
    this.isMip = isMip;
    this.sign = problem.sense === "max" ? -1 : 1;
    this.rowCount = rows.lower.length;
    this.integer = integerFlags(problem.columns);
    const matrix = compress(problem.entries, "csc", this.rowCount, this.columnCount);
    this.native = highs.createModel();
    try {
      this.setOption("output_flag", false);
      this.native.passModel({
        numCols: this.columnCount,
        numRows: this.rowCount,
        sense: highs.constants.objectiveSense[this.sign > 0 ? "minimize" : "maximize"],
        offset: problem.offset ?? 0,
        colCost: columns.cost,
        colLower: columns.lower,
        colUpper: columns.upper,
        rowLower: rows.lower,
        rowUpper: rows.upper,
        matrix,
        integrality: isMip ? this.#integer : undefined,
      });
    } catch (error) {
      if (error instanceof highs.errors.HighsError) this.native.dispose();
      throw error;
    }
  }

  get integer(): Int32Array {
    return this.#integer;
  }

  set integer(flags: Int32Array) {
    this.#integer = flags;
    this.#hasIntegers = flags.includes(1);
  }

  get hasIntegers(): boolean {
    return this.#hasIntegers;
  }

  get columnCount(): number {
    return this.#integer.length;
  }

  /** Whether the last run ended with a basis, and so by the simplex method on the whole problem. */
  get hasBasis(): boolean {
    return this.native.raw.getInfoValue("basis_validity").value === this.highs.constants.basisValidity.valid;
  }

  /** Setting an option is slow beside a small warm solve, so only changes reach HiGHS. */
  setOption(name: string, value: OptionValue): void {
    if (this.#options.get(name) === value) return;
    this.native.options.set(name, value);
    this.#options.set(name, value);
  }

  /** The problem as it stands after all edits. */
  problem(): CompleteProblem {
    const { offset, colCost, colLower, colUpper, rowLower, rowUpper, matrix } = this.native.getLp("csc");
    return {
      sense: this.sign > 0 ? "min" : "max",
      offset,
      columns: { cost: colCost, lower: colLower, upper: colUpper, integer: this.#integer },
      rows: { lower: rowLower, upper: rowUpper },
      entries: toEntries(matrix),
    };
  }
}
