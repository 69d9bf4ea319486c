import { dot } from "@freightopt/foundation/internal";

/** Adds one term to a row: the feature `level` of a group of features that share a penalty. An empty level is skipped. */
export type AddTerm<Group extends string> = (group: Group, level: string, value?: number) => void;

const MOST_ITERATIONS = 500;

/**
 * A sparse linear model whose coefficients are pulled toward 0, each by its group's penalty. A penalty of k on a lane
 * acts like k rows at the overall level, which is what shrinks thin lanes toward the whole.
 */
export class RidgeModel<Row, Group extends string> {
  readonly coefficients: Float64Array;
  readonly #terms: (row: Row, add: AddTerm<Group>) => void;
  readonly #columnOf = new Map<Group, Map<string, number>>();
  readonly #groupOf: Group[] = [];
  /** The terms of row r are `#firstTerm[r]` up to `#firstTerm[r + 1]`. */
  readonly #firstTerm: Int32Array;
  readonly #column: Int32Array;
  readonly #value: Float64Array;

  constructor(rows: readonly Row[], terms: (row: Row, add: AddTerm<Group>) => void) {
    this.#terms = terms;
    const columns: number[] = [];
    const values: number[] = [];
    const add: AddTerm<Group> = (group, level, value = 1) => {
      if (level === "" || value === 0) return;
      if (!this.#columnOf.has(group)) this.#columnOf.set(group, new Map());
      const levels = this.#columnOf.get(group)!;
      if (!levels.has(level)) levels.set(level, this.#groupOf.push(group) - 1);
      columns.push(levels.get(level)!);
      values.push(value);
    };
    this.#firstTerm = new Int32Array(rows.length + 1);
    for (const [at, row] of rows.entries()) {
      terms(row, add);
      this.#firstTerm[at + 1] = columns.length;
    }
    this.#column = Int32Array.from(columns);
    this.#value = Float64Array.from(values);
    this.coefficients = new Float64Array(this.#groupOf.length);
  }

  /** A feature that the model has not seen counts as 0. */
  predict(row: Row): number {
    let sum = 0;
    this.#terms(row, (group, level, value = 1) => {
      const column = this.#columnOf.get(group)?.get(level);
      if (column !== undefined) sum += value * this.coefficients[column]!;
    });
    return sum;
  }

  /** The model's value for each of its own rows. */
  fitted(coefficients = this.coefficients): Float64Array {
    const first = this.#firstTerm;
    const column = this.#column;
    const value = this.#value;
    const fitted = new Float64Array(first.length - 1);
    for (let row = 0; row < fitted.length; row++) {
      let total = 0;
      for (let term = first[row]!, end = first[row + 1]!; term < end; term++)
        total += value[term]! * coefficients[column[term]!]!;
      fitted[row] = total;
    }
    return fitted;
  }

  /** For each column, the sum over rows of `byRow` times the column's value, to the given power. */
  #gather(byRow: Float64Array, power: 1 | 2): Float64Array {
    const first = this.#firstTerm;
    const column = this.#column;
    const value = power === 1 ? this.#value : this.#value.map((each) => each * each);
    const sums = new Float64Array(this.coefficients.length);
    for (let row = 0; row < byRow.length; row++) {
      const weight = byRow[row]!;
      for (let term = first[row]!, end = first[row + 1]!; term < end; term++)
        sums[column[term]!]! += weight * value[term]!;
    }
    return sums;
  }

  /** Half the penalised sum of squares of some coefficients. */
  penaltyOf(penalties: Readonly<Record<Group, number>>, coefficients: Float64Array): number {
    return coefficients.reduce(
      (sum, coefficient, column) => sum + (penalties[this.#groupOf[column]!] * coefficient ** 2) / 2,
      0,
    );
  }

  /**
   * The Newton step for a loss whose rows pull with `pull` (minus the derivative) and resist with `stiffness` (the
   * second derivative), by conjugate gradients with a diagonal preconditioner.
   */
  newtonStep(
    pull: Float64Array,
    stiffness: Float64Array,
    penalties: Readonly<Record<Group, number>>,
    tolerance: number,
  ): Float64Array {
    const penalty = Float64Array.from(this.#groupOf, (group) => penalties[group]);
    const diagonal = this.#gather(stiffness, 2).map((sum, column) => sum + penalty[column]! + 1e-12);
    const step = new Float64Array(penalty.length);
    const residual = this.#gather(pull, 1).map((sum, column) => sum - penalty[column]! * this.coefficients[column]!);
    const direction = residual.map((entry, column) => entry / diagonal[column]!);
    let size = dot(residual, direction);
    const enough = size * tolerance ** 2;
    for (let iteration = 0; iteration < MOST_ITERATIONS && size > enough; iteration++) {
      const byRow = this.fitted(direction);
      for (let row = 0; row < byRow.length; row++) byRow[row]! *= stiffness[row]!;
      const product = this.#gather(byRow, 1);
      for (let column = 0; column < step.length; column++) product[column]! += penalty[column]! * direction[column]!;
      const length = size / dot(direction, product);
      if (!(length > 0 && length < Infinity)) break;
      let nextSize = 0;
      for (let column = 0; column < step.length; column++) {
        step[column]! += length * direction[column]!;
        residual[column]! -= length * product[column]!;
        nextSize += residual[column]! ** 2 / diagonal[column]!;
      }
      for (let column = 0; column < step.length; column++) {
        direction[column] = residual[column]! / diagonal[column]! + (nextSize / size) * direction[column]!;
      }
      size = nextSize;
    }
    return step;
  }
}
