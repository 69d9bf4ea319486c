import type { NumberRule } from "@freightopt/foundation";
import type { CellContext, CellReader } from "./cells/context.js";
import {
  CURRENCIES,
  DISTANCE_UNITS,
  distanceReader,
  durationReader,
  numberReader,
  PERCENT,
  probabilityReader,
  TIME_UNITS,
  type Units,
} from "./cells/quantities.js";
import { booleanReader, idReader, textReader, wordReader } from "./cells/text.js";
import { type Time, timeReader } from "./cells/times.js";

export interface ColumnOptions {
  /** Other headers for it, best first. Case, spacing and punctuation never matter. */
  readonly aliases?: readonly string[];
  /** Groups of headers whose cells together make the value, such as `["origin city", "origin state"]`. */
  readonly joins?: readonly (readonly string[])[];
  /** The column may be absent and its cells blank; both give `undefined`. */
  readonly optional?: boolean;
}

interface RangeOptions extends ColumnOptions, Pick<NumberRule, "min" | "above" | "max" | "whole"> {}

interface ChoiceOptions<Choice> extends ColumnOptions {
  /** Other words for the choices, each with the choice that it means: `{ "out and back": "round_trip" }`. */
  readonly synonyms?: Readonly<Record<string, Choice>>;
}

interface CellType<Value> {
  reader(context: CellContext): CellReader<Value>;
  /** Cells are words, among which "None" or "NA" may be a real value. */
  readonly verbal?: boolean;
  /** The units that a header may end with. */
  readonly units?: Units;
  /** What goes between joined cells. Default: a space. */
  readonly joiner?: string;
}

/** A declaration made by `column`. Its `type` is for this package's use only. */
export interface Column<Value> extends ColumnOptions {
  readonly type: CellType<Value>;
}

export type Columns = Readonly<Record<string, Column<unknown>>>;

/** The row that a set of declarations gives. */
export type RowOf<Declared extends Columns> = {
  -readonly [Name in keyof Declared]: Declared[Name] extends Column<infer Value> ? Value : never;
};

type Declared<Value, Options> = Column<
  "optional" extends keyof Options ? (Options["optional"] extends false ? Value : Value | undefined) : Value
>;
type NoOptions = Record<never, never>;

function declare<Value, Options>(options: ColumnOptions | undefined, type: CellType<Value>): Declared<Value, Options> {
  const { aliases, joins, optional } = options ?? {};
  return { aliases, joins, optional, type } as Declared<Value, Options>;
}

/** Declares what a column holds. The README lists the forms that each kind accepts. */
export const column = {
  text: <const Options extends ColumnOptions = NoOptions>(options?: Options) =>
    declare<string, Options>(options, { reader: textReader, verbal: true, joiner: ", " }),

  /** Text that names a row. It keeps leading zeros, and is refused if a spreadsheet rounded it to 1.2E+11. */
  id: <const Options extends ColumnOptions = NoOptions>(options?: Options) =>
    declare<string, Options>(options, { reader: idReader, verbal: true }),

  /** A finite number or an amount of money. Currencies are not converted. */
  number: <const Options extends RangeOptions = NoOptions>(options?: Options) =>
    declare<number, Options>(options, { reader: (context) => numberReader(context, options ?? {}), units: CURRENCIES }),

  /** From 0 to 1, written 0.85 or 85%. */
  probability: <const Options extends ColumnOptions = NoOptions>(options?: Options) =>
    declare<number, Options>(options, { reader: probabilityReader, units: PERCENT }),

  boolean: <const Options extends ColumnOptions = NoOptions>(options?: Options) =>
    declare<boolean, Options>(options, { reader: booleanReader }),

  /** One of `choices`, in any case or spacing. */
  choice: <const Choice extends string, const Options extends ChoiceOptions<NoInfer<Choice>> = NoOptions>(
    choices: readonly Choice[],
    options?: Options,
  ) =>
    declare<Choice, Options>(options, {
      verbal: true,
      reader: () =>
        wordReader(
          [...Object.entries<Choice>(options?.synonyms ?? {}), ...choices.map((choice) => [choice, choice] as const)],
          `one of ${choices.join(", ")}`,
        ),
    }),

  /** In miles; 0 or more unless `min` says otherwise. */
  distance: <const Options extends RangeOptions = NoOptions>(options?: Options) =>
    declare<number, Options>(options, {
      reader: (context) => distanceReader(context, notNegative(options)),
      units: DISTANCE_UNITS,
    }),

  /** In hours; 0 or more unless `min` says otherwise. */
  duration: <const Options extends RangeOptions = NoOptions>(options?: Options) =>
    declare<number, Options>(options, {
      reader: (context) => durationReader(context, notNegative(options)),
      units: TIME_UNITS,
    }),

  /** A number of hours, a time of day, or a date with or without a time. */
  time: <const Options extends ColumnOptions = NoOptions>(options?: Options) =>
    declare<Time, Options>(options, { reader: timeReader }),
};

function notNegative(rule: NumberRule = {}): NumberRule {
  return rule.above === undefined ? { min: 0, ...rule } : rule;
}
