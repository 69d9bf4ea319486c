import { type Columns, countRows, INFINITE_SIZE, type LinearProblem, type Rows } from "./problem.js";
import { compress, toEntries } from "./sparse.js";

/** A problem with every default filled in, and with infinite bounds as `Infinity`. */
export interface CompleteProblem {
  readonly sense: "min" | "max";
  readonly offset: number;
  readonly columns: Readonly<Record<"cost" | "lower" | "upper", Float64Array>> & { readonly integer: Int32Array };
  readonly rows: Readonly<Record<"lower" | "upper", Float64Array>>;
  readonly entries: { readonly row: Int32Array; readonly column: Int32Array; readonly value: Float64Array };
}

/** A copy in which the bounds that count as infinite are so. */
function copyOfBounds(bounds: ArrayLike<number>): Float64Array {
  const copy = new Float64Array(bounds);
  for (let at = 0; at < copy.length; at++) if (Math.abs(copy[at]!) >= INFINITE_SIZE) copy[at]! *= Infinity;
  return copy;
}

const orFilled = (bounds: ArrayLike<number> | undefined, count: number, fallback: number): Float64Array =>
  bounds ? copyOfBounds(bounds) : new Float64Array(count).fill(fallback);

export const completeColumns = ({ cost, lower, upper, integer }: Columns): CompleteProblem["columns"] => ({
  cost: new Float64Array(cost),
  lower: orFilled(lower, cost.length, 0),
  upper: orFilled(upper, cost.length, Infinity),
  integer: integer ? new Int32Array(integer as ArrayLike<number>) : new Int32Array(cost.length),
});

export const completeRows = (rows: Rows): CompleteProblem["rows"] => ({
  lower: orFilled(rows.lower, countRows(rows), -Infinity),
  upper: orFilled(rows.upper, countRows(rows), Infinity),
});

/** A copy that shares nothing with the caller's problem. */
export function complete(problem: LinearProblem): CompleteProblem {
  const [columns, rows] = [completeColumns(problem.columns), completeRows(problem.rows)];
  const entries = toEntries(compress(problem.entries, "csc", rows.lower.length, columns.cost.length));
  return { sense: problem.sense ?? "min", offset: problem.offset ?? 0, columns, rows, entries };
}

type List = Float64Array | Int32Array;
type Lists = Readonly<Record<string, List>>;

/** `first` must start its own buffer, into whose spare room it grows. */
export function joined<Own extends List>(first: Own, second: ArrayLike<number>): Own {
  const Kind = first.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => Own;
  const length = first.length + second.length;
  const bytes = length * first.BYTES_PER_ELEMENT;
  const hasRoom = first.buffer.byteLength >= bytes;
  const both = new Kind(hasRoom ? first.buffer : new ArrayBuffer(2 * bytes), 0, length);
  if (!hasRoom) both.set(first);
  both.set(second, first.length);
  return both;
}

/** The items whose place in `moves` is 0 or more. It overwrites `list`. */
export function kept<Own extends List>(list: Own, moves: Int32Array): Own {
  let count = 0;
  for (let at = 0; at < list.length; at++) if (moves[at]! >= 0) list[count++] = list[at]!;
  return list.subarray(0, count) as Own;
}

function eachList<Own extends Lists>(lists: Own, change: (list: List, name: string) => List): Own {
  const changed: Record<string, List> = {};
  for (const name in lists) changed[name] = change(lists[name]!, name);
  return changed as Own;
}

const appended = <Own extends Lists>(lists: Own, added: Own): Own =>
  eachList(lists, (list, name) => joined(list, added[name]!));

const KEYS_PER_ROW = 2 ** 27;

/** Our own copy of a model, edited along with HiGHS's. Results are checked against it, and HiGHS's is built from it. */
export class StoredProblem implements CompleteProblem {
  readonly sense: CompleteProblem["sense"];
  readonly offset: number;
  columns: CompleteProblem["columns"];
  rows: CompleteProblem["rows"];
  entries: CompleteProblem["entries"];
  /** Where each entry lies, once one has been looked for. */
  #places: Map<number, number> | undefined;

  constructor({ sense, offset, columns, rows, entries }: CompleteProblem) {
    this.sense = sense;
    this.offset = offset;
    this.columns = columns;
    this.rows = rows;
    this.entries = entries;
  }

  setCoefficient(row: number, column: number, value: number): void {
    const { entries } = this;
    this.#places ??= new Map(Array.from(entries.row, (own, at) => [own * KEYS_PER_ROW + entries.column[at]!, at]));
    const place = this.#places.get(row * KEYS_PER_ROW + column);
    if (place !== undefined) entries.value[place] = value;
    else this.#addEntries({ row: Int32Array.of(row), column: Int32Array.of(column), value: Float64Array.of(value) });
  }

  addRows(rows: CompleteProblem["rows"], entries: CompleteProblem["entries"]): void {
    this.#addEntries(entries);
    this.rows = appended(this.rows, rows);
  }

  addColumns(columns: CompleteProblem["columns"], entries: CompleteProblem["entries"]): void {
    this.#addEntries(entries);
    this.columns = appended(this.columns, columns);
  }

  /** Returns each row's or column's new index, or -1 for one that has gone. */
  delete(axis: "rows" | "columns", indices: ArrayLike<number>): Int32Array {
    const moves = new Int32Array(this[axis].lower.length);
    for (let at = 0; at < indices.length; at++) moves[indices[at]!] = -1;
    for (let at = 0, count = 0; at < moves.length; at++) if (moves[at] === 0) moves[at] = count++;
    if (axis === "rows") this.rows = eachList(this.rows, (list) => kept(list, moves));
    else this.columns = eachList(this.columns, (list) => kept(list, moves));
    const lines = this.entries[axis === "rows" ? "row" : "column"];
    for (let at = 0; at < lines.length; at++) lines[at] = moves[lines[at]!]!;
    const entryMoves = lines.slice();
    this.entries = eachList(this.entries, (list) => kept(list, entryMoves));
    this.#places = undefined;
    return moves;
  }

  #addEntries(added: CompleteProblem["entries"]): void {
    const first = this.entries.value.length;
    for (let at = 0; this.#places && at < added.value.length; at++)
      this.#places.set(added.row[at]! * KEYS_PER_ROW + added.column[at]!, first + at);
    this.entries = appended(this.entries, added);
  }
}

/** Entries and columns. */
export const sizeOf = ({ entries, columns }: CompleteProblem): number => entries.value.length + columns.cost.length;
