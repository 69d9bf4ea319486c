/**
 * The MPS format, free and fixed. HiGHS has a reader too, but it names no line, reads a mistyped number as 0 and
 * skips unknown names, so a damaged file would be solved as some other problem.
 */
import { InputError, showValue } from "@freightopt/foundation";
import { Draft, type ModelFile, splitLines } from "./draft.js";

const SECTIONS = new Set(["OBJSENSE", "OBJSEN", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"]);
const UNSUPPORTED_SECTIONS = new Map([
  ...["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION"].map((name) => [name, "quadratic terms"] as const),
  ...["SOS", "SETS"].map((name) => [name, "special ordered sets"] as const),
  ...["INDICATORS", "GENCONS", "PWLOBJ", "LAZYCONS", "USERCUTS"].map((name) => [name, `${name} sections`] as const),
]);
const BOUNDS_WITH_VALUE = ["UP", "LO", "FX", "LI", "UI"];
const BOUNDS_WITHOUT_VALUE = ["FR", "MI", "PL", "BV"];
/** Where each field of the fixed layout starts and ends, counting from 0. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
] as const;
/** Stand-ins for the index of an N row. */
const OBJECTIVE = -1;
const IGNORED = -2;

/** What an MPS file says beyond its problem, for formats that refer back to it. */
export interface MpsDetail {
  objectiveName: string | undefined;
  /** Each N row, with the number of other rows that come before it. */
  readonly freeRows: Map<string, number>;
  /** L, G or E for each row. */
  readonly rowKinds: string[];
  /** By row, as written. */
  readonly rightSides: Map<number, number>;
  readonly ranges: Map<number, number>;
  /** The set that counts in each of RHS, RANGES and BOUNDS. */
  readonly setNames: Map<string, string>;
}

/** The fields by position, or nothing if some text lies between them. */
export function fixedFields(line: string): string[] | undefined {
  const gaps = FIXED_FIELDS.map(([start], at) => line.slice(FIXED_FIELDS[at - 1]?.[1] ?? 0, start));
  if (`${gaps.join("")}${line.slice(61, 72)}`.trim()) return undefined;
  return FIXED_FIELDS.map(([start, end]) => line.slice(start, end).trim()).filter(Boolean);
}

/** From the third field on, a $ or a * opens a comment, unless it opens a name. */
export function withoutComment(fields: string[], isName: (field: string) => boolean): string[] {
  const comment = fields.findIndex((field, at) => at >= 2 && (field[0] === "$" || field[0] === "*") && !isName(field));
  return comment < 0 ? fields : fields.slice(0, comment);
}

class MpsReader extends Draft {
  readonly detail: MpsDetail = {
    objectiveName: undefined,
    freeRows: new Map(),
    rowKinds: [],
    rightSides: new Map(),
    ranges: new Map(),
    setNames: new Map(),
  };
  #section = "";
  #objectiveName: string | undefined;
  #hasObjective = false;
  #inIntegerBlock = false;
  readonly #rowByName = new Map<string, number>();
  /** The rows that the current column, RHS or RANGES has named. */
  readonly #rowsSeen = new Set<string>();
  readonly #givenLower = new Set<number>();
  /** Integer columns that no bound has named yet, with their lines. */
  readonly #unboundIntegers = new Map<number, number>();

  read(lines: readonly string[], layout: "free" | "fixed"): ModelFile & { detail: MpsDetail } {
    for (const line of lines) {
      this.line++;
      const words = line.trim().split(/\s+/);
      if (/^\*\s*SENSE:\s*max/i.test(line)) {
        this.warn("sense", "a comment asks to maximise, but only an OBJSENSE section with MAX does that");
      }
      if (words[0] === "" || line[0] === "*") continue;
      if (this.#section === "ENDATA") {
        this.warn("rest", "the text after ENDATA is ignored");
        break;
      }
      if (this.#readHeading(line, words)) continue;
      const fields = (layout === "fixed" && fixedFields(line)) || words;
      this.#readRecord(withoutComment(fields, (field) => this.#isName(field)));
    }
    if (this.#section !== "ENDATA") this.fail("the file ends without ENDATA, so it may have been cut short");
    if (!this.#hasObjective && this.#objectiveName) this.fail(`OBJNAME ${showValue(this.#objectiveName)} is no N row`);
    if (!this.#hasObjective) this.warn("objective", "there is no N row, so any feasible point is optimal");
    for (const [column, line] of this.#unboundIntegers) {
      this.line = line;
      this.columns.upper[column] = 1;
      const name = showValue(this.columns.names[column]);
      this.warn("binary", `the integer column ${name} has no bound, so it is 0 or 1; a PL bound lifts that`);
    }
    return { ...this.finish(), detail: this.detail };
  }

  #isName(field: string): boolean {
    return this.#rowByName.has(field) || this.columnByName.has(field);
  }

  #readHeading(line: string, words: readonly string[]): boolean {
    const word = words[0]!.toUpperCase();
    const isPreamble = this.#rowByName.size === 0 && this.#section !== "ROWS";
    // Some files repeat the set's name after the heading.
    const namesSet = words.length === 2 && /^(RHS|RANGES|BOUNDS)\s/i.test(line) && !this.#isName(words[0]!);
    if (word === "NAME" && isPreamble) {
      this.#section = word;
    } else if (SECTIONS.has(word) && (words.length === 1 || namesSet || (isPreamble && word.startsWith("OBJ")))) {
      if (word === "RHS" && this.detail.setNames.has("RANGES")) this.fail("RHS must come before RANGES");
      this.#section = word;
      this.#rowsSeen.clear();
      if (words.length > 1 && !namesSet) this.#readRecord(words.slice(1));
    } else if (UNSUPPORTED_SECTIONS.has(word) && words.length <= 2 && /^\S/.test(line)) {
      this.#section = word;
    } else {
      return false;
    }
    return true;
  }

  #readRecord(fields: readonly string[]): void {
    const section = this.#section;
    if (section === "COLUMNS") this.#readColumn(fields);
    else if (section === "ROWS") this.#readRow(fields);
    else if (section === "RHS" || section === "RANGES") this.#readRowLimits(fields);
    else if (section === "BOUNDS") this.#readBound(fields);
    else if (section === "OBJNAME") this.#objectiveName = fields.join(" ");
    else if (section.startsWith("OBJSEN")) this.#readSense(fields);
    else if (UNSUPPORTED_SECTIONS.has(section)) this.unsupported(UNSUPPORTED_SECTIONS.get(section)!);
    else this.#expected(fields, "NAME or ROWS, as at the top of an MPS file");
  }

  #expected(fields: readonly string[], expectation: string): never {
    this.fail(`got ${showValue(fields.join(" "))}, expected ${expectation}`);
  }

  #readSense(fields: readonly string[]): void {
    const sense = /^(min|max)(imi[sz]e)?$/i.exec(fields.join(" ")) ?? this.#expected(fields, "MIN or MAX");
    this.sense = sense[1]!.toLowerCase() as "min" | "max";
  }

  #readRow(fields: readonly string[]): void {
    const [kind, name] = [fields[0]!.toUpperCase(), fields[1]!];
    if (fields.length !== 2 || !/^[NLGE]$/.test(kind)) this.#expected(fields, "N, L, G or E and a row's name");
    if (this.#rowByName.has(name)) this.fail(`the row ${showValue(name)} is declared twice; rename one`);
    if (kind !== "N") {
      this.#rowByName.set(name, this.addRow(name, kind === "L" ? -Infinity : 0, kind === "G" ? Infinity : 0));
      this.detail.rowKinds.push(kind);
      return;
    }
    const isObjective = !this.#hasObjective && name === (this.#objectiveName ?? name);
    if (!isObjective) this.warn("free row", `the N row ${showValue(name)} is not the objective, so it is ignored`);
    this.#hasObjective ||= isObjective;
    if (isObjective) this.detail.objectiveName = name;
    this.detail.freeRows.set(name, this.rows.names.length);
    this.#rowByName.set(name, isObjective ? OBJECTIVE : IGNORED);
  }

  /** Reads the one or two pairs of row and value from `fields[first]` on. */
  #readPairs(fields: readonly string[], first: number, take: (row: number, value: number) => void): void {
    for (let at = first; at < fields.length; at += 2) {
      const name = fields[at]!;
      const row = this.#rowByName.get(name) ?? this.fail(`the row ${showValue(name)} is not declared under ROWS`);
      const value = this.number(fields[at + 1]!);
      if (this.#rowsSeen.has(name)) {
        if (this.#section !== "RHS" || this.detail.rightSides.get(row) !== value)
          this.fail(`the row ${showValue(name)} gets a second value here; keep one`);
        this.warn("repeat", `the row ${showValue(name)} gets the same right-hand side twice; it counts once`);
      }
      this.#rowsSeen.add(name);
      if (row !== IGNORED) take(row, value);
    }
  }

  #readColumn(fields: readonly string[]): void {
    if (/^['"]?MARKER['"]?$/i.test(fields[1] ?? "") && !this.#rowByName.has(fields[1]!)) {
      const marker = /^['"]?INT(ORG|END)['"]?$/i.exec(fields[2] ?? "") ?? this.#expected(fields, "INTORG or INTEND");
      this.#inIntegerBlock = marker[1]!.toUpperCase() === "ORG";
      return;
    }
    if (fields.length !== 3 && fields.length !== 5) {
      this.#expected(fields, "a column's name and one or two pairs of row and value, or the next section");
    }
    const name = fields[0]!;
    if (name !== this.columns.names.at(-1)) {
      if (this.columnByName.has(name)) this.fail(`the column ${showValue(name)} came earlier; keep its lines together`);
      const added = this.addColumn(name, this.#inIntegerBlock);
      if (this.#inIntegerBlock) this.#unboundIntegers.set(added, this.line);
      this.#rowsSeen.clear();
    }
    const column = this.columns.names.length - 1;
    this.#readPairs(fields, 1, (row, value) =>
      row === OBJECTIVE ? this.addCost(column, value) : this.addEntry(row, column, value),
    );
  }

  /** A section may hold several named sets, of which the first counts. */
  #isFirstSet(name: string): boolean {
    const section = this.#section;
    const first = this.detail.setNames.get(section) || name;
    this.detail.setNames.set(section, first);
    if (name === first || name === "") return true;
    this.warn(section, `the ${section} set ${showValue(name)} is ignored; only the first, ${showValue(first)}, counts`);
    return false;
  }

  #readRowLimits(fields: readonly string[]): void {
    if (fields.length < 2 || fields.length > 5) {
      this.#expected(fields, "a set's name and one or two pairs of row and value, or the next section");
    }
    const first = fields.length % 2;
    if (!this.#isFirstSet(first === 1 ? fields[0]! : "")) return;
    this.#readPairs(fields, first, (row, value) => {
      const kind = this.detail.rowKinds[row];
      if (row !== OBJECTIVE) this.detail[this.#section === "RHS" ? "rightSides" : "ranges"].set(row, value);
      if (row === OBJECTIVE) {
        if (this.#section === "RHS") this.addCost(undefined, -value);
      } else if (this.#section === "RHS") {
        this.setBounds("rows", row, kind === "L" ? undefined : value, kind === "G" ? undefined : value);
      } else if (kind === "G" || (kind === "E" && value > 0)) {
        this.setBounds("rows", row, undefined, this.rows.lower[row]! + Math.abs(value));
      } else {
        this.setBounds("rows", row, this.rows.upper[row]! - Math.abs(value), undefined);
      }
    });
  }

  #readBound(fields: readonly string[]): void {
    const kind = fields[0]!.toUpperCase();
    if (kind === "SC" || kind === "SI") this.unsupported("semi-continuous columns");
    const needsValue = BOUNDS_WITH_VALUE.includes(kind);
    const isKnown = needsValue || BOUNDS_WITHOUT_VALUE.includes(kind);
    if (!isKnown || fields.length < (needsValue ? 3 : 2) || fields.length > 4) {
      const kinds = [...BOUNDS_WITH_VALUE, ...BOUNDS_WITHOUT_VALUE].join(", ");
      this.#expected(fields, `a bound's kind (${kinds}), a set's name, a column and a value, or ENDATA`);
    }
    // Of three fields, the missing one is the set's name or else the value.
    const lacksSet = fields.length === 3 && this.columnByName.has(fields[1]!);
    const hasSet = fields.length > 2 && !(lacksSet && (needsValue || !this.columnByName.has(fields[2]!)));
    const [name, text] = fields.slice(hasSet ? 2 : 1) as [string, string?];
    if (!this.#isFirstSet(hasSet ? fields[1]! : "")) return;
    const column = this.columnByName.get(name) ?? this.fail(`the column ${showValue(name)} is not under COLUMNS`);
    const value = needsValue ? this.number(text ?? this.#expected(fields, "a value after the column")) : 0;
    let [lower, upper] = boundsOfKind(kind, value);
    if (lower === undefined && value < 0 && !this.#givenLower.has(column)) {
      this.warn("negative", `${showValue(name)} has a negative upper bound and no lower one, so it is free below`);
      lower = -Infinity;
    }
    this.setBounds("columns", column, lower, upper);
    if (lower !== undefined) this.#givenLower.add(column);
    if (kind === "BV" || kind === "LI" || kind === "UI") this.columns.integer[column] = true;
    this.#unboundIntegers.delete(column);
  }
}

function boundsOfKind(kind: string, value: number): [lower?: number, upper?: number] {
  if (kind === "UP" || kind === "UI") return [undefined, value];
  if (kind === "LO" || kind === "LI") return [value];
  if (kind === "FX") return [value, value];
  if (kind === "BV") return [0, 1];
  return [kind === "PL" ? undefined : -Infinity, kind === "MI" ? undefined : Infinity];
}

/** Reads a model in MPS format, free or fixed. `source` names the file in errors and warnings. */
export function parseMps(text: string, source = "MPS text"): ModelFile {
  const { problem, warnings } = parseMpsInDetail(text, source);
  return { problem, warnings };
}

export function parseMpsInDetail(text: string, source: string): ModelFile & { detail: MpsDetail } {
  const lines = splitLines(text);
  const [free, fixed] = [new MpsReader(source), new MpsReader(source)];
  try {
    return free.read(lines, "free");
  } catch (freeError) {
    if (!(freeError instanceof InputError)) throw freeError;
    // Only names with spaces need the fixed layout. The reading that gets further has the more telling error.
    try {
      return fixed.read(lines, "fixed");
    } catch (fixedError) {
      throw fixed.line > free.line ? fixedError : freeError;
    }
  }
}
