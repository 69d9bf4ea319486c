import { showValue } from "@freightopt/foundation";
import { fixedFields } from "@freightopt/lp-core/internal";
import { type Core, freeRowAt, Names } from "./core.js";
import { SectionReader } from "./section-reader.js";

/** The time file: the period, from 0, of each of the core's rows and columns. */
export interface Periods {
  readonly names: readonly string[];
  readonly ofRow: Int32Array;
  readonly ofColumn: Int32Array;
}

const HEADINGS = ["TIME", "NAME", "PERIODS", "PERIOD", "ROWS", "COLUMNS"];

export class TimeReader extends SectionReader {
  readonly #names: string[] = [];
  readonly #lines: number[] = [];
  /** The first column and row of each period, in the implicit form. */
  readonly #starts: { column: number; row: number }[] = [];
  readonly #ofRow: Int32Array;
  readonly #ofColumn: Int32Array;
  #known: Names | undefined;

  constructor(source: string, core: Core) {
    super(source, core);
    this.#ofRow = new Int32Array(core.rows.names.length).fill(-1);
    this.#ofColumn = new Int32Array(core.columns.names.length).fill(-1);
  }

  read(whole: string): Periods {
    let section = "";
    for (const { text, heading, fields } of this.lines(whole, HEADINGS, this.core.hasSpacedNames)) {
      if (heading) section = heading;
      else if (section.startsWith("PERIOD")) this.#readPeriod(this.#periodFields(text, fields));
      else if (section === "ROWS" || section === "COLUMNS") this.#readMember(section, fields);
      else this.expected(fields, "TIME and then PERIODS, as at the top of a time file");
    }
    if (this.#names.length < 2) this.failIfCutShort("has fewer than two periods");
    if (this.#names.length === 0) this.fail("the file names no period; list them under PERIODS");
    for (const [period, { column, row }] of this.#starts.entries()) {
      this.#ofColumn.fill(period, period === 0 ? 0 : column);
      this.#ofRow.fill(period, period === 0 ? 0 : row);
    }
    this.#checkComplete("column", this.#ofColumn, this.core.columns.names);
    this.#checkComplete("row", this.#ofRow, this.core.rows.names);
    this.#checkOrder();
    return { names: this.#names, ofRow: this.#ofRow, ofColumn: this.#ofColumn };
  }

  /** A period's name comes last, so it may hold spaces in either layout. */
  #periodFields(text: string, fields: readonly string[]): readonly string[] {
    const isColumn = (name: string): boolean => this.core.columnNames.find(name) !== undefined;
    if (fields.length === 2 && this.#starts.length === 0 && !isColumn(fields[0]!)) return [fields.join(" ")];
    if (fields.length <= 3) return fields;
    const fixed = fixedFields(text);
    return fixed?.length === 3 && isColumn(fixed[0]!) ? fixed : [fields[0]!, fields[1]!, fields.slice(2).join(" ")];
  }

  #readPeriod(fields: readonly string[]): void {
    const isImplicit = this.#names.length === 0 ? fields.length !== 1 : this.#starts.length > 0;
    if (fields.length !== (isImplicit ? 3 : 1))
      this.expected(fields, isImplicit ? "a period's first column, its first row and its name" : "a period's name");
    const name = fields.at(-1)!;
    if (this.#names.includes(name)) this.fail(`the period ${showValue(name)} is declared twice; rename one`);
    if (isImplicit) {
      const [column, named] = [this.column(fields[0]!), this.row(fields[1]!)];
      const row = this.core.freeRows.get(freeRowAt(this.core, named) ?? "") ?? named;
      const before = this.#starts.at(-1);
      if (before && (column <= before.column || row < before.row))
        this.expected(fields, `a column and a row that the core file lists after those of ${this.#names.at(-1)}`);
      // The first period may name the objective, wherever that stands.
      this.#starts.push({ column, row: before ? row : 0 });
    }
    this.#names.push(name);
    this.#lines.push(this.line);
    this.#known = undefined;
  }

  #readMember(section: "ROWS" | "COLUMNS", fields: readonly string[]): void {
    if (this.#starts.length > 0)
      this.fail(`${section} cannot follow periods that name their first column and row; use one form or the other`);
    if (fields.length < 2) this.expected(fields, `a ${section === "ROWS" ? "row" : "column"} and its period`);
    const [periods, at] =
      section === "ROWS" ? [this.#ofRow, this.row(fields[0]!)] : [this.#ofColumn, this.column(fields[0]!)];
    this.#known ??= new Names(this.#names);
    const name = fields.slice(1).join(" ");
    const period = this.#known.find(name) ?? this.expected([name], "a period that is listed under PERIODS");
    if (at >= periods.length) return;
    if (periods[at]! >= 0) this.fail(`${showValue(fields[0])} gets a second period here; keep one`);
    periods[at] = period;
  }

  #checkComplete(noun: string, periods: Int32Array, names: readonly string[]): void {
    const missing = names[periods.indexOf(-1)];
    if (missing) this.fail(`the ${noun} ${showValue(missing)} has no period; list it under ${noun.toUpperCase()}S`);
  }

  #checkOrder(): void {
    const { entries, rows, columns } = this.core;
    const used = new Set(this.#ofColumn);
    for (const [period, name] of this.#names.entries())
      if (!used.has(period)) this.failAt(this.#lines[period]!, `the period ${showValue(name)} has no column; drop it`);
    for (let at = 0; at < entries.value.length; at++) {
      const [row, column] = [entries.row[at]!, entries.column[at]!];
      const [early, late] = [this.#ofRow[row]!, this.#ofColumn[column]!];
      if (early < late)
        this.failAt(
          this.#lines[late]!,
          `the row ${showValue(rows.names[row])} of ${this.#names[early]} uses the column ${showValue(columns.names[column])} of ${this.#names[late]}; expected a row to use no later column, so check where the periods start`,
        );
    }
  }
}
