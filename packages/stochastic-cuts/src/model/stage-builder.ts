import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { type InputReader, sum } from "@freightopt/foundation/internal";
import { VARIABLE } from "../input-shapes.js";
import type { Factor, Stage, Target } from "./program.js";

/** A decision of one stage, or the state that the stage starts from. */
export class Variable {
  readonly #owner: object;
  readonly #column: number;

  constructor(owner: object, column: number) {
    this.#owner = owner;
    this.#column = column;
  }

  static columnOf(variable: unknown, owner: object): number | undefined {
    return variable instanceof Variable && variable.#owner === owner ? variable.#column : undefined;
  }
}

interface FactorDraft {
  readonly name: string;
  readonly probabilities: readonly number[];
  readonly uses: { readonly target: Target; readonly value: RandomValue }[];
}

/** A number that chance sets before the stage is decided. It can stand for a cost, a bound, a coefficient or a limit. */
export class RandomValue {
  readonly #factor: FactorDraft;
  readonly name: string | undefined;
  /** By outcome. */
  readonly values: readonly number[];

  constructor(factor: FactorDraft, name: string | undefined, values: readonly number[]) {
    this.#factor = factor;
    this.name = name;
    this.values = values;
  }

  /** A value that moves with this one, such as `harvest.map((tons) => -tons)`. */
  map(change: (value: number) => number): RandomValue {
    return new RandomValue(this.#factor, undefined, this.values.map(change));
  }

  static factorOf(value: RandomValue): FactorDraft {
    return value.#factor;
  }
}

export type Amount = number | RandomValue;

export interface VariableOptions {
  /** Its coefficient in the objective. Default 0. */
  readonly objective?: Amount;
  /** Default 0. */
  readonly lower?: Amount;
  /** Default infinity. */
  readonly upper?: Amount;
  readonly integer?: boolean;
}

export type Term = readonly [coefficient: Amount, variable: Variable];

/** What `defineProgram` hands you to write one stage with. */
export interface StageBuilder<State extends string> {
  /** Counted from 1. */
  readonly number: number;
  /** Counted from 0, and always 0 without `transitions`. */
  readonly regime: number;
  /** What the stage before handed on, and what this one hands on. The options are those of `after`. */
  state(name: State, options?: VariableOptions): { readonly before: Variable; readonly after: Variable };
  variable(name: string, options?: VariableOptions): Variable;
  /** A value that is independent of all others. Left out, the probabilities are equal. */
  random(name: string, values: readonly number[], probabilities?: readonly number[]): RandomValue;
  /** Values that move together: one of the `outcomes` happens. */
  joint<Name extends string>(
    outcomes: readonly Readonly<Record<Name, number>>[],
    probabilities?: readonly number[],
  ): Record<Name, RandomValue>;
  constraint(name: string, terms: readonly Term[], relation: "<=" | ">=" | "=", limit: Amount): void;
}

const FINITE = { min: -1e15, max: 1e15 };

/** Collects one stage, and checks it as it goes. */
export class StageDraft<State extends string> implements StageBuilder<State> {
  readonly number: number;
  readonly regime: number;
  readonly #name: string;
  readonly #stateNames: readonly State[];
  readonly #columns = {
    names: [] as string[],
    cost: [] as number[],
    lower: [] as number[],
    upper: [] as number[],
    integer: [] as number[],
  };
  readonly #rows = { names: [] as string[], lower: [] as number[], upper: [] as number[] };
  readonly #entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  readonly #taken = new Set<string>();
  readonly #factors: FactorDraft[] = [];
  readonly #stateOut: number[];
  readonly #reader: InputReader;

  constructor(name: string, number: number, regime: number, stateNames: readonly State[], reader: InputReader) {
    this.#reader = reader;
    this.#name = name;
    this.number = number;
    this.regime = regime;
    this.#stateNames = stateNames;
    // A state that the stage does not mention passes through it unchanged.
    this.#stateOut = stateNames.map((state) => this.#addColumn(`${state} before`, { lower: -Infinity }));
  }

