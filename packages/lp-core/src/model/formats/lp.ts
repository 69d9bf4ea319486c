/** The CPLEX LP format. HiGHS has a reader too, but a syntax error aborts its whole instance and names no line. */
import { showValue } from "@freightopt/foundation";
import { Draft, INFINITY, type ModelFile, splitLines } from "./draft.js";
import { type LpToken, lpTokens } from "./lp-tokens.js";

type Comparison = "<" | ">" | "=";
const MIRRORED = { "<": ">", ">": "<", "=": "=" } as const;
const STATEMENT_KINDS = new Set<LpToken["kind"]>(["label", "name", "number", "sign", "comparison", "other"]);

class LpReader extends Draft {
  readonly #tokens: Generator<LpToken, never>;
  #next: LpToken;
  readonly #binaries: number[] = [];

  constructor(text: string, source: string) {
    super(source);
    this.#tokens = lpTokens(splitLines(text));
    this.#next = this.#tokens.next().value;
  }

  read(): ModelFile {
    const sense = this.#take("min") ?? this.#take("max");
    if (!sense) this.#expected("Minimize or Maximize without a colon, as at the top of a CPLEX LP file");
    this.sense = sense.kind as "min" | "max";
    this.#take("label");
    const constant = this.#readSum((column, value) => this.addCost(column, value));
    this.addCost(undefined, constant ?? 0);

    while (!this.#take("end")) {
      if (this.#take("constraints")) this.#readEach(() => this.#readConstraint());
      else if (this.#take("bounds")) this.#readEach(() => this.#readBound());
      else if (this.#next.kind === "general" || this.#next.kind === "binary") this.#readIntegers();
      else if (this.#take("semi")) this.#readEach(() => this.unsupported("semi-continuous columns"));
      else if (this.#take("sos")) this.#readEach(() => this.unsupported("special ordered sets"));
      else this.#expected("+ or - before another term, or Subject To on a new line");
    }
    if (this.#next.kind !== "end of file") this.#expected("nothing after End");
    const { lower, upper } = this.columns;
    for (const column of this.#binaries) {
      this.setBounds("columns", column, Math.max(0, lower[column]!), Math.min(1, upper[column]!));
    }
    return this.finish();
  }

  /** The next token, consumed, if it is of this kind. */
  #take(kind: LpToken["kind"]): LpToken | undefined {
    const token = this.#next;
    if (token.kind !== kind) return undefined;
    this.line = token.line;
    this.#next = this.#tokens.next().value;
    return token;
  }

  #expected(expectation: string): never {
    const { kind, text, line } = this.#next;
    this.line = line;
    if (kind === "end of file") this.fail("the file ends without End, so it may have been cut short");
    if (text === "[" || text === "^") this.unsupported("quadratic terms");
    this.fail(`got ${showValue(kind === "label" ? `${text}:` : text)}, expected ${expectation}`);
  }

  #readEach(readStatement: () => void): void {
    while (STATEMENT_KINDS.has(this.#next.kind)) readStatement();
  }

  /** The product of any signs, or 0 if there are none. */
  #readSigns(): number {
    let sign = 0;
    for (let token = this.#take("sign"); token; token = this.#take("sign")) {
      sign = (sign || 1) * (token.text === "-" ? -1 : 1);
    }
    return sign;
  }

  #takeNumber(): number | undefined {
    const token = this.#take(INFINITY.test(this.#next.text) ? "name" : "number");
    return token && this.number(token.text);
  }

  #readNumber(): number {
    return (this.#readSigns() || 1) * (this.#takeNumber() ?? this.#expected("a number; variables go on the left"));
  }

  #readComparison(expectation = "<=, >= or ="): Comparison {
    const { text } = this.#take("comparison") ?? this.#expected(expectation);
    return text.includes("<") ? "<" : text.includes(">") ? ">" : "=";
  }

  /** Hands each term with a variable to `add`. Returns the sum of the others, or nothing if there are no terms. */
  #readSum(add: (column: number, value: number) => void): number | undefined {
    let constant: number | undefined;
    for (;;) {
      const sign = this.#readSigns();
      if (sign === 0 && constant !== undefined) return constant;
      const size = this.#takeNumber();
      const name = this.#take("name")?.text;
      if (size === undefined && name === undefined) {
        return sign === 0 ? undefined : this.#expected("a number or a variable after the sign");
      }
      if (name !== undefined && /^[,/]/.test(name)) this.fail(`got ${showValue(name)}; write numbers like 1234.5`);
      const value = (sign || 1) * (size ?? 1);
      if (name !== undefined) add(this.columnByName.get(name) ?? this.addColumn(name), value);
      constant = (constant ?? 0) + (name === undefined ? value : 0);
    }
  }

  #limit(axis: "rows" | "columns", index: number, comparison: Comparison, value: number): void {
    this.setBounds(axis, index, comparison === "<" ? undefined : value, comparison === ">" ? undefined : value);
  }

