import { InputError, type InputIssue, showValue } from "@freightopt/foundation";
import { tidy } from "../cells/text.js";
import type { Column, Columns } from "../columns.js";
import { headerKey, headerWords } from "../header-words.js";
import type { ReadOptions } from "../options.js";
import { oneSlipApart } from "../slips.js";

/** Where a declared column is in the user's table. */
export interface Binding {
  readonly name: string;
  readonly column: Column<unknown>;
  /** One position, or several whose cells are joined. */
  readonly positions: readonly number[];
  /** Later positions under the same header, which must hold the same cells. */
  readonly repeats: readonly number[];
  /** The user's own header. */
  readonly label: string;
  readonly unit: string | undefined;
}

/** One way in which a column may be headed. */
interface Spelling {
  readonly name: string;
  readonly keys: readonly string[];
  readonly rank: number;
}

const RANK = { renamed: 0, name: 1, join: 2, alias: 3 };
const LONGEST_HEADER = 200;

/** One slip from a known header, or the same but for a remark in brackets that might change its meaning. */
function resembles(label: string, known: string): boolean {
  return oneSlipApart(headerKey(label), known) || headerKey(label.replace(/[([].*/, "")) === known;
}

/** Matches the user's headers to declared columns: `--column` first, then names, joins and aliases. */
export class HeaderMatcher {
  readonly #columns: Columns;
  readonly #renamed = new Map<string, string>();
  readonly #spellings: Spelling[] = [];
  /** Each key that a header may have, with the column that it points to. */
  readonly #known = new Map<string, string>();

  constructor(columns: Columns, rename: ReadOptions["rename"] = {}) {
    this.#columns = columns;
    for (const [name, { aliases = [], joins = [] }] of Object.entries(columns)) {
      const add = (rank: number, headers: readonly string[]) =>
        this.#spellings.push({ name, rank, keys: headers.map(headerKey) });
      const theirs = Object.entries(rename).find(([ours]) => headerKey(ours) === headerKey(name))?.[1];
      if (theirs !== undefined) {
        this.#renamed.set(name, theirs);
        add(RANK.renamed, [theirs]);
        if (theirs.includes("+")) add(RANK.renamed, theirs.split("+"));
      }
      add(RANK.name, [name]);
      for (const group of joins) add(RANK.join, group);
      for (const alias of aliases) add(RANK.alias, [alias]);
    }
    this.#spellings.sort((a, b) => a.rank - b.rank);
    for (const { name, keys } of this.#spellings.toReversed()) for (const key of keys) this.#known.set(key, name);
    this.#known.delete("");
  }

  /** How many declared columns a row names. */
  rate(cells: readonly string[]): number {
    const named = new Set<string | undefined>();
    for (const cell of cells) {
      if (cell.length > LONGEST_HEADER || !/[^\d\s.,:/-]/.test(cell)) continue;
      const words = headerWords(cell);
      const beforeUnit = this.#known.get(words.slice(0, -1).join(""));
      const hasUnit = beforeUnit !== undefined && this.#columns[beforeUnit]!.type.units?.has(words.at(-1)!);
      named.add(this.#known.get(words.join("")) ?? (hasUnit ? beforeUnit : undefined));
    }
    named.delete(undefined);
    return named.size;
  }

  /** Finds every declared column in the header row at `place`, or throws for all that are required and missing. */
  bind(cells: readonly string[], place: string, warnings: string[]): Binding[] {
    const labels = cells.map(tidy);
    const words = labels.map(headerWords);
    const keys = words.map((header) => header.join(""));
    const taken = new Set<number>();
    const bound = new Map<string, Binding & { rank: number }>();

    const find = (key: string, { type }: Column<unknown>, shared: boolean): number => {
      const free = (at: number) => keys[at] !== "" && (shared || !taken.has(at));
      const exact = keys.findIndex((header, at) => free(at) && header === key);
      if (exact >= 0) return exact;
      return words.findIndex(
        (header, at) => free(at) && type.units?.has(header.at(-1)!) && header.slice(0, -1).join("") === key,
      );
    };

    for (const { name, keys: wanted, rank } of this.#spellings) {
      if (bound.has(name)) continue;
      const column = this.#columns[name]!;
      // One date column may serve two joins, as with the start and end of a window.
      const positions = wanted.map((key) => find(key, column, rank === RANK.renamed || rank === RANK.join));
      if (positions.includes(-1)) continue;
      const first = positions[0]!;
      const repeats =
        positions.length > 1 ? [] : [...keys.keys()].filter((at) => at > first && keys[at] === keys[first]);
      for (const at of [...positions, ...repeats]) taken.add(at);
      const label = positions.map((at) => labels[at]).join(" + ");
      bound.set(name, { name, column, positions, repeats, label, rank, unit: unitOf(words[first]!, column) });
    }

    const spare = [...keys.keys()].filter((at) => !taken.has(at) && keys[at] !== "");
    const issues: InputIssue[] = [];
    for (const [name, { optional }] of Object.entries(this.#columns)) {
      const binding = bound.get(name);
      const known = this.#spellings.filter((spelling) => spelling.name === name && spelling.keys.length === 1);
      const renamed = this.#renamed.get(name);
      if (renamed !== undefined && binding?.rank !== RANK.renamed) {
        const complaint = `has no column ${showValue(renamed)}, which --column gives for ${name}`;
        if (binding) warnings.push(`${place}: ${complaint}, so ${showValue(binding.label)} was read`);
        else if (optional) warnings.push(`${place}: ${complaint}`);
        else issues.push({ place, message: `${complaint}; ${listHeaders(labels)}` });
      } else if (binding) {
        const rival = spare.find((at) => known.some((spelling) => spelling.keys[0] === keys[at]));
        if (rival !== undefined && binding.rank === RANK.alias) {
          warnings.push(
            `${place}: ${name} was read from ${showValue(binding.label)}; for the other candidate, say ${flag(name, labels[rival]!)}`,
          );
        }
      } else {
        const slip = spare.find(
          (at) => !this.#known.has(keys[at]!) && known.some((spelling) => resembles(labels[at]!, spelling.keys[0]!)),
        );
        const hint =
          slip !== undefined &&
          `if ${showValue(labels[slip])} means ${name}, mend the header or say ${flag(name, labels[slip]!)}`;
        if (!optional) {
          const remedy = hint || `add it, or name yours with ${flag(name, "Your Header")}; ${listHeaders(labels)}`;
          issues.push({ place, message: `has no column ${name}; ${remedy}` });
        } else if (hint) warnings.push(`${place}: a column was ignored; ${hint}`);
      }
    }
    if (issues.length > 0) throw new InputError(issues);
    return Object.keys(this.#columns).flatMap((name) => bound.get(name) ?? []);
  }
}

/** The last unit named wins, so that "Miles (km)" is in km. "Min transit" and "Hours per day" are in hours. */
function unitOf(words: readonly string[], { type: { units } }: Column<unknown>): string | undefined {
  const isUnit = (word: string, at: number) =>
    units?.has(word) && words[at - 1] !== "per" && (at === words.length - 1 || !/^(min|day|d|h)$/.test(word));
  return units?.get(words.findLast(isUnit) ?? "");
}

const flag = (ours: string, theirs: string): string => `--column ${JSON.stringify(`${ours}=${theirs}`)}`;

function listHeaders(labels: readonly string[]): string {
  const named = labels.filter(Boolean);
  return `its headers are ${named.slice(0, 40).map(showValue).join(", ")}${named.length > 40 ? " and more" : ""}`;
}