  #fail(what: string, message: string): never {
    throw new InputError(`stage ${this.#name}, ${what}`, message);
  }

  #claim(kind: string, name: string): void {
    if (typeof name !== "string" || name === "") this.#fail(kind, `got the name ${showValue(name)}, expected text`);
    if (this.#taken.has(`${kind} ${name}`)) this.#fail(`${kind} ${name}`, "is defined twice; give each its own name");
    this.#taken.add(`${kind} ${name}`);
  }

  /** The number to write into the stage: the amount itself, or its first outcome if it is random. */
  #amount(what: string, amount: Amount, targets: readonly Target[], infinity?: number): number {
    const values = amount instanceof RandomValue ? amount.values : [amount];
    const faulty = values.findIndex(
      (value) => !(value === infinity || (value >= FINITE.min && value <= FINITE.max)) || typeof value !== "number",
    );
    if (faulty >= 0)
      this.#fail(what, `got ${showValue(values[faulty])}, expected a number below 1e15 in size, or a random value`);
    if (!(amount instanceof RandomValue)) return amount;
    const factor = RandomValue.factorOf(amount);
    if (!this.#factors.includes(factor)) this.#fail(what, "uses a random value of another stage; carry it in a state");
    for (const target of targets) factor.uses.push({ target, value: amount });
    return values[0]!;
  }

  #addColumn(name: string, given: VariableOptions): number {
    this.#claim("variable", name);
    const options = this.#reader.read(`stage ${this.#name}, ${name}`, given ?? {}, VARIABLE);
    const { objective = 0, lower = 0, upper = Infinity, integer = false } = options;
    const columns = this.#columns;
    const column = columns.names.push(name) - 1;
    columns.cost.push(this.#amount(`objective of ${name}`, objective, [{ kind: "cost", column }]));
    columns.lower.push(this.#amount(`lower bound of ${name}`, lower, [{ kind: "lower", column }], -Infinity));
    columns.upper.push(this.#amount(`upper bound of ${name}`, upper, [{ kind: "upper", column }], Infinity));
    columns.integer.push(Number(integer));
    return column;
  }

  variable(name: string, options: VariableOptions = {}): Variable {
    return new Variable(this, this.#addColumn(name, options));
  }

  state(name: State, options: VariableOptions = {}): { before: Variable; after: Variable } {
    const at = this.#stateNames.indexOf(name);
    if (at === -1) this.#fail(`state ${name}`, "is not in initialState; add it there");
    this.#stateOut[at] = this.#addColumn(name, options);
    return { before: new Variable(this, at), after: new Variable(this, this.#stateOut[at]) };
  }

  random(name: string, values: readonly number[], probabilities?: readonly number[]): RandomValue {
    if (!Array.isArray(values)) this.#fail(name, `got ${showValue(values)}, expected a list of values`);
    return this.joint(
      values.map((value) => ({ [name]: value })),
      probabilities,
    )[name]!;
  }

  joint<Name extends string>(
    outcomes: readonly Readonly<Record<Name, number>>[],
    probabilities?: readonly number[],
  ): Record<Name, RandomValue> {
    if (!Array.isArray(outcomes) || outcomes.length === 0)
      this.#fail("random values", "expected a list of one outcome or more");
    const names = Object.keys(outcomes[0] ?? {}) as Name[];
    const factor = {
      name: names.join(", "),
      probabilities: probabilities ?? outcomes.map(() => 1 / outcomes.length),
      uses: [],
    };
    checkProbabilities(`stage ${this.#name}, probabilities of ${factor.name}`, factor.probabilities, outcomes.length);
    this.#factors.push(factor);
    for (const name of names) this.#claim("random value", name);
    const values = names.map((name) => [
      name,
      new RandomValue(
        factor,
        name,
        outcomes.map((outcome) => outcome?.[name]),
      ),
    ]);
    return Object.fromEntries(values);
  }

  constraint(name: string, terms: readonly Term[], relation: "<=" | ">=" | "=", limit: Amount): void {
    this.#claim("constraint", name);
    const what = `constraint ${name}`;
    if (!["<=", ">=", "="].includes(relation))
      this.#fail(what, `got the relation ${showValue(relation)}, expected <=, >= or =`);
    if (!terms?.every?.((term) => term?.length === 2))
      this.#fail(what, "expected a list of [coefficient, variable] pairs");
    const row = this.#rows.names.push(name) - 1;
    const sides =
      relation === "="
        ? (["rowLower", "rowUpper"] as const)
        : [relation === ">=" ? ("rowLower" as const) : ("rowUpper" as const)];
    const bound = this.#amount(
      what,
      limit,
      sides.map((kind) => ({ kind, row })),
    );
    this.#rows.lower.push(relation === "<=" ? -Infinity : bound);
    this.#rows.upper.push(relation === ">=" ? Infinity : bound);
    const seen = new Set<number>();
    for (const [coefficient, variable] of terms) {
      const column =
        Variable.columnOf(variable, this) ??
        this.#fail(
          what,
          "has a term without a variable of this stage; write [coefficient, variable], and reach the past through a state",
        );
      if (seen.has(column)) this.#fail(what, `has ${this.#columns.names[column]} twice; add its coefficients up`);
      seen.add(column);
      this.#entries.row.push(row);
      this.#entries.column.push(column);
      this.#entries.value.push(this.#amount(what, coefficient, [{ kind: "entry", row, column }]));
    }
  }

  finish(): { stage: Stage; factors: Factor[] } {
    const { names, cost, lower, upper, integer } = this.#columns;
    const stage: Stage = {
      name: this.#name,
      offset: 0,
      columns: {
        names,
        cost: Float64Array.from(cost),
        lower: Float64Array.from(lower),
        upper: Float64Array.from(upper),
        integer: Uint8Array.from(integer),
      },
      rows: {
        names: this.#rows.names,
        lower: Float64Array.from(this.#rows.lower),
        upper: Float64Array.from(this.#rows.upper),
      },
      entries: {
        row: Int32Array.from(this.#entries.row),
        column: Int32Array.from(this.#entries.column),
        value: Float64Array.from(this.#entries.value),
      },
      stateIn: Int32Array.from(this.#stateNames.keys()),
      stateOut: Int32Array.from(this.#stateOut),
      stateNames: this.#stateNames,
    };
    if (names.length === 0) this.#fail("variables", "there are none; add one");
    const factors = this.#factors
      .filter(({ uses }) => uses.length > 0)
      .map(
        ({ name, probabilities, uses }): Factor => ({
          kind: "discrete",
          name,
          targets: uses.map(({ target }) => target),
          valueNames: uses.map(({ value }) => value.name),
          probabilities: Float64Array.from(probabilities),
          values: Float64Array.from(probabilities.flatMap((_, pick) => uses.map(({ value }) => value.values[pick]!))),
        }),
      );
    return { stage, factors };
  }
}

export function checkProbabilities(place: string, probabilities: readonly number[], count: number): void {
  if (!Array.isArray(probabilities) || probabilities.length !== count)
    throw new InputError(place, `expected a list of ${count}`);
  const check = new InputCheck();
  for (const [at, probability] of probabilities.entries())
    check.within(place, at).number("", probability, { min: 0, max: 1 });
  check.finish();
  if (Math.abs(sum(probabilities) - 1) > 1e-9)
    throw new InputError(place, `they sum to ${sum(probabilities)}; make them sum to 1`);
}
