import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import { InputError, nameKey, showValue } from "@freightopt/foundation";
import { HEADER_SEARCH_ROWS, MAX_WORKBOOK_BYTES } from "../limits.js";
import type { Bytes } from "./bytes.js";
import { cellText } from "./sheet-cells.js";
import type { Grid, RowBatch } from "./source.js";

const BATCH_ROWS = 2000;
const ZIP = "504b0304";
const COMPOUND_FILE = "d0cf11e0";
const ZIP_ENTRY = Buffer.from("504b0102", "hex");
const SAVE_AS_CSV = 'save each table as "CSV UTF-8"';

export interface Workbook {
  /** The sheets that hold anything. */
  readonly sheetNames: readonly string[];
  sheet(name: string): Grid;
}

async function firstBytes(bytes: Bytes): Promise<string> {
  for await (const chunk of bytes.chunks()) return chunk.toString("hex", 0, 4);
  return "";
}

/** Told from the content, since exports often have the wrong ending. */
export const isWorkbook = async (bytes: Bytes): Promise<boolean> =>
  [ZIP, COMPOUND_FILE].includes(await firstBytes(bytes));

/** What a zip archive says that it unpacks to. */
function unpackedSize(archive: Buffer): number {
  const directoryEnd = archive.lastIndexOf(Buffer.from("504b0506", "hex"));
  if (directoryEnd < 0 || directoryEnd + 20 > archive.length) return 0;
  let size = 0;
  for (
    let at = archive.readUInt32LE(directoryEnd + 16);
    at >= 0 && at + 28 <= directoryEnd;
    at = archive.indexOf(ZIP_ENTRY, at + 4)
  ) {
    size += archive.readUInt32LE(at + 24);
  }
  return size;
}

async function readWhole(name: string, bytes: Bytes): Promise<Buffer> {
  const refuse = (): never => {
    throw new InputError(
      name,
      `is over the limit for workbooks of ${MAX_WORKBOOK_BYTES / 2 ** 20} MiB unpacked; ${SAVE_AS_CSV}`,
    );
  };
  if (bytes.size > MAX_WORKBOOK_BYTES) refuse();
  const chunks: Buffer[] = [];
  for await (const chunk of bytes.chunks()) chunks.push(chunk);
  const whole = Buffer.concat(chunks);
  return unpackedSize(whole) > MAX_WORKBOOK_BYTES ? refuse() : whole;
}

/** A cell merged down over several rows holds for each of them. */
function fillMergedRows(sheet: WorkSheet): (CellObject[] | undefined)[] {
  const rows: (CellObject[] | undefined)[] = sheet["!data"] ?? [];
  for (const { s: first, e: last } of sheet["!merges"] ?? []) {
    const cell = rows[first.r]?.[first.c];
    for (let row = first.r + 1; cell && row <= Math.min(last.r, rows.length - 1); row++) {
      // A row with nothing else in it is part of a tall title or header, not a row of its own.
      if (rows[row]?.some((other) => other?.v !== undefined && other.t !== "z")) rows[row]![first.c] = cell;
    }
  }
  return rows;
}

export async function openWorkbook(name: string, bytes: Bytes): Promise<Workbook> {
  const whole = await readWhole(name, bytes);
  const { read, SSF } = await import("@e965/xlsx");
  let book: WorkBook;
  try {
    book = read(whole, { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true });
  } catch (error) {
    const { message } = error as Error;
    const cause = /password|encrypt/i.test(message)
      ? "is protected by a password; save a copy without one"
      : `is damaged, or is no workbook (${message}); save it again, or ${SAVE_AS_CSV}`;
    throw new InputError(name, cause);
  }
  const isFrom1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const unread = book.SheetNames.find((sheetName) => !book.Sheets[sheetName]);
  if (unread !== undefined)
    throw new InputError(name, `its sheet ${showValue(unread)} is damaged; save it again, or ${SAVE_AS_CSV}`);
  return {
    sheetNames: book.SheetNames.filter((sheetName) => book.Sheets[sheetName]!["!data"]?.some(Boolean)),
    sheet(sheetName) {
      const rows = fillMergedRows(book.Sheets[sheetName]!);
      // A sheet leaves out the empty cells at the end of a row, which in a CSV file would be a sign of damage.
      const width = rows.reduce(
        (widest, cells) =>
          Math.max(widest, 1 + (cells?.findLastIndex((cell) => cell && (cell.t !== "z" || cell.f)) ?? 0)),
        0,
      );
      const textOf = (cells: CellObject[] | undefined): string[] =>
        cells ? Array.from({ length: width }, (_, at) => cellText(cells[at], isFrom1904, SSF.format)) : [""];
      async function* batches(): AsyncGenerator<RowBatch> {
        for (let first = 0; first < rows.length; first += BATCH_ROWS) {
          yield { firstRowNumber: first + 1, rows: Array.from(rows.slice(first, first + BATCH_ROWS), textOf) };
        }
      }
      return { batches, warnings: [] };
    },
  };
}

/** The sheet with the table's name, or the only one, or else the one whose header names most of the wanted columns. */
export async function chooseSheet(
  name: string,
  book: Workbook,
  table: string | undefined,
  rateHeader: (cells: readonly string[]) => number,
): Promise<Grid> {
  const { sheetNames } = book;
  if (sheetNames.length === 0) throw new InputError(name, "is empty; a table starts with a row of column names");
  const named =
    sheetNames.length === 1
      ? sheetNames[0]
      : sheetNames.find((sheetName) => nameKey(sheetName) === nameKey(table ?? ""));
  if (named !== undefined) return book.sheet(named);

  const ratings: number[] = [];
  for (const sheetName of sheetNames) {
    const top = await book.sheet(sheetName).batches()[Symbol.asyncIterator]().next();
    ratings.push(Math.max(0, ...(top.value as RowBatch).rows.slice(0, HEADER_SEARCH_ROWS).map(rateHeader)));
  }
  const best = sheetNames.filter((_, at) => ratings[at] === Math.max(...ratings));
  if (best.length > 1) {
    const remedy = table ? `name the right one ${showValue(table)}, or remove the others` : "remove all but one";
    throw new InputError(name, `its sheets ${best.map(showValue).join(" and ")} could each be the table; ${remedy}`);
  }
  return {
    ...book.sheet(best[0]!),
    warnings: [`${name}: of its ${sheetNames.length} sheets, ${showValue(best[0])} was read`],
  };
}
