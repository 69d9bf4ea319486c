import { InputCheck, showValue } from "@freightopt/foundation";
import { type Columns, countRows, ENTRY_SIZE_LIMIT, type Entries, INFINITE_SIZE, type Rows } from "./problem.js";
import { LINEAR_METHODS, type LinearSolveOptions } from "./result.js";

/** The open interval that a kind of number must lie in. An infinite end is allowed too. */
const RANGES = {
  finite: { above: -INFINITE_SIZE, below: INFINITE_SIZE, expected: "a finite number of size below 1e20" },
  entry: {
    above: -ENTRY_SIZE_LIMIT,
    below: ENTRY_SIZE_LIMIT,
    expected: "a number of size below 1e15; rescale the row",
  },
  lower: { above: -Infinity, below: INFINITE_SIZE, expected: "a number below 1e20, or -Infinity for no bound" },
  upper: { above: -INFINITE_SIZE, below: Infinity, expected: "a number above -1e20, or Infinity for no bound" },
};

/** HiGHS's codes for the place of a column or row in a basis. */
const BASIS_STATUSES = 5;
const BASIC = 1;

/** Checks for the lists that describe a model. They run on every edit, so sound input builds no strings. */
export class ModelCheck extends InputCheck {
  /** Whether `values` is a list, and of `length` items if that is given. */
  list(field: string, values: ArrayLike<unknown> | undefined, length?: number): boolean {
    if (typeof values !== "object" || typeof values?.length !== "number") {
      return this.fail(field, `got ${showValue(values)}, expected a list`);
    }
    if (length === undefined || values.length === length) return true;
    return this.fail(field, `got a list of ${values.length}, expected a list of ${length}`);
  }

  scalar(field: string, value: number, kind: keyof typeof RANGES): void {
    if (!inRange(value, RANGES[kind])) this.fail(field, `got ${showValue(value)}, expected ${RANGES[kind].expected}`);
  }

  numbers(field: string, values: ArrayLike<number>, length: number | undefined, kind: keyof typeof RANGES): void {
    if (!this.list(field, values, length)) return;
    const range = RANGES[kind];
    for (let at = 0; at < values.length; at++) {
      if (!inRange(values[at]!, range)) this.scalar(`${field}[${at}]`, values[at]!, kind);
    }
  }

  index(field: string, value: number, count: number): void {
    if (isIndex(value, count)) return;
    const expected = count > 0 ? `expected an index from 0 to ${count - 1}` : "but there is nothing to refer to";
    this.fail(field, `got ${showValue(value)}, ${expected}`);
  }

  indices(field: string, values: ArrayLike<number>, length: number | undefined, count: number): void {
    if (!this.list(field, values, length)) return;
    for (let at = 0; at < values.length; at++) {
      if (!isIndex(values[at]!, count)) this.index(`${field}[${at}]`, values[at]!, count);
    }
  }

  /** Returns how many columns there are. */
  columns(columns: Columns): number {
    if (!this.list("columns.cost", columns?.cost)) return 0;
    const { cost, integer } = columns;
    this.numbers("columns.cost", cost, undefined, "finite");
    this.#boundsAndNames("columns", columns, cost.length);
    if (integer !== undefined && this.list("columns.integer", integer, cost.length)) {
      for (let at = 0; at < integer.length; at++) {
        const flag = integer[at];
        if (flag === 0 || flag === 1 || typeof flag === "boolean") continue;
        this.fail(`columns.integer[${at}]`, `got ${showValue(flag)}, expected true, false, 1 or 0 for each column`);
      }
    }
    return cost.length;
  }

  /** Returns how many rows there are. */
  rows(rows: Rows): number {
    if (typeof rows !== "object" || rows === null) {
      this.fail("rows", `got ${showValue(rows)}, expected { lower, upper }`);
      return 0;
    }
    const count = countRows(rows);
    this.#boundsAndNames("rows", rows, count);
    return count;
  }

  entries(entries: Entries, rowCount: number, columnCount: number): void {
    if (!this.list("entries.value", entries?.value)) return;
    this.indices("entries.row", entries.row, entries.value.length, rowCount);
    this.indices("entries.column", entries.column, entries.value.length, columnCount);
    this.numbers("entries.value", entries.value, undefined, "entry");
  }

  basis(basis: Uint8Array, columnCount: number, rowCount: number): void {
    if (!this.list("basis", basis, columnCount + rowCount)) return;
    let [basic, isKnown] = [0, true];
    for (let at = 0; at < basis.length; at++) {
      if (basis[at] === BASIC) basic++;
      else isKnown &&= isIndex(basis[at]!, BASIS_STATUSES);
    }
    if (!isKnown || basic !== rowCount) this.fail("basis", "expected what basis() gave for a model of this size");
  }

  solveOptions(options: LinearSolveOptions, columnCount: number): void {
    const { timeLimitSeconds, nodeLimit, method, start } = options;
    if (timeLimitSeconds !== Infinity) this.number("timeLimitSeconds", timeLimitSeconds, { min: 0, optional: true });
    if (nodeLimit !== Infinity) this.number("nodeLimit", nodeLimit, { min: 0, whole: true, optional: true });
    for (const name of ["gap", "relativeGap"] as const) this.number(name, options[name], { min: 0, optional: true });
    if (method !== undefined) this.oneOf("method", method, LINEAR_METHODS);
    if (start !== undefined) this.numbers("start", start, columnCount, "finite");
  }

  #boundsAndNames(owner: string, { lower, upper, names }: Rows, count: number): void {
    if (lower !== undefined) this.numbers(`${owner}.lower`, lower, count, "lower");
    if (upper !== undefined) this.numbers(`${owner}.upper`, upper, count, "upper");
    if (names !== undefined) this.list(`${owner}.names`, names, count);
  }
}

function inRange(value: number, { above, below }: { above: number; below: number }): boolean {
  if (typeof value !== "number") return false;
  return (value > above && value < below) || ((value === above || value === below) && !Number.isFinite(value));
}

const isIndex = (value: number, count: number): boolean => Number.isInteger(value) && value >= 0 && value < count;
