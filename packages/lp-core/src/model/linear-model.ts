/// <reference lib="esnext.disposable" preserve="true" />
import { InputError } from "@freightopt/foundation";
import { ModelCheck } from "./model-check.js";
import type { Columns, Entries, LinearProblem, Rows } from "./problem.js";
import type { LinearResult, LinearSolveOptions } from "./result.js";
import { loadRuntime, type Runtime } from "./runtime.js";
import { type Selection, select } from "./selection.js";
import { completeColumns, completeRows, integerFlags, Session } from "./session.js";
import { solveSession } from "./solve.js";
import { compress } from "./sparse.js";
import { Watch } from "./watch.js";

const NO_ENTRIES: Entries = { row: [], column: [], value: [] };

/** Frees models that were dropped without `dispose`. It comes late, since the collector cannot see their true size. */
const forgotten = new FinalizationRegistry<{ runtime: Runtime; session: Session }>(({ runtime, session }) => {
  if (runtime.alive) session.native.dispose();
});

/**
 * A problem held inside HiGHS, to edit and solve again. Each LP solve starts from the last one's basis.
 * An edit with bad input throws and changes nothing. Call `dispose` when done: the memory is WebAssembly's.
 */
export class LinearModel {
  readonly #runtime: Runtime;
  #session: Session | undefined;
  #solving = false;
  /** The same as `dispose`, on runtimes that have `using`. */
  declare [Symbol.dispose]: () => void;

  constructor(runtime: Runtime, problem: LinearProblem) {
    this.#runtime = runtime;
    this.#hold(runtime.guard((highs) => new Session(highs, problem)));
    if (Symbol.dispose) this[Symbol.dispose] = this.dispose;
  }

  get rowCount(): number {
    return this.#open().rowCount;
  }

  get columnCount(): number {
    return this.#open().columnCount;
  }

