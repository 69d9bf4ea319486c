import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { InputError, nameKey, showValue } from "@freightopt/foundation";
import { explainFileError } from "../file-errors.js";
import { oneSlipApart } from "../slips.js";
import { type Bytes, openBytes } from "./bytes.js";
import { openDelimited } from "./delimited.js";
import type { TableSource } from "./source.js";
import { chooseSheet, isWorkbook, openWorkbook } from "./workbook.js";

const TABLE_ENDING = /(?:\.(?:csv|tsv|tab|txt|xlsx|xlsm|xlsb|xls|ods))+$/i;
const LOCK_OR_HIDDEN = /^[.~]/;

/** One file as a table. In a workbook with several sheets, the one called `table` is preferred. Nothing is opened until it is read. */
export function tableFile(path: string, table?: string): TableSource {
  const name = basename(path);
  let piped: Bytes | undefined;
  return {
    name,
    async open(options, rateHeader) {
      const bytes = piped ?? (await openBytes(path));
      if (bytes.fromPipe) piped = bytes;
      if (await isWorkbook(bytes)) return chooseSheet(name, await openWorkbook(name, bytes), table, rateHeader);
      return openDelimited(name, bytes, options, rateHeader);
    },
  };
}

/** The one candidate, if any, for each of `names`. */
function matchTables(
  path: string,
  names: readonly string[],
  candidates: readonly string[],
  sourceOf: (candidate: string, table: string) => TableSource,
  onWarning?: (message: string) => void,
): Map<string, TableSource> {
  const tables = new Map<string, TableSource>();
  const keyOf = (candidate: string): string => nameKey(candidate.replace(TABLE_ENDING, ""));
  const unread = candidates.filter((candidate) => !names.some((name) => nameKey(name) === keyOf(candidate)));
  for (const name of names) {
    const found = candidates.filter((candidate) => keyOf(candidate) === nameKey(name));
    if (found.length > 1)
      throw new InputError(path, `${found.join(" and ")} could each be the ${name} table; keep one of them`);
    if (found[0]) tables.set(name, sourceOf(found[0], name));
    const slip = found[0] ? undefined : unread.find((candidate) => oneSlipApart(keyOf(candidate), nameKey(name)));
    if (slip) onWarning?.(`${path}: ${showValue(slip)} was ignored; if it is the ${name} table, rename it`);
  }
  return tables;
}

/** The tables among `names` that a folder holds as files, or a workbook as sheets, whatever the case and spacing of their names. `onWarning` hears of one whose name is a slip away. */
export async function findTables(
  path: string,
  names: readonly string[],
  onWarning?: (message: string) => void,
): Promise<Map<string, TableSource>> {
  const files = await stat(path)
    .then((found) => (found.isDirectory() ? readdir(path) : undefined))
    .catch((error: unknown) => {
      throw explainFileError(error, "read", path);
    });
  if (files) {
    const candidates = files.sort().filter((file) => TABLE_ENDING.test(file) && !LOCK_OR_HIDDEN.test(file));
    return matchTables(path, names, candidates, (file, table) => tableFile(join(path, file), table), onWarning);
  }
  const bytes = await openBytes(path);
  if (!(await isWorkbook(bytes)))
    throw new InputError(path, "is a file; name the folder that holds the tables, or a workbook with a sheet for each");
  const book = await openWorkbook(basename(path), bytes);
  return matchTables(
    path,
    names,
    book.sheetNames,
    (sheet) => ({
      name: `${basename(path)}, sheet ${showValue(sheet)}`,
      open: async () => book.sheet(sheet),
    }),
    onWarning,
  );
}
