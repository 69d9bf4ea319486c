import { readdir, stat } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { InputError, nameKey } from "@freightopt/foundation";
import { explainFileError } from "../file-errors.js";
import { type Bytes, openBytes } from "./bytes.js";
import { openDelimited } from "./delimited.js";
import type { TableSource } from "./source.js";

// Workbooks are listed so that loads.xlsx is refused by name instead of being reported missing.
const TABLE_ENDING = /(?:\.(?:csv|tsv|tab|txt|xlsx|xlsm|xlsb|xls|ods))+$/i;
const LOCK_OR_HIDDEN = /^[.~]/;

/** One file as a table. Nothing is opened until it is read. */
export function tableFile(path: string): TableSource {
  const name = basename(path);
  let piped: Bytes | undefined;
  return {
    name,
    async open(options, rateHeader) {
      const bytes = piped ?? (await openBytes(path));
      if (bytes.fromPipe) piped = bytes;
      return openDelimited(name, bytes, options, rateHeader);
    },
  };
}

async function listFolder(path: string): Promise<string[]> {
  try {
    if ((await stat(path)).isDirectory()) return (await readdir(path)).sort();
  } catch (error) {
    throw explainFileError(error, "read", path);
  }
  throw new InputError(
    path,
    /^\.(xls.?|ods)$/i.test(extname(path))
      ? "is a workbook, which cannot be read; save each sheet as CSV in one folder, and name that folder"
      : "is a file; name the folder that holds the tables",
  );
}

/** The tables among `names` that a folder holds, whatever the case and spacing of their file names. */
export async function findTables(path: string, names: readonly string[]): Promise<Map<string, TableSource>> {
  const files = (await listFolder(path)).filter((file) => TABLE_ENDING.test(file) && !LOCK_OR_HIDDEN.test(file));
  const tables = new Map<string, TableSource>();
  for (const name of names) {
    const found = files.filter((file) => nameKey(file.replace(TABLE_ENDING, "")) === nameKey(name));
    if (found.length > 1) {
      throw new InputError(path, `${found.join(" and ")} could each be the ${name} table; keep one in this folder`);
    }
    if (found[0]) tables.set(name, tableFile(join(path, found[0])));
  }
  return tables;
}
