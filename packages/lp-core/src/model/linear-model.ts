/// <reference lib="esnext.disposable" preserve="true" />
import { InputError, showValue } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import type { Highs } from "highs";
import { readOptions, withWarnings } from "../read-options.js";
import { solveChecked } from "./checked-solve.js";
import { canStopHard, HUGE_MODEL, LARGE_MODEL } from "./hard-stop.js";
import { HeldModel } from "./held-model.js";
import { COLUMNS, PROBLEM, ROWS, SOLVE_OPTIONS } from "./input-shapes.js";
import { ModelCheck } from "./model-check.js";
import type { Columns, Entries, LinearProblem, Rows } from "./problem.js";
import type { LinearResult, LinearSolveOptions } from "./result.js";
import { loadRuntime, type Runtime, spareRuntime } from "./runtime.js";
import { type Selection, select } from "./selection.js";
import { complete, completeColumns, completeRows, sizeOf } from "./stored-problem.js";
import { Watch } from "./watch.js";

const NO_ENTRIES: Entries = { row: [], column: [], value: [] };

/** Frees models that were dropped without `dispose`. It comes late, since the collector cannot see their true size. */
const forgotten = new FinalizationRegistry<{ runtime: Runtime; held: HeldModel }>(({ runtime, held }) => {
  if (runtime.alive) held.release();
});

/**
 * A problem held inside HiGHS, to edit and solve again. Each LP solve starts from the last one's basis.
 * An edit with bad input throws and changes nothing. Call `dispose` when done: the memory is WebAssembly's.
 */
export class LinearModel {
  readonly #runtime: Runtime;
  /** Reads the rows and columns that are added. */
  readonly #reader = new InputReader();
  readonly #problemWarnings: readonly string[];
  #warnings: readonly string[];
  /** For messages, until a deletion moves the rows or columns. */
  readonly #names: Record<"rows" | "columns", readonly string[] | undefined>;
  #held: HeldModel | undefined;
  #solving = false;
  /** The same as `dispose`, on runtimes that have `using`. */
  declare [Symbol.dispose]: () => void;

  constructor(runtime: Runtime, problem: LinearProblem, warnings: readonly string[] = []) {
    this.#runtime = runtime;
    this.#warnings = this.#problemWarnings = warnings;
    this.#names = { rows: problem.rows.names, columns: problem.columns.names };
    this.#held = new HeldModel(complete(problem));
    forgotten.register(this, { runtime, held: this.#held }, this);
    if (Symbol.dispose) this[Symbol.dispose] = this.dispose;
  }

  get rowCount(): number {
    return this.#open().problem.rows.lower.length;
  }

  get columnCount(): number {
    return this.#open().problem.columns.cost.length;
  }

  /** Blocks its thread until it is done, so give a MIP of unknown difficulty a time limit. */
  solve(options: LinearSolveOptions = {}): LinearResult & { readonly warnings: string[] } {
    const warnings = this.#warnings.slice();
    options = readOptions(options, SOLVE_OPTIONS, warnings);
    const check = new ModelCheck();
    check.solveOptions(options, this.columnCount);
    check.finish();
    const watch = new Watch(options);
    const result = this.#use((highs, held) => {
      this.#solving = true;
      try {
        return solveChecked(highs, held, options, watch, (axis, at) => showValue(this.#names[axis]?.[at] ?? at));
      } finally {
        this.#solving = false;
      }
    });
    if (watch.failure) throw watch.failure.error;
    return withWarnings(result, warnings);
  }

  /** Sets the costs of `columns`, or of all columns. */
  setCosts(values: ArrayLike<number>, columns?: ArrayLike<number>): void {
    const check = new ModelCheck();
    check.numbers("values", values, columns?.length ?? this.columnCount, "finite");
    this.#edit(check, "columns", columns ?? undefined, (highs, held, selection) => {
      held.setCosts(highs, selection, selection.arrange(values));
    });
  }

  setColumnBounds(lower: ArrayLike<number>, upper: ArrayLike<number>, columns?: ArrayLike<number>): void {
    this.#setBounds("columns", lower, upper, columns ?? undefined);
  }

  setRowBounds(lower: ArrayLike<number>, upper: ArrayLike<number>, rows?: ArrayLike<number>): void {
    this.#setBounds("rows", lower, upper, rows ?? undefined);
  }

  /** Replaces one entry of the matrix; 0 removes it. */
  setCoefficient(row: number, column: number, value: number): void {
    const check = new ModelCheck();
    check.index("row", row, this.rowCount);
    check.index("column", column, this.columnCount);
    check.scalar("value", value, "entry");
    check.finish();
    this.#use((highs, held) => held.setCoefficient(highs, row, column, value));
  }

  /** Appends rows and returns the index of the first. `entries.row` counts the new rows from 0. */
  addRows(rows: Rows, entries?: Entries): number {
    rows = this.#reader.read("rows", rows, ROWS);
    entries ??= NO_ENTRIES;
    const check = new ModelCheck();
    const [first, count] = [this.rowCount, check.rows(rows)];
    check.entries(entries, count, this.columnCount);
    check.finish();
    this.#use((highs, held) => held.addRows(highs, completeRows(rows), entries));
    this.#noteGrowth();
    return first;
  }

  /** Appends columns and returns the index of the first. `entries.column` counts the new columns from 0. */
  addColumns(columns: Columns, entries?: Entries): number {
    columns = this.#reader.read("columns", columns, COLUMNS);
    entries ??= NO_ENTRIES;
    const check = new ModelCheck();
    const [first, count] = [this.columnCount, check.columns(columns)];
    check.entries(entries, this.rowCount, count);
    check.finish();
    this.#use((highs, held) => held.addColumns(highs, completeColumns(columns), entries));
    this.#noteGrowth();
    return first;
  }

