import { nameKey, showValue } from "@freightopt/foundation";
import { ROUNDED_ID, unguard } from "../formula-guard.js";
import { type CellContext, type CellReader, Fault, unexpected } from "./context.js";

const UNTIDY = /[^ -~]|^ | $| {2}/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal colours and control characters are what it removes
const INVISIBLE = /\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f\x7f-\x9f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g;
const REMEMBERED_TEXTS = 1 << 13;

/** A cell without the differences that nobody sees: padding, kinds of space, invisible marks, split accents. */
export function tidy(cell: string): string {
  return UNTIDY.test(cell) ? cell.replace(INVISIBLE, "").replace(/\s+/g, " ").trim().normalize() : cell;
}

/** V8 keeps a substring of 13 or more characters as a view that holds its whole parent alive. This makes a copy. */
const detach = (text: string): string => (text.length < 13 ? text : ` ${text}`.slice(1));

/** Undoes the two ways of telling a spreadsheet that a cell is text: `'=1+1` and `="00123"`. */
function literal(text: string): string {
  return detach(text.startsWith('="') ? (text.match(/^="([^"]+)"$/)?.[1] ?? text) : unguard(text));
}

/** Places and equipment repeat, so rows share one copy of each. */
export function textReader(): CellReader<string> {
  const known = new Map<string, string>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      value = literal(text);
      if (known.size < REMEMBERED_TEXTS) known.set(detach(text), value);
    }
    return value;
  };
}

export function idReader(context: CellContext): CellReader<string> {
  return (text) => {
    if (text[text.length - 3] === "+" && ROUNDED_ID.test(text)) {
      return new Fault(
        `got ${showValue(text)}, an id that a spreadsheet rounded as a number; export it again with the column as text`,
      );
    }
    // 12.0 may be a real id beside 12.1, so it stays as it is.
    if (text[text.length - 2] === "." && /^\d+\.0$/.test(text)) {
      context.warn(
        "decimal id",
        () =>
          `the id ${showValue(text)} will not match "${text.slice(0, -2)}" in another table; if it should, export the column as text`,
      );
    }
    return literal(text);
  };
}

/** Reads one of a few words, in any case or spacing. */
export function wordReader<Value>(words: Iterable<readonly [string, Value]>, expected: string): CellReader<Value> {
  const exact = new Map(words);
  const loose = new Map([...exact].map(([word, value]) => [nameKey(word), value]));
  return (text) => {
    const known = exact.get(text);
    if (known !== undefined) return known;
    const value = /^-\d/.test(text) ? undefined : loose.get(nameKey(text));
    if (value === undefined) return unexpected(text, expected);
    if (exact.size < REMEMBERED_TEXTS) exact.set(detach(text), value);
    return value;
  };
}

const YES = "true t yes y 1 1.0 1.00 x on ✓ wahr ja vrai oui verdadero si sim";
const NO = "false f no n 0 0.0 0.00 off falsch nein faux non falso nao";

export function booleanReader(): CellReader<boolean> {
  const meaning = (words: string, value: boolean) => words.split(" ").map((word) => [word, value] as const);
  return wordReader([...meaning(YES, true), ...meaning(NO, false)], "yes or no (or true or false, 1 or 0)");
}
