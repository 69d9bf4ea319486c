import { guard } from "../formula-guard.js";
import { writeFileAtomically } from "./atomic.js";

/** `null` and `undefined` leave the cell empty. */
export type Cell = string | number | null | undefined;

const CHUNK_CHARACTERS = 1 << 16;
// Semicolons and tabs are quoted too, since a spreadsheet set to another language may split on them.
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

function formatText(text: string): string {
  const guarded = guard(text);
  return NEEDS_QUOTES.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/**
 * A table as pieces of CSV text, made as they are asked for.
 * A number that is not finite, or a row of the wrong length, is a fault of the calling program: a `RangeError`.
 */
export function* csvChunks(header: readonly string[], rows: Iterable<readonly Cell[]>): Generator<string, void> {
  let chunk = `${header.map(formatText).join(",")}\n`;
  let rowNumber = 1;
  for (const row of rows) {
    rowNumber++;
    if (row.length !== header.length) {
      throw new RangeError(`cannot write row ${rowNumber}: it has ${row.length} cells for ${header.length} columns`);
    }
    for (let at = 0; at < row.length; at++) {
      const cell = row[at];
      if (at > 0) chunk += ",";
      if (typeof cell === "string") chunk += formatText(cell);
      else if (Number.isFinite(cell)) chunk += cell;
      else if (typeof cell === "number") {
        throw new RangeError(`cannot write ${cell} to row ${rowNumber}, column "${header[at]}"`);
      }
    }
    chunk += "\n";
    if (chunk.length >= CHUNK_CHARACTERS) {
      yield chunk;
      chunk = "";
    }
  }
  if (chunk) yield chunk;
}

/** Writes a CSV file whole or not at all, without holding it in memory. */
export function writeTable(path: string, header: readonly string[], rows: Iterable<readonly Cell[]>): Promise<void> {
  return writeFileAtomically(path, csvChunks(header, rows));
}
