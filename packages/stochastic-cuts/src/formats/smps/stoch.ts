import { showValue } from "@freightopt/foundation";
import { fixedFields } from "@freightopt/lp-core/internal";
import { expectedInstead } from "../numbers.js";
import { type Core, freeRowAt, Names } from "./core.js";
import { type Element, Elements } from "./elements.js";
import { SectionReader } from "./section-reader.js";
import type { Periods } from "./time.js";

/** The values that elements take, with ADD or MULTIPLY already applied. */
export type Changes = Map<Element, number>;

interface Realisation {
  readonly probability: number;
  readonly changes: Changes;
}

/** An element of INDEP or a block of BLOCKS. It is independent of all others. */
export type Distribution = {
  readonly name: string;
  readonly line: number;
  /** When it becomes known, if the file says. */
  readonly period: number | undefined;
} & (
  | { readonly kind: "discrete"; readonly realisations: Realisation[] }
  | {
      readonly kind: "uniform" | "normal";
      readonly element: Element;
      /** The two ends, or the mean and the standard deviation. */
      readonly parameters: readonly [number, number];
    }
);

export interface Scenario extends Realisation {
  readonly name: string;
  readonly line: number;
  /** Undefined for the core. */
  readonly parent: Scenario | undefined;
  /** The first period in which it differs from its parent. */
  readonly period: number;
}

export interface Stoch {
  readonly elements: readonly Element[];
  readonly distributions: readonly Distribution[];
  readonly scenarios: readonly Scenario[];
}

const UNSUPPORTED = new Map([
  ["CHANCE", "chance constraints"],
  ["ICC", "integrated chance constraints"],
  ["SIMPLE", "the penalties of a SIMPLE section"],
  ["ROBUST", "the quadratic penalties of a ROBUST section"],
  ["PLINQUAD", "piecewise quadratic penalties"],
  ["NODES", "trees given as NODES"],
  ["DISTRIB", "the named distributions of a DISTRIB section"],
]);
const HEADINGS = ["STOCH", "NAME", "INDEP", "BLOCKS", "BLOCK", "SCENARIOS", "SCEN", ...UNSUPPORTED.keys()];
const MODES = ["REPLACE", "ADD", "MULTIPLY"];
const BOUNDS = new Map<string, Element["kind"]>([
  ["UP", "upper"],
  ["UI", "upper"],
  ["LO", "lower"],
  ["LI", "lower"],
  ["FX", "fixed"],
]);
const CHECKED_AS = {
  entry: "entry",
  cost: "cost",
  constant: "offset",
  lower: "lower",
  upper: "upper",
  fixed: "offset",
} as const;

/** Makes one field of the words of a period's name, which comes last or last but one. */
function withNameJoined(fields: readonly string[], name: string): readonly string[] {
  const count = name.split(" ").length;
  const first = [fields.length - count - 1, fields.length - count].find(
    (at) => at >= 2 && fields.slice(at, at + count).join(" ") === name,
  );
  return first === undefined ? fields : fields.toSpliced(first, count, name);
}

export class StochReader extends SectionReader {
  readonly #periods: Periods;
  readonly #periodNames: Names;
  readonly #elements: Elements;
  readonly #distributions = new Map<Element | string, Distribution>();
  readonly #scenarios = new Map<string, Scenario>();
  #section = "";
  #family = "DISCRETE";
  #mode = "REPLACE";
  /** Of the block or scenario that is being read. */
  #changes: Changes | undefined;

  constructor(source: string, core: Core, periods: Periods) {
    super(source, core);
    this.#periods = periods;
    this.#periodNames = new Names(periods.names);
    this.#elements = new Elements(core, periods);
  }

