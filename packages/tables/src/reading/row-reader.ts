import { InputCheck, showValue } from "@freightopt/foundation";
import { Fault, Undecided } from "../cells/context.js";
import { tidy } from "../cells/text.js";
import type { ReadOptions } from "../options.js";
import type { Grid, RowBatch } from "../sources/source.js";
import { Field } from "./field.js";
import { HabitSurvey } from "./habits.js";
import { classifyRow, type Layout } from "./layout.js";
import { RowNumbers } from "./row-numbers.js";

type Row = Record<string, unknown>;

export interface RowReaderSetup {
  readonly name: string;
  readonly grid: Grid;
  readonly layout: Layout;
  readonly columnNames: readonly string[];
  readonly options: ReadOptions;
  readonly warnings: string[];
  readonly onRow: (row: Row, rowIndex: number) => void;
}

export const describePlace = (name: string, rowNumber: number, label?: string): string =>
  `${name}, row ${rowNumber}${label === undefined ? "" : `, column ${showValue(label)}`}`;

/** Turns a grid's rows into typed ones, and gathers their faults and warnings. */
export class RowReader {
  readonly rowNumbers = new RowNumbers();
  readonly faults = new InputCheck();
  readonly fields: readonly Field[];
  readonly #setup: RowReaderSetup;
  readonly #blankRow: Row;
  readonly #said = new Set<string>();
  #survey: HabitSurvey | undefined;
  #rowNumber = 0;
  #firstWidth: number | undefined;
  #clean = true;

  constructor(setup: RowReaderSetup) {
    this.#setup = setup;
    this.#blankRow = Object.fromEntries(setup.columnNames.map((name) => [name, undefined]));
    this.fields = setup.layout.bindings.map((binding) => {
      const topics = new Set<string>();
      return new Field(binding, setup.options, (topic, message) => {
        if (!topics.has(topic)) setup.warnings.push(`${this.#place(binding.label)}: ${message()}`);
        topics.add(topic);
      });
    });
  }

  async read({ firstRowNumber, rows }: RowBatch): Promise<void> {
    const { grid, layout, options } = this.#setup;
    let from = Math.max(0, layout.headerRowNumber + 1 - firstRowNumber);
    for (;;) {
      const doubt = this.#readUntilDoubt(rows, from, firstRowNumber);
      if (!doubt) return;
      this.#survey ??= new HabitSurvey(grid, layout, options);
      await this.#survey.settle(doubt.field, doubt.cell.habit);
      from = this.#rowNumber - firstRowNumber;
    }
  }

  /** The hot loop. It stops at a cell that needs a look ahead, and that row is then read again. */
  #readUntilDoubt(
    rows: RowBatch["rows"],
    from: number,
    firstRowNumber: number,
  ): { field: Field; cell: Undecided } | undefined {
    const { layout, onRow } = this.#setup;
    const { fields, rowNumbers } = this;
    for (let at = from; at < rows.length; at++) {
      const cells = rows[at]!;
      this.#rowNumber = firstRowNumber + at;
      const kind = classifyRow(cells, layout);
      if (kind === "total") this.#warnOnce("is a total, so it was skipped, like any others below it");
      if (kind !== "data") continue;
      this.#firstWidth ??= cells.length;
      const regular = cells.length === layout.header.length && cells.length === this.#firstWidth;
      if (!regular && !this.#fitsHeader(cells)) continue;

      const row = { ...this.#blankRow };
      let faulty = false;
      for (let position = 0; position < fields.length; position++) {
        const field = fields[position]!;
        const value = field.read(cells);
        if (typeof value === "object" && value instanceof Fault) {
          if (value instanceof Undecided && !this.#survey?.hasAsked(value.habit)) return { field, cell: value };
          faulty = true;
        }
        row[field.name] = value;
      }
      if (faulty) this.#report(row, cells);
      rowNumbers.add(this.#rowNumber);
      if (this.#clean) onRow(row, rowNumbers.count - 1);
    }
    return undefined;
  }

  #fitsHeader(cells: readonly string[]): boolean {
    const { header } = this.#setup.layout;
    const extra = cells.slice(header.length).find((cell) => tidy(cell) !== "");
    if (extra !== undefined) {
      this.#fail(
        `has ${cells.length} cells for ${header.length} headers, leaving ${showValue(extra)} over; put quotes around any cell that holds the separator, as in "Dallas, TX" or "1,250"`,
      );
      return false;
    }
    if (cells.length !== this.#firstWidth || header.slice(cells.length).some(Boolean)) {
      this.#warnOnce("rows differ in their number of cells from here on; check that none has moved or been lost");
    }
    return true;
  }

  #report(row: Row, cells: readonly string[]): void {
    const faulty = this.fields.filter(({ name }) => row[name] instanceof Fault);
    const hasDigits = cells.some((cell) => /\d/.test(cell));
    const hint = this.rowNumbers.count === 0 && !hasDigits ? " (if this row holds units or notes, delete it)" : "";
    for (const { name, binding } of faulty) {
      const { message, columnWide } = row[name] as Fault;
      if (!columnWide || this.#isNew(name)) this.#fail(message + hint, binding.label);
    }
  }

  #isNew(topic: string): boolean {
    return !this.#said.has(topic) && Boolean(this.#said.add(topic));
  }

  #warnOnce(message: string): void {
    if (this.#isNew(message)) this.#setup.warnings.push(`${this.#place()}: ${message}`);
  }

  #fail(message: string, label?: string): void {
    this.#clean = false;
    this.faults.fail(this.#place(label), message);
  }

  #place(label?: string): string {
    return describePlace(this.#setup.name, this.#rowNumber, label);
  }
}
