import { showValue } from "@freightopt/foundation";
import { Habit } from "../cells/context.js";
import { parseDate } from "../cells/dates.js";
import type { DateOrder, ReadOptions } from "../options.js";
import type { Grid } from "../sources/source.js";
import { Field } from "./field.js";
import { classifyRow, type Layout } from "./layout.js";

const HABITS = [
  { kind: "decimalMark", flag: "--decimal-mark" },
  { kind: "dateOrder", flag: "--date-order" },
] as const;

/** The one form that the habits show, `undefined` if they show none, or "mixed". */
function consensus(habits: readonly Habit<string>[]): string | undefined {
  const forms = new Set(habits.flatMap(({ shown }) => shown ?? []));
  return forms.size > 1 ? "mixed" : [...forms][0];
}

/**
 * Settles 1,250 and 3/4/2024 by reading ahead. The column's own cells decide; failing that the user's option, then
 * the other columns, then the file's format. Only tables with such a cell pay for the second pass.
 */
export class HabitSurvey {
  readonly #grid: Grid;
  readonly #layout: Layout;
  readonly #options: ReadOptions;
  /** Doubles of the fields being read, so that looking ahead leaves no trace in those. */
  readonly #scouts: Field[];
  /** The date order in each column that nobody declared. */
  readonly #otherDates = new Map<number, Habit<DateOrder>>();
  readonly #asked = new Set<Habit<string>>();
  #readToEnd = false;

  constructor(grid: Grid, layout: Layout, options: ReadOptions) {
    this.#grid = grid;
    this.#layout = layout;
    this.#options = options;
    this.#scouts = layout.bindings.map((binding) => new Field(binding, options, () => {}));
    const declared = new Set(layout.bindings.flatMap(({ positions }) => positions));
    for (const at of layout.header.keys()) if (!declared.has(at)) this.#otherDates.set(at, new Habit());
  }

  hasAsked(habit: Habit<string>): boolean {
    return this.#asked.has(habit);
  }

  /** Sets `habit.assumed`, if anything tells. */
  async settle(field: Field, habit: Habit<string>): Promise<void> {
    this.#asked.add(habit);
    const { kind } = HABITS.find((candidate) => field.context[candidate.kind] === habit)!;
    const own = this.#scouts.find(({ name }) => name === field.name)!.context[kind];
    if (!own.shown && !this.#readToEnd) await this.#readUntilShown(own);
    const habits: Habit<string>[] = this.#scouts.map(({ context }) => context[kind]);
    if (kind === "dateOrder") habits.push(...this.#otherDates.values());
    const form = own.shown ?? this.#options[kind] ?? consensus(habits);
    if (form !== "mixed") habit.assumed = form;
    if (form === undefined && kind === "decimalMark" && this.#grid.usualDecimalMark) {
      habit.assumed = this.#grid.usualDecimalMark;
      field.context.warn(
        "decimal mark",
        () => `no cell shows the decimal mark, so "${habit.assumed}" was assumed; --decimal-mark settles it`,
      );
    }
  }

  async #readUntilShown(habit: Habit<string>): Promise<void> {
    for await (const { firstRowNumber, rows } of this.#grid.batches()) {
      this.#options.signal?.throwIfAborted();
      for (const cells of rows.slice(Math.max(0, this.#layout.headerRowNumber + 1 - firstRowNumber))) {
        if (classifyRow(cells, this.#layout) !== "data") continue;
        for (const scout of this.#scouts) scout.read(cells);
        for (const [at, dateOrder] of this.#otherDates) {
          const date = cells[at]?.match(/^\s*(\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d)\b/)?.[1];
          if (date) parseDate(date, dateOrder);
        }
        if (habit.shown) return;
      }
    }
    this.#readToEnd = true;
  }
}

/** What the user should know about the habits of a table that has been read. */
export function habitWarnings(name: string, fields: readonly Field[], options: ReadOptions): string[] {
  const warnings: string[] = [];
  for (const { binding, context } of fields) {
    for (const { kind, flag } of HABITS) {
      const { shown, witness } = context[kind];
      if (shown && options[kind] && shown !== options[kind]) {
        warnings.push(
          `${name}, column ${showValue(binding.label)}: holds ${showValue(witness)}, so ${flag} "${options[kind]}" was not applied to it`,
        );
      }
    }
  }
  if (consensus(fields.map(({ context }) => context.zoning)) === "mixed") {
    warnings.push(`${name}: only some columns have time zones, so the others were read as UTC; see --time-zone`);
  }
  return warnings;
}
