import { showValue } from "@freightopt/foundation";
import type { DateOrder, DecimalMark, ReadOptions } from "../options.js";

/** Why a cell cannot be read. Returned, not thrown, since a file may hold a million of them. */
export class Fault {
  readonly message: string;
  /** One remedy mends the whole column, so it is reported once. */
  readonly columnWide: boolean;

  constructor(message: string, columnWide = false) {
    this.message = message;
    this.columnWide = columnWide;
  }
}

export const unexpected = (text: string, expected: string): Fault =>
  new Fault(`got ${showValue(text)}, expected ${expected}`);

/** The cell can be read in two ways, and later rows may tell which. */
export class Undecided extends Fault {
  readonly habit: Habit<string>;

  constructor(habit: Habit<string>, message: string) {
    super(message, true);
    this.habit = habit;
  }
}

/** Something that one column must do in one way throughout, such as marking decimals. */
export class Habit<Form extends string> {
  /** The form that the column's cells have shown so far. */
  shown: Form | undefined;
  /** The form to use when no cell of the whole column shows one. */
  assumed: Form | undefined;
  /** The first cell that showed it. */
  witness = "";

  /** Takes note of a cell that can only be in `form`. False if an earlier cell was in another. */
  agrees(form: Form, text: string): boolean {
    if (this.shown === undefined) {
      this.shown = form;
      this.witness = text;
    }
    return this.shown === form;
  }

  clash(text: string, cause: string): Fault {
    return new Fault(
      `got ${showValue(text)}, but this column also holds ${showValue(this.witness)}, ${cause}; write them all in one way`,
    );
  }
}

/** What the reader of one column's cells knows and learns. */
export class CellContext {
  readonly decimalMark = new Habit<DecimalMark>();
  readonly dateOrder = new Habit<DateOrder>();
  readonly zoning = new Habit<"zoned" | "local">();
  readonly options: ReadOptions;
  /** The unit that the header names, as a value of the column's `units`. */
  readonly unit: string | undefined;
  /** Warns about the cell in hand, once for each column and `topic`. */
  readonly warn: (topic: string, message: () => string) => void;

  constructor(options: ReadOptions, unit: string | undefined, warn: CellContext["warn"]) {
    this.options = options;
    this.unit = unit;
    this.warn = warn;
  }
}

/** Reads a cell that is tidy and not blank. */
export type CellReader<Value> = (text: string) => Value | Fault;
