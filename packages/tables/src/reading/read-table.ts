import { InputError } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import type { Columns, RowOf } from "../columns.js";
import { checkOptions, READ_OPTIONS, type ReadOptions } from "../options.js";
import type { Grid, RowBatch, TableSource } from "../sources/source.js";
import { habitWarnings } from "./habits.js";
import { HeaderMatcher } from "./header.js";
import { findLayout } from "./layout.js";
import { describePlace, RowReader } from "./row-reader.js";

/** What is known of a table besides its rows. */
export interface TableInfo<Row> {
  /** Whether the file has this column, filled in or not. */
  has(column: keyof Row & string): boolean;
  /** For messages: `loads.csv, row 12, column "Alt Cost"`, as the user's spreadsheet shows them. */
  place(rowIndex: number, column?: string): string;
  /** The file's headers that no declared column was read from. */
  readonly unreadHeaders: readonly string[];
  /** What was assumed or skipped. Show them to the user. */
  readonly warnings: string[];
}

export interface Table<Row> extends TableInfo<Row> {
  readonly rows: Row[];
}

const ROWS_BEFORE_HEAP_CHECKS = 100_000;
const ROWS_BETWEEN_HEAP_CHECKS = 10_000;
const YOUNG_HEAP_BYTES = 48 * 2 ** 20;

/**
 * V8's limit counts its young generation, which cannot hold rows for long. That is a small part of a default heap, but
 * on Node 24 it can be most of one that a flag has made small, so the flag's own figure comes first.
 */
function oldHeapBytes(limit: number): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const megabytes = Number([...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]);
  return megabytes > 0 ? Math.min(limit, megabytes * 2 ** 20) : limit - YOUNG_HEAP_BYTES;
}

/** Running out of heap would end the process with a stack dump, and V8 may give up from 80% on. */
async function checkHeap(name: string, rowCount: number): Promise<void> {
  const { used_heap_size: used, heap_size_limit: limit } = (await import("node:v8")).getHeapStatistics();
  if (used < 0.75 * oldHeapBytes(limit)) return;
  throw new InputError(
    name,
    `filled the memory after ${rowCount.toLocaleString("en-US")} rows; split it, or allow more with NODE_OPTIONS=--max-old-space-size=${2 * Math.round(limit / 2 ** 20)}`,
  );
}

/** The grid's batches. Where it breaks off, as at an open quote, that fault joins those of the rows above. */
async function* batchesUntilBroken(grid: Grid, reader: RowReader): AsyncGenerator<RowBatch> {
  try {
    yield* grid.batches();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { place, message } of error.issues) reader.faults.fail(place, message);
  }
}

/**
 * Hands each row to `onRow` and keeps none. After the first bad row it only looks for more faults, and then throws
 * them all in one `InputError`; discard what `onRow` gathered in that case.
 */
export async function scanTable<Declared extends Columns>(
  source: TableSource,
  columns: Declared,
  onRow: (row: RowOf<Declared>, rowIndex: number) => void,
  unread: ReadOptions = {},
): Promise<TableInfo<RowOf<Declared>>> {
  const input = new InputReader();
  const options = input.options(unread, READ_OPTIONS);
  checkOptions(options);
  options.signal?.throwIfAborted();
  const { name } = source;
  const matcher = new HeaderMatcher(columns, options.rename);
  const grid = await source.open(options, (cells) => matcher.rate(cells));
  const warnings = [...input.warnings, ...grid.warnings];
  const layout = await findLayout(name, grid, matcher, warnings);
  const reader = new RowReader({
    name,
    grid,
    layout,
    options,
    warnings,
    columnNames: Object.keys(columns),
    onRow: onRow as (row: unknown, rowIndex: number) => void,
  });
  const { rowNumbers } = reader;
  let nextHeapCheck = ROWS_BEFORE_HEAP_CHECKS;
  for await (const batch of batchesUntilBroken(grid, reader)) {
    options.signal?.throwIfAborted();
    await reader.read(batch);
    if (rowNumbers.count > nextHeapCheck) {
      await checkHeap(name, rowNumbers.count);
      nextHeapCheck += ROWS_BETWEEN_HEAP_CHECKS;
    }
  }
  reader.faults.finish();
  warnings.push(...habitWarnings(name, reader.fields, options));

  const labels = new Map(layout.bindings.map((binding) => [binding.name, binding.label]));
  const read = new Set(layout.bindings.flatMap(({ positions, repeats }) => [...positions, ...repeats]));
  return {
    warnings,
    unreadHeaders: layout.header.filter((header, at) => header !== "" && !read.has(at)),
    has: (column) => labels.has(column),
    place: (rowIndex, column) => describePlace(name, rowNumbers.at(rowIndex), column && (labels.get(column) ?? column)),
  };
}

/** Reads a whole table into typed rows, or throws one `InputError` that lists its faults. */
export async function readTable<Declared extends Columns>(
  source: TableSource,
  columns: Declared,
  options: ReadOptions = {},
): Promise<Table<RowOf<Declared>>> {
  const rows: RowOf<Declared>[] = [];
  return { ...(await scanTable(source, columns, (row) => rows.push(row), options)), rows };
}
