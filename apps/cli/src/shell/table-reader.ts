import { InputError, type InputIssue, showValue } from "@freightopt/foundation";
import {
  type Columns,
  type ReadOptions,
  type RowOf,
  scanTable,
  type Table,
  type TableInfo,
  type TableSource,
} from "@freightopt/tables";
import type { CommandContext } from "./run-command.js";
import type { TableFlags } from "./table-flags.js";

const ISSUES_KEPT = 1000;
const ROWS_PER_REPORT = 20_000;

/** Reads a command's tables with its flags, passes on their warnings, and gathers the faults of all of them. */
export class TableReader {
  readonly #options: ReadOptions;
  readonly #context: CommandContext;
  readonly #issues: InputIssue[] = [];
  #issueCount = 0;

  /** `tables` are all that the command may read, so that a `--column` which fits none of them is caught. */
  constructor(flags: TableFlags, context: CommandContext, tables: readonly Columns[]) {
    const { column: rename, encoding, decimalMark, dateOrder, timeZone, distanceUnit } = flags;
    const known = new Set(tables.flatMap((columns) => Object.keys(columns)));
    const unknown = Object.keys(rename ?? {}).find((name) => !known.has(name));
    if (unknown !== undefined) {
      throw new InputError(
        "--column",
        `${showValue(unknown)} is none of our columns; put ours first, one of ${[...known].join(", ")}`,
      );
    }
    this.#options = { rename, encoding, decimalMark, dateOrder, timeZone, distanceUnit, signal: context.signal };
    this.#context = context;
  }

  warn(message: string): void {
    this.#context.warn(message);
  }

  /** Notes a fault, and reads on. */
  fail(place: string, message: string): undefined {
    if (this.#issueCount++ < ISSUES_KEPT) this.#issues.push({ place, message });
  }

  /** The result of `work`, or undefined with its faults noted. */
  async attempt<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { place, message } of error.issues) this.fail(place, message);
      this.#issueCount += error.issueCount - error.issues.length;
      return undefined;
    }
  }

  /** Undefined if the table has faults. */
  async scan<Declared extends Columns>(
    source: TableSource,
    columns: Declared,
    onRow: (row: RowOf<Declared>, index: number) => void,
  ): Promise<TableInfo<RowOf<Declared>> | undefined> {
    const { onProgress } = this.#context.runOptions();
    const visit = (row: RowOf<Declared>, index: number): void => {
      if (index % ROWS_PER_REPORT === 0)
        onProgress?.({ stage: `reading ${source.name}`, iteration: index, elapsedMs: 0 });
      onRow(row, index);
    };
    const table = await this.attempt(() => scanTable(source, columns, visit, this.#options));
    for (const warning of table?.warnings ?? []) this.#context.warn(warning);
    return table;
  }

  async read<Declared extends Columns>(
    source: TableSource,
    columns: Declared,
  ): Promise<Table<RowOf<Declared>> | undefined> {
    const rows: RowOf<Declared>[] = [];
    const table = await this.scan(source, columns, (row) => rows.push(row));
    return table && { ...table, rows };
  }

  /** Throws one `InputError` with every fault so far, if there is any. */
  finish(): void {
    if (this.#issueCount > 0) throw new InputError(this.#issues, this.#issueCount);
  }
}
