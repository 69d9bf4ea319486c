import type { Highs, Model, OptionValue } from "highs";
import { compress } from "./sparse.js";
import type { CompleteProblem } from "./stored-problem.js";

export function toFloats(values: ArrayLike<number>): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

/** In place of HiGHS's 1e-7 and 1e-6. It takes nothing below 1e-10. */
const TIGHT = {
  primal_feasibility_tolerance: 1e-10,
  dual_feasibility_tolerance: 1e-10,
  mip_feasibility_tolerance: 1e-9,
};

export interface SessionKind {
  /** HiGHS is told of the integer columns only then; otherwise it holds the relaxation. */
  readonly isMip?: boolean;
  readonly isTight?: boolean;
}

/** One checked problem inside HiGHS. Use it under `Runtime.guard` only. */
export class Session {
  readonly highs: Highs;
  readonly native: Model;
  /** What HiGHS holds. Whoever edits the one edits the other. */
  readonly problem: CompleteProblem;
  readonly isMip: boolean;
  readonly isTight: boolean;
  /** 1 when minimising, -1 when maximising. */
  readonly sign: 1 | -1;
  readonly #options = new Map<string, OptionValue>();

  constructor(highs: Highs, problem: CompleteProblem, { isMip = false, isTight = false }: SessionKind = {}) {
    const { columns, rows, entries, offset } = problem;
    const [numRows, numCols] = [rows.lower.length, columns.cost.length];
    this.highs = highs;
    this.problem = problem;
    this.isMip = isMip;
    this.isTight = isTight;
    this.sign = problem.sense === "max" ? -1 : 1;
    const matrix = compress(entries, "csc", numRows, numCols);
    this.native = highs.createModel();
    try {
      this.setOption("output_flag", false);
      if (isTight) for (const [name, value] of Object.entries(TIGHT)) this.setOption(name, value);
      this.native.passModel({
        numCols,
        numRows,
        sense: highs.constants.objectiveSense[this.sign > 0 ? "minimize" : "maximize"],
        offset,
        colCost: columns.cost,
        colLower: columns.lower,
        colUpper: columns.upper,
        rowLower: rows.lower,
        rowUpper: rows.upper,
        matrix,
        integrality: isMip ? columns.integer : undefined,
      });
    } catch (error) {
      if (error instanceof highs.errors.HighsError) this.native.dispose();
      throw error;
    }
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
}