  read(whole: string): Stoch {
    const spaced = this.#periods.names.filter((name) => name.includes(" "));
    const isFixed = this.core.hasSpacedNames || spaced.length > 0;
    for (const { text, heading, fields: words } of this.lines(whole, HEADINGS, isFixed)) {
      const fields = spaced.reduce(withNameJoined, words);
      if (heading) this.#readHeading(heading, fields);
      else if (this.#section === "INDEP") this.#readIndependent(fields);
      else if (this.#section === "") this.expected(fields, "STOCH and then INDEP, BLOCKS or SCENARIOS");
      else if (!this.#opensRealisation(fields)) this.#readChanges(fields);
      else if (this.#section === "BLOCKS") this.#readBlock((fields.length > 4 && fixedFields(text)) || fields);
      else this.#readScenario((fields.length > 5 && fixedFields(text)) || fields);
    }
    const elements = this.#elements.all;
    if (elements.length === 0) this.failIfCutShort("has nothing random");
    if (elements.length === 0) this.warn("empty", "nothing is random, so the core is solved as it is");
    return { elements, distributions: [...this.#distributions.values()], scenarios: [...this.#scenarios.values()] };
  }

  #readHeading(heading: string, fields: readonly string[]): void {
    if (UNSUPPORTED.has(heading))
      this.fail(`${UNSUPPORTED.get(heading)} are not supported; expected INDEP, BLOCKS or SCENARIOS`);
    if (heading === "STOCH" || heading === "NAME") return;
    this.#section = heading === "INDEP" ? heading : heading.startsWith("BLOCK") ? "BLOCKS" : "SCENARIOS";
    this.#changes = undefined;
    const words = fields.map((field) => field.toUpperCase());
    this.#family = words[0] === undefined || MODES.includes(words[0]) ? "DISCRETE" : words.shift()!;
    const families = heading === "INDEP" ? ["DISCRETE", "UNIFORM", "NORMAL"] : ["DISCRETE"];
    if (!families.includes(this.#family))
      this.fail(`${heading} ${showValue(this.#family)} is not supported; expected ${families.join(" or ")}`);
    this.#mode = words[0] ?? "REPLACE";
    if (!MODES.includes(this.#mode)) this.expected(words, "REPLACE, ADD or MULTIPLY");
  }

  /** A column may be called BL or SC, but then a row follows it. */
  #opensRealisation([code, name = ""]: readonly string[]): boolean {
    if (code!.toUpperCase() !== (this.#section === "BLOCKS" ? "BL" : "SC")) return false;
    return this.core.columnNames.find(code!) === undefined || this.core.rowNames.find(name) === undefined;
  }

  /** The bound that a record sets, if it sets one, and its fields from the set's name on. */
  #splitBound(fields: readonly string[]): [Element["kind"] | undefined, readonly string[]] {
    const { columnNames, rowNames, setNames } = this.core;
    const bound = BOUNDS.get(fields[0]!.toUpperCase());
    // A right-hand side that has no name in the core needs none here.
    const startsWithRow = rowNames.find(fields[0]!) !== undefined && /^[-+.\d]/.test(fields[1] ?? "");
    if (startsWithRow && !setNames.get("RHS") && rowNames.find(fields[1]!) === undefined)
      return [undefined, ["RHS", ...fields]];
    const isEntry = bound && columnNames.find(fields[0]!) !== undefined && rowNames.find(fields[1] ?? "") !== undefined;
    if (!bound || isEntry) return [undefined, fields];
    const hasSet = columnNames.find(fields[2] ?? "") !== undefined || columnNames.find(fields[1] ?? "") === undefined;
    return [bound, hasSet ? fields.slice(1) : fields];
  }

  /** Undefined for a number in an N row that is not the objective. */
  #element(bound: Element["kind"] | undefined, first: string, second: string): Element | undefined {
    if (bound) return this.#elements.get(bound, -1, this.column(second), this.line);
    const column = this.core.columnNames.find(first) ?? -1;
    const kind = column >= 0 ? "entry" : this.#kindOfSet(first);
    const row = this.row(second);
    const freeRow = freeRowAt(this.core, row);
    if (freeRow !== undefined) {
      if (freeRow !== this.core.objectiveName || kind === "range") return undefined;
      return this.#elements.get(column >= 0 ? "cost" : "constant", -1, column, this.line);
    }
    if (column >= 0 && this.#periods.ofColumn[column]! > this.#periods.ofRow[row]!)
      this.expected([first, second], "a column of the row's own period or an earlier one");
    return this.#elements.get(kind, row, column, this.line);
  }

  /** Public files often call the right-hand side by another name than their core does. */
  #kindOfSet(name: string): "rightSide" | "range" {
    const isSet = (section: string): boolean => this.core.setNames.get(section)?.toUpperCase() === name.toUpperCase();
    if (isSet("RHS")) return "rightSide";
    if (isSet("RANGES") || /^(RANGES?|RNG)\d*$/i.test(name)) return "range";
    if (/^(RHS|RIGHT)/i.test(name)) return "rightSide";
    const rightSide = this.core.setNames.get("RHS");
    if (!rightSide) {
      this.warn("set", `${showValue(name)} is no column of the core file, so it is taken for the right-hand side`);
      return "rightSide";
    }
    this.expected([name], `a column of the core file, ${rightSide}, RANGES, or UP, LO or FX before a bound`);
  }

  #combined(element: Element, written: number): number {
    const { kind, coreValue, row, name } = element;
    const value =
      this.#mode === "ADD" ? coreValue + written : this.#mode === "MULTIPLY" ? coreValue * written : written;
    const rowKind = this.core.rowKinds[row];
    const isOneSided = rowKind !== "E" && !this.core.ranges.has(row);
    const side = isOneSided ? (rowKind === "L" ? "upper" : "lower") : "offset";
    const expected =
      kind === "range"
        ? expectedInstead("upper", Math.abs(value))
        : expectedInstead(kind === "rightSide" ? side : CHECKED_AS[kind], value);
    if (expected) this.fail(`got ${value} for ${name}, expected ${expected}`);
    return value;
  }

  #probability(text: string): number {
    const probability = this.number(text);
    if (!(probability >= 0 && probability <= 1)) this.expected([text], "a probability from 0 to 1; write 25% as 0.25");
    return probability;
  }

  #period(name: string | undefined): number | undefined {
    if (name === undefined) return undefined;
    const { names } = this.#periods;
    const period = this.#periodNames.find(name);
    if (period !== undefined) return period;
    // With two periods there is only one that can be meant.
    if (names.length > 2) this.expected([name], `a period of the time file: ${names.slice(0, 10).join(", ")}`);
    this.warn("period", `the time file has no period ${showValue(name)}, so ${names.at(-1)} is taken`);
    return names.length - 1;
  }

  #readIndependent(record: readonly string[]): void {
    const [bound, fields] = this.#splitBound(record);
    const last = { DISCRETE: "probability", UNIFORM: "upper end", NORMAL: "variance" }[this.#family];
    if (fields.length !== 4 && fields.length !== 5)
      this.expected(record, `a column, a row, a value, a period and the ${last}, or the next section`);
    const element = this.#element(bound, fields[0]!, fields[1]!);
    if (!element) return;
    const head = { name: element.name, line: this.line, period: this.#period(fields[4] && fields[3]) };
    const value = this.#combined(element, this.number(fields[2]!));
    if (this.#family === "DISCRETE") {
      this.#addRealisation(element, head, this.#probability(fields.at(-1)!)).set(element, value);
      return;
    }
    if (this.#distributions.has(element)) this.fail(`${element.name} gets a second distribution here; keep one`);
    if (element.kind === "range") this.fail(`a ${this.#family} range is not supported; expected a DISCRETE one`);
    const second = this.number(fields.at(-1)!);
    const isUniform = this.#family === "UNIFORM";
    const least = isUniform ? this.number(fields[2]!) : 0;
    if (second < least) this.expected([fields.at(-1)!], `the ${last}, of ${least} or more`);
    const scale = this.#mode === "MULTIPLY" ? Math.abs(element.coreValue) : 1;
    const other = isUniform ? this.#combined(element, second) : Math.sqrt(second) * scale;
    if (!Number.isFinite(value + other)) this.expected(record, "a distribution with finite parameters");
    const parameters = isUniform && other < value ? ([other, value] as const) : ([value, other] as const);
    this.#distributions.set(element, { ...head, kind: isUniform ? "uniform" : "normal", element, parameters });
  }

  #addRealisation(
    key: Element | string,
    head: Pick<Distribution, "name" | "line" | "period">,
    probability: number,
  ): Changes {
    const known: Distribution = this.#distributions.get(key) ?? { ...head, kind: "discrete", realisations: [] };
    if (known.kind !== "discrete") this.fail(`${head.name} gets a second distribution here; keep one`);
    if (head.period !== undefined && known.period !== undefined && head.period !== known.period)
      this.fail(`${head.name} has another period on line ${known.line}; expected the same one`);
    this.#distributions.set(key, known);
    const changes: Changes = new Map();
    known.realisations.push({ probability, changes });
    return changes;
  }

  #readBlock(fields: readonly string[]): void {
    if (fields.length !== 3 && fields.length !== 4)
      this.expected(fields, "BL, the block's name, its period and a probability");
    const head = { name: fields[1]!, line: this.line, period: this.#period(fields[3] && fields[2]) };
    // Some files use one name for a block in each period.
    this.#changes = this.#addRealisation(`${head.period} ${head.name}`, head, this.#probability(fields.at(-1)!));
  }

  #readScenario(fields: readonly string[]): void {
    if (fields.length !== 5 && (fields.length !== 4 || this.#periods.names.length > 2))
      this.expected(fields, "SC, the scenario's name, its parent, a probability and the period in which it branches");
    const [, name, parentName, chance, periodName] = fields as [string, string, string, string, string?];
    if (this.#scenarios.has(name)) this.fail(`the scenario ${showValue(name)} is declared twice; rename one`);
    const parent = this.#scenarios.get(parentName);
    if (!parent && !/^['"]?(ROOT|CORE)['"]?$/i.test(parentName))
      this.expected([parentName], "ROOT or an earlier scenario");
    const period = this.#period(periodName) ?? this.#periods.names.length - 1;
    this.#changes = new Map();
    const probability = this.#probability(chance);
    this.#scenarios.set(name, { name, line: this.line, parent, period, probability, changes: this.#changes });
  }

  #readChanges(record: readonly string[]): void {
    const opening = this.#section === "BLOCKS" ? "a BL line" : "an SC line";
    const changes = this.#changes ?? this.expected(record, `${opening} before the first value`);
    const [bound, fields] = this.#splitBound(record);
    if (fields.length !== 3 && fields.length !== 5)
      this.expected(record, `a column and one or two pairs of row and value, ${opening} or the next section`);
    for (let at = 1; at < fields.length; at += 2) {
      const element = this.#element(bound, fields[0]!, fields[at]!);
      if (!element) continue;
      const value = this.#combined(element, this.number(fields[at + 1]!));
      if ((changes.get(element) ?? value) !== value) this.fail(`${element.name} gets a second value here; keep one`);
      changes.set(element, value);
    }
  }
}
