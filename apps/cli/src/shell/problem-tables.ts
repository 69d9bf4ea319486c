import { showValue } from "@freightopt/foundation";
import { type Columns, findTables, type RowOf, type Table } from "@freightopt/tables";
import { digestOf } from "./digest.js";
import { columnName, flagName } from "./locate.js";
import type { CommandContext } from "./run-command.js";
import type { TableFlags } from "./table-flags.js";
import { TableReader } from "./table-reader.js";

const HEADERS_SHOWN = 8;

export interface TableSpec {
  readonly columns: Columns;
  readonly isRequired?: boolean;
  /** What its file or sheet may also be called. */
  readonly otherNames?: readonly string[];
  /** By the library's field, the column that it comes from, where that is not the field's name in snake case. */
  readonly columnOf?: Readonly<Record<string, string>>;
}

type TableOf<Spec extends TableSpec> =
  Table<RowOf<Spec["columns"]>> | (Spec["isRequired"] extends true ? never : undefined);

export interface ProblemTables<Specs extends Record<string, TableSpec>> {
  readonly tables: { readonly [Name in keyof Specs]: TableOf<Specs[Name]> };
  /** For faults that only show across tables. Call its `finish` after noting them. */
  readonly reader: TableReader;
  /** Names the file, row and column of a place such as `commodityCosts[3].arc`, if each row became one item; or an option's flag. */
  locate(place: string): string;
  /** Of the rows of all tables but `skipped`. */
  digest(skipped?: keyof Specs): string;
}

/** Such tables are written for the command, so a column that nothing reads is likely an optional one under another name. */
function warnOfUnread(name: string, table: Table<RowOf<Columns>>, columns: Columns, reader: TableReader): void {
  const absent = Object.keys(columns).filter((column) => !table.has(column));
  const unread = table.unreadHeaders.filter((header) => !table.warnings.some((own) => own.includes(showValue(header))));
  if (absent.length > 0 && unread.length > 0)
    reader.warn(
      `the ${name} table's ${unread.slice(0, HEADERS_SHOWN).map(showValue).join(", ")} went unread; if that is one of ${absent.join(", ")}, say --column OURS=THEIRS`,
    );
}

/** Reads the tables of a folder or workbook, and throws with the faults of all of them. `example` is one of `init` to start from. */
export async function readProblemTables<const Specs extends Record<string, TableSpec>>(
  path: string,
  specs: Specs,
  {
    flags,
    context,
    example,
  }: { readonly flags: TableFlags; readonly context: CommandContext; readonly example: string },
): Promise<ProblemTables<Specs>> {
  const reader = new TableReader(
    flags,
    context,
    Object.values(specs).map(({ columns }) => columns),
  );
  const sources = await findTables(
    path,
    Object.entries(specs).flatMap(([name, { otherNames = [] }]) => [name, ...otherNames]),
    context.warn,
  );
  const tables = new Map<string, Table<RowOf<Columns>> | undefined>();
  for (const [name, { columns, isRequired, otherNames = [] }] of Object.entries(specs)) {
    const [source, ...others] = [name, ...otherNames].flatMap((each) => sources.get(each) ?? []);
    for (const other of others)
      reader.warn(`${path}: ${other.name} was ignored, since ${source!.name} is the ${name} table`);
    if (source) tables.set(name, await reader.read(source, columns));
    else if (isRequired)
      reader.fail(
        path,
        `has no ${name} table; add ${name}.csv or a sheet of that name, or run "freightopt init DIR --example ${example}" for tables to start from`,
      );
  }
  reader.finish();
  for (const [name, table] of tables) warnOfUnread(name, table!, specs[name]!.columns, reader);
  return {
    tables: Object.fromEntries(tables) as ProblemTables<Specs>["tables"],
    reader,
    digest: (skipped) =>
      digestOf(
        Object.fromEntries(
          [...tables].filter(([name]) => name !== skipped).map(([name, table]) => [name, table!.rows]),
        ),
      ),
    locate(place) {
      const [, list = "", row, field] = /^(\w+)(?:\[(\d+)\]\.?(\w+)?)?/.exec(place) ?? [];
      const name = columnName(list);
      if (!(name in specs)) return /^\w+$/.test(place) ? flagName(list) : place;
      const table = tables.get(name);
      if (!table || row === undefined) return `${path}, the ${name} table`;
      return table.place(Number(row), field && (specs[name]!.columnOf?.[field] ?? columnName(field)));
    },
  };
}