  /** Later rows move up to close the gaps. Deleting only slack rows keeps the basis. */
  deleteRows(rows: ArrayLike<number>): void {
    this.#delete("rows", rows);
  }

  /** Later columns move up to close the gaps. */
  deleteColumns(columns: ArrayLike<number>): void {
    this.#delete("columns", columns);
  }

  /** Where the last LP solve ended, as plain data for `setBasis` of any model of this size. Undefined if there is none. */
  basis(): Uint8Array | undefined {
    const { columnCount, rowCount } = this;
    return this.#use((highs, held) => {
      const found = held.basis(highs);
      if (!found) return undefined;
      const { colStatus, rowStatus } = found;
      const basis = new Uint8Array(columnCount + rowCount);
      basis.set(colStatus);
      basis.set(rowStatus, columnCount);
      return basis;
    });
  }

  /** Starts the next LP solve from an earlier `basis()`. It changes the time that the solve takes, never the optimum. */
  setBasis(basis: Uint8Array): void {
    const check = new ModelCheck();
    check.basis(basis, this.columnCount, this.rowCount);
    check.finish();
    this.#use((highs, held) => {
      const [{ native }, { columnCount }] = [held.session(highs), this];
      const statuses = new Int32Array(basis);
      native.setBasis({ colStatus: statuses.subarray(0, columnCount), rowStatus: statuses.subarray(columnCount) });
    });
  }

  /**
   * Keeps the edits but forgets every earlier solve: what follows equals, bit for bit, what a new model of the same
   * problem gives. It costs about as much as `createModel`.
   */
  reset(): void {
    // Clearing the solver would leave behind its scaling and the state of its random numbers.
    this.#use((_, held) => held.reset());
  }

  /** Frees the model. Safe to call twice, and after an abort. */
  dispose(): void {
    if (this.#held && this.#runtime.alive) this.#use((_, held) => held.release());
    this.#held = undefined;
    forgotten.unregister(this);
  }

  #setBounds(
    axis: "rows" | "columns",
    lower: ArrayLike<number>,
    upper: ArrayLike<number>,
    indices?: ArrayLike<number>,
  ): void {
    const check = new ModelCheck();
    const count = indices?.length ?? this.#open().problem[axis].lower.length;
    check.numbers("lower", lower, count, "lower");
    check.numbers("upper", upper, count, "upper");
    this.#edit(check, axis, indices, (highs, held, selection) => {
      held.setBounds(highs, axis, selection, selection.arrange(lower), selection.arrange(upper));
    });
  }

  #delete(axis: "rows" | "columns", indices: ArrayLike<number>): void {
    const check = new ModelCheck();
    check.list(axis, indices);
    this.#edit(check, axis, indices, (highs, held, selection) => held.delete(highs, axis, selection, indices));
    this.#names[axis] = undefined;
  }

  #noteGrowth(): void {
    const { problem } = this.#open();
    this.#warnings = [...this.#problemWarnings, ...this.#reader.warnings];
    if (needsSpare(sizeOf(problem), problem.columns.integer)) spareRuntime.loadSoon();
  }

  #open(): HeldModel {
    if (!this.#held) throw new InputError("model", "was used after dispose(); make a new one with createModel");
    return this.#held;
  }

  #use<Result>(work: (highs: Highs, held: HeldModel) => Result): Result {
    const held = this.#open();
    if (this.#solving)
      throw new InputError("model", "was used from a callback of its own solve; wait until it returns");
    return this.#runtime.guard((highs) => work(highs, held));
  }

  /** Finishes the check with that of `indices`, then applies a change to those rows or columns, or to all. */
  #edit(
    check: ModelCheck,
    axis: "rows" | "columns",
    indices: ArrayLike<number> | undefined,
    change: (highs: Highs, held: HeldModel, selection: Selection) => void,
  ): void {
    const count = axis === "rows" ? this.rowCount : this.columnCount;
    if (indices !== undefined) check.indices(axis, indices, undefined, count);
    check.finish();
    if ((indices?.length ?? count) > 0) this.#use((highs, held) => change(highs, held, select(axis, indices, count)));
  }
}

const needsSpare = (size: number, integer: ArrayLike<number | boolean> = []): boolean =>
  canStopHard &&
  !spareRuntime.loaded &&
  size >= LARGE_MODEL &&
  (size >= HUGE_MODEL || Array.prototype.some.call(integer, Boolean));

/** Takes a copy of a problem. HiGHS is loaded on the first call. */
export async function createModel(problem: LinearProblem): Promise<LinearModel> {
  // Loading comes first, so that nothing can change the problem between its check and its copy.
  const size = problem?.entries?.value?.length + problem?.columns?.cost?.length;
  if (needsSpare(size, problem?.columns?.integer ?? undefined)) await spareRuntime.load();
  let runtime = await loadRuntime();
  while (!runtime.alive) runtime = await loadRuntime();
  const reader = new InputReader();
  problem = reader.read("", problem, PROBLEM);
  const check = new ModelCheck();
  check.oneOf("sense", problem?.sense ?? "min", ["min", "max"]);
  check.scalar("offset", problem?.offset ?? 0, "finite");
  const columnCount = check.columns(problem?.columns);
  check.entries(problem?.entries, check.rows(problem?.rows), columnCount);
  check.finish();
  return new LinearModel(runtime, problem, reader.warnings);
}
