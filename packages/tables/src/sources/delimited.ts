import { InputError } from "@freightopt/foundation";
import Papa from "papaparse";
import { HEADER_SEARCH_ROWS, MAX_ROW_CHARACTERS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import type { Bytes } from "./bytes.js";
import { openText, type Text } from "./encoding.js";
import type { Grid, RowBatch } from "./source.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** Excel's hint. Excel hides the line, so it has no row number. */
const SEPARATOR_LINE = /^"?sep=([^\w\n"])"?[,;\t ]*\n/i;
const HEAD_CHARACTERS = 30_000;
const QUOTE_REMEDY = 'close the quote, and write a quote inside a quoted cell as ""';

/** Parses text that starts at a row. With `more` to come, the unfinished last row is handed back as `rest`. */
function parse(text: string, delimiter: string, more: boolean): { rows: string[][]; rest: string; badRow?: number } {
  let tidy = text;
  if (/ "/.test(text)) {
    // `a, "b, c"` means two cells, but a parser sees a quote only at the very start of one.
    const code = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    tidy = text.replace(new RegExp(`(^|[\\n${code}]) *("[^"]*(?:""[^"]*)*"?)`, "g"), "$1$2");
  }
  // Papa's "fast mode" splits strings, which measures slower than its ordinary loop.
  const parser = new Papa.Parser({ delimiter, newline: "\n", fastMode: false });
  const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(tidy, 0, more);
  const badRow = errors.find(({ row }) => row! < data.length)?.row;
  return { rows: data, rest: tidy.slice(meta.cursor), badRow };
}

async function* batches(name: string, text: Text, delimiter: string): AsyncGenerator<RowBatch> {
  let firstRowNumber = 1;
  let pending: string | undefined;
  function* take(input: string, more: boolean): Generator<RowBatch> {
    const { rows, rest, badRow } = parse(input, delimiter, more);
    yield { firstRowNumber, rows: badRow === undefined ? rows : rows.slice(0, badRow) };
    if (badRow !== undefined) {
      throw new InputError(
        `${name}, row ${firstRowNumber + badRow}`,
        `a cell starts with a quote (") but does not end with one; ${QUOTE_REMEDY}`,
      );
    }
    firstRowNumber += rows.length;
    pending = rest;
    if (rest.length > MAX_ROW_CHARACTERS) {
      throw new InputError(
        `${name}, row ${firstRowNumber}`,
        `is over the limit of ${MAX_ROW_CHARACTERS.toLocaleString("en-US")} characters; if a cell starts with a quote ("), ${QUOTE_REMEDY}`,
      );
    }
  }
  for await (const piece of text.pieces()) {
    yield* take(pending === undefined ? piece.replace(SEPARATOR_LINE, "") : pending + piece, true);
  }
  if (pending) yield* take(`${pending}\n`, false);
}

/** The delimiter that reveals the most wanted headers and, among equals, splits that header into the most cells. */
function chooseDelimiter(head: string, rateHeader: (cells: readonly string[]) => number): [string, width: number] {
  const top = `${head.split("\n", HEADER_SEARCH_ROWS).join("\n")}\n`;
  let best = { delimiter: ",", rating: 0, width: 0 };
  for (const delimiter of DELIMITERS.filter((candidate) => candidate === "," || top.includes(candidate))) {
    let header = { delimiter, rating: 0, width: 0 };
    for (const row of parse(top, delimiter, false).rows) {
      const rating = rateHeader(row);
      if (rating > header.rating || (header.rating === 0 && row.length > header.width)) {
        header = { delimiter, rating, width: row.length };
      }
    }
    if (header.rating > best.rating || (header.rating === best.rating && header.width > best.width)) best = header;
  }
  return [best.delimiter, best.width];
}

export async function openDelimited(
  name: string,
  bytes: Bytes,
  options: ReadOptions,
  rateHeader: (cells: readonly string[]) => number,
): Promise<Grid> {
  const text = await openText(name, bytes, options);
  let head = "";
  for await (const piece of text.pieces()) {
    head += piece;
    if (head.length >= HEAD_CHARACTERS) break;
  }
  if (/^\s*(?:<(?:\?xml|!doctype|html|table)|\[?\s*\{\s*")/i.test(head.slice(0, 200))) {
    throw new InputError(name, 'holds HTML, XML or JSON, not rows of cells; save the table as "CSV UTF-8"');
  }
  const declared = head.match(SEPARATOR_LINE)?.[1];
  const [delimiter, width] = declared ? [declared, Infinity] : chooseDelimiter(head, rateHeader);
  return {
    batches: () => batches(name, text, delimiter),
    // Where the comma marks decimals, spreadsheets put semicolons between cells.
    usualDecimalMark: delimiter === "," && width > 1 ? "." : undefined,
    warnings: text.warnings,
  };
}
