import { InputError, showValue } from "@freightopt/foundation";
import { ENTRY_SIZE_LIMIT, INFINITE_SIZE, type LinearProblem } from "../problem.js";

/** What a model file holds. */
export interface ModelFile {
  readonly problem: LinearProblem & Readonly<Record<"columns" | "rows", { readonly names: readonly string[] }>>;
  /** Where the file could be read in more than one way, and which way we took. Each names its line. */
  readonly warnings: readonly string[];
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([de][+-]?\d+)?$/i;
export const INFINITY = /^[+-]?inf(inity)?$/i;

/** The line reached in a file, which its errors and warnings name. */
export class LineReader {
  line = 0;
  readonly #warnings = new Map<string, { text: string; count: number }>();
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  get warnings(): string[] {
    return [...this.#warnings.values()].map(({ text, count }) =>
      count > 1 ? `${text} (and ${count - 1} more like it)` : text,
    );
  }

  get #place(): string {
    return this.line > 0 ? `${this.#source}, line ${this.line}` : this.#source;
  }

  fail(message: string): never {
    throw new InputError(this.#place, message);
  }

  /** Keeps the first warning of each kind and counts the others. */
  warn(kind: string, message: string): void {
    const known = this.#warnings.get(kind);
    if (known) known.count++;
    else this.#warnings.set(kind, { text: `${this.#place}: ${message}`, count: 1 });
  }

  /** A number, with Fortran's 1D3 allowed. From 1e20 on it is infinite. */
  number(text: string): number {
    if (NUMBER.test(text)) {
      const value = Number(text) || Number(text.replace(/d/i, "e"));
      return Math.abs(value) >= INFINITE_SIZE ? value * Infinity : value;
    }
    if (INFINITY.test(text)) return text[0] === "-" ? -Infinity : Infinity;
    this.fail(`got ${showValue(text)}, expected a number such as -1234.5`);
  }
}

/** A problem that is being read from a file. */
export class Draft extends LineReader {
  sense: "min" | "max" = "min";
  offset = 0;
  readonly columns = {
    names: [] as string[],
    cost: [] as number[],
    lower: [] as number[],
    upper: [] as number[],
    integer: [] as boolean[],
  };
  readonly rows = { names: [] as string[], lower: [] as number[], upper: [] as number[] };
  readonly columnByName = new Map<string, number>();
  readonly #entries = { row: [] as number[], column: [] as number[], value: [] as number[] };

  unsupported(feature: string): never {
    this.fail(`${feature} are not supported; only linear models with continuous and integer columns are`);
  }

  addColumn(name: string, integer = false): number {
    const { names, cost, lower, upper } = this.columns;
    this.columnByName.set(name, names.length);
    cost.push(0);
    lower.push(0);
    upper.push(Infinity);
    this.columns.integer.push(integer);
    return names.push(name) - 1;
  }

  addRow(name: string, lower: number, upper: number): number {
    this.rows.lower.push(lower);
    this.rows.upper.push(upper);
    return this.rows.names.push(name) - 1;
  }

  addEntry(row: number, column: number, value: number): void {
    if (value === 0) return;
    if (Math.abs(value) >= ENTRY_SIZE_LIMIT) this.fail(`got the coefficient ${value}, expected a size below 1e15`);
    this.#entries.row.push(row);
    this.#entries.column.push(column);
    this.#entries.value.push(value);
  }

  /** Adds to a column's cost, or to the objective's constant if there is no column. */
  addCost(column: number | undefined, value: number): void {
    const total = value + (column === undefined ? this.offset : this.columns.cost[column]!);
    if (!(Math.abs(total) < INFINITE_SIZE)) this.fail("got an infinite term in the objective, expected one below 1e20");
    if (column === undefined) this.offset = total;
    else this.columns.cost[column] = total;
  }

  /** Sets the bounds that are given, and leaves the other as it is. */
  setBounds(axis: "rows" | "columns", index: number, lower: number | undefined, upper: number | undefined): void {
    const bounds = this[axis];
    if (!((lower ?? 0) < INFINITE_SIZE && (upper ?? 0) > -INFINITE_SIZE)) {
      this.fail(`${showValue(bounds.names[index])} must reach an infinite value here; check the sign of its bound`);
    }
    if (lower !== undefined) bounds.lower[index] = lower;
    if (upper !== undefined) bounds.upper[index] = upper;
  }

  finish(): ModelFile {
    const { sense, offset, columns, rows } = this;
    if (columns.names.length === 0) this.fail("the model has no variables, so there is nothing to solve");
    return { problem: { sense, offset, columns, rows, entries: this.#entries }, warnings: this.warnings };
  }
}

/** The lines of a text, whatever their endings, less a byte-order mark and DOS's end-of-file mark. */
export function splitLines(text: string): string[] {
  const end = text.indexOf("\x1a");
  return text
    .slice(text[0] === "\ufeff" ? 1 : 0, end < 0 ? undefined : end)
    .trimEnd()
    .split(/\r*\n|\r/);
}