  /** Blocks its thread until it is done, so give a MIP of unknown difficulty a time limit. */
  solve(options: LinearSolveOptions = {}): LinearResult {
    const check = new ModelCheck();
    check.solveOptions(options, this.columnCount);
    check.finish();
    const watch = new Watch(options);
    const result = this.#use((session) => {
      this.#solving = true;
      try {
        return solveSession(session, options, watch);
      } finally {
        this.#solving = false;
      }
    });
    if (watch.failure) throw watch.failure.error;
    return result;
  }

  /** Sets the costs of `columns`, or of all columns. */
  setCosts(values: ArrayLike<number>, columns?: ArrayLike<number>): void {
    const check = new ModelCheck();
    check.numbers("values", values, columns?.length ?? this.columnCount, "finite");
    this.#edit(check, "columns", columns, ({ native }, { target, arrange }) => {
      native.changeColsCost(target, arrange(values));
    });
  }

  setColumnBounds(lower: ArrayLike<number>, upper: ArrayLike<number>, columns?: ArrayLike<number>): void {
    const check = checkBounds(lower, upper, columns?.length ?? this.columnCount);
    this.#edit(check, "columns", columns, ({ native }, { target, arrange }) => {
      native.changeColsBounds(target, arrange(lower), arrange(upper));
    });
  }

  setRowBounds(lower: ArrayLike<number>, upper: ArrayLike<number>, rows?: ArrayLike<number>): void {
    const check = checkBounds(lower, upper, rows?.length ?? this.rowCount);
    this.#edit(check, "rows", rows, ({ native }, { target, arrange }) => {
      native.changeRowsBounds(target, arrange(lower), arrange(upper));
    });
  }

  /** Replaces one entry of the matrix; 0 removes it. */
  setCoefficient(row: number, column: number, value: number): void {
    const check = new ModelCheck();
    check.index("row", row, this.rowCount);
    check.index("column", column, this.columnCount);
    check.scalar("value", value, "entry");
    check.finish();
    this.#use(({ native }) => native.changeCoefficient(row, column, value));
  }

  /** Appends rows and returns the index of the first. `entries.row` counts the new rows from 0. */
  addRows(rows: Rows, entries: Entries = NO_ENTRIES): number {
    const check = new ModelCheck();
    const [first, count] = [this.rowCount, check.rows(rows)];
    check.entries(entries, count, this.columnCount);
    check.finish();
    this.#use((session) => {
      session.native.addRows({ ...completeRows(rows), matrix: compress(entries, "csr", count, session.columnCount) });
      session.rowCount += count;
    });
    return first;
  }

  /** Appends columns and returns the index of the first. `entries.column` counts the new columns from 0. */
  addColumns(columns: Columns, entries: Entries = NO_ENTRIES): number {
    const check = new ModelCheck();
    const [first, count] = [this.columnCount, check.columns(columns)];
    check.entries(entries, this.rowCount, count);
    check.finish();
    this.#use((session) => {
      const { native, rowCount } = session;
      native.addCols({ ...completeColumns(columns), matrix: compress(entries, "csc", rowCount, count) });
      const integer = new Int32Array(first + count);
      integer.set(session.integer);
      integer.set(integerFlags(columns), first);
      session.integer = integer;
    });
    return first;
  }

  /** Later rows move up to close the gaps. Deleting only slack rows keeps the basis. */
  deleteRows(rows: ArrayLike<number>): void {
    const check = new ModelCheck();
    check.list("rows", rows);
    this.#edit(check, "rows", rows, (session, { target }) => {
      session.native.deleteRows(target);
      session.rowCount -= rows.length;
    });
  }

  /** Later columns move up to close the gaps. */
  deleteColumns(columns: ArrayLike<number>): void {
    const check = new ModelCheck();
    check.list("columns", columns);
    this.#edit(check, "columns", columns, (session, { target }) => {
      session.native.deleteCols(target);
      const deleted = new Set(Array.from(columns));
      session.integer = session.integer.filter((_, column) => !deleted.has(column));
    });
  }

  /** Where the last LP solve ended, as plain data for `setBasis` of any model of this size. Undefined if there is none. */
  basis(): Uint8Array | undefined {
    return this.#use(({ hasBasis, native, columnCount, rowCount }) => {
      if (!hasBasis) return undefined;
      const { colStatus, rowStatus } = native.getBasis();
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
    this.#use(({ native, columnCount }) => {
      const statuses = new Int32Array(basis);
      native.setBasis({ colStatus: statuses.subarray(0, columnCount), rowStatus: statuses.subarray(columnCount) });
    });
  }

  /**
   * Keeps the edits but forgets every earlier solve: what follows equals, bit for bit, what a new model of the same
   * problem gives. It costs about as much as `createModel`.
   */
  reset(): void {
    this.#use((session) => {
      // Clearing the solver would leave behind its scaling and the state of its random numbers.
      this.#hold(new Session(session.highs, session.problem()));
      session.native.dispose();
    });
  }

  /** Frees the model. Safe to call twice, and after an abort. */
  dispose(): void {
    if (this.#session && this.#runtime.alive) this.#use(({ native }) => native.dispose());
    this.#hold(undefined);
  }

  #hold(session: Session | undefined): void {
    this.#session = session;
    forgotten.unregister(this);
    if (session) forgotten.register(this, { runtime: this.#runtime, session }, this);
  }

  #open(): Session {
    if (!this.#session) throw new InputError("model", "was used after dispose(); make a new one with createModel");
    return this.#session;
  }

  #use<Result>(work: (session: Session) => Result): Result {
    const session = this.#open();
    if (this.#solving)
      throw new InputError("model", "was used from a callback of its own solve; wait until it returns");
    return this.#runtime.guard(() => work(session));
  }

  /** Finishes the check with that of `indices`, then applies a change to those rows or columns, or to all. */
  #edit(
    check: ModelCheck,
    axis: "rows" | "columns",
    indices: ArrayLike<number> | undefined,
    change: (session: Session, selection: Selection) => void,
  ): void {
    const count = axis === "rows" ? this.rowCount : this.columnCount;
    if (indices !== undefined) check.indices(axis, indices, undefined, count);
    check.finish();
    if ((indices?.length ?? count) > 0) this.#use((session) => change(session, select(axis, indices, count)));
  }
}

function checkBounds(lower: ArrayLike<number>, upper: ArrayLike<number>, count: number): ModelCheck {
  const check = new ModelCheck();
  check.numbers("lower", lower, count, "lower");
  check.numbers("upper", upper, count, "upper");
  return check;
}

/** Copies a problem into HiGHS, which is loaded on the first call. */
export async function createModel(problem: LinearProblem): Promise<LinearModel> {
  // Loading comes first, so that nothing can change the problem between its check and its copy.
  let runtime = await loadRuntime();
  while (!runtime.alive) runtime = await loadRuntime();
  const check = new ModelCheck();
  check.oneOf("sense", problem?.sense ?? "min", ["min", "max"]);
  check.scalar("offset", problem?.offset ?? 0, "finite");
  const columnCount = check.columns(problem?.columns);
  check.entries(problem?.entries, check.rows(problem?.rows), columnCount);
  check.finish();
  return new LinearModel(runtime, problem);
}