  /** `[label:] sum <= number`, `number <= sum` or `number <= sum <= number`. */
  #readConstraint(): void {
    const row = this.addRow(this.#take("label")?.text ?? `R${this.rows.names.length + 1}`, -Infinity, Infinity);
    let termCount = 0;
    const add = (column: number, value: number): void => {
      termCount++;
      this.addEntry(row, column, value);
    };
    const left = this.#readSum(add) ?? 0;
    const comparison = this.#readComparison("+ or - before another term, or <=, >= or =");
    if (termCount > 0) {
      this.#limit("rows", row, comparison, this.#readNumber() - left);
    } else {
      const middle = this.#readSum(add) ?? this.#expected("a number or a variable");
      if (termCount === 0) this.#limit("rows", row, comparison, middle - left);
      else this.#limit("rows", row, MIRRORED[comparison], left - middle);
      if (this.#next.kind === "comparison") this.#readSecondLimit("rows", row, comparison, middle);
    }
    // Otherwise the y of `x <= 2 y` would silently join the next constraint.
    if (this.#next.line === this.line && this.#next.kind !== "label") {
      this.#expected("a new line after the number on the right; variables go on the left");
    }
  }

  #readSecondLimit(axis: "rows" | "columns", index: number, first: Comparison, constant: number): void {
    if (this.#readComparison() !== first || first === "=") this.fail("a range needs <= twice, or >= twice");
    this.#limit(axis, index, first, this.#readNumber() - constant);
  }

  #readColumn(): number {
    const { text } = this.#take("name") ?? this.#expected("a variable");
    const known = this.columnByName.get(text);
    if (known === undefined) this.warn("unused", `${showValue(text)} is in neither the objective nor a constraint`);
    return known ?? this.addColumn(text);
  }

  /** `x free`, `x <= number`, `number <= x` or `number <= x <= number`. */
  #readBound(): void {
    if (this.#next.kind === "name" && !INFINITY.test(this.#next.text)) {
      const column = this.#readColumn();
      if (/^free$/i.test(this.#next.text) && this.#take("name")) this.setBounds("columns", column, -Infinity, Infinity);
      else this.#limit("columns", column, this.#readComparison("<=, >=, = or free"), this.#readNumber());
      return;
    }
    const value = this.#readNumber();
    const comparison = this.#readComparison();
    const column = this.#readColumn();
    this.#limit("columns", column, MIRRORED[comparison], value);
    if (this.#next.kind === "comparison") this.#readSecondLimit("columns", column, comparison, 0);
  }

  /** A General or Binary section. */
  #readIntegers(): void {
    const heading = this.#take(this.#next.kind)!;
    for (this.#settleKeyword(heading); STATEMENT_KINDS.has(this.#next.kind); this.#settleKeyword(heading)) {
      const column = this.#readColumn();
      this.columns.integer[column] = true;
      if (heading.kind === "binary") this.#binaries.push(column);
    }
  }

  /** In a list of variables, one that is named like a keyword is told from it by standing further in than the heading. */
  #settleKeyword(heading: LpToken): void {
    const { text, line, indent } = this.#next;
    if (indent === undefined || !this.columnByName.has(text)) return;
    const isName = indent > heading.indent!;
    const reading = isName ? "the variable, since it is indented" : "the keyword; indent it to mean the variable";
    this.line = line;
    this.warn(`keyword ${isName}`, `${showValue(text)} is both a variable and a keyword, and is read as ${reading}`);
    if (isName) this.#next = { kind: "name", text, line };
  }
}

/** Reads a model in CPLEX LP format. `source` names the file in errors and warnings. */
export function parseLp(text: string, source = "LP text"): ModelFile {
  return new LpReader(text, source).read();
}
