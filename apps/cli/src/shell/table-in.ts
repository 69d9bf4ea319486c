import { stat } from "node:fs/promises";
import { InputError } from "@freightopt/foundation";
import { findTables, type TableSource, tableFile } from "@freightopt/tables";

/** The one table that a command takes: a file, or the one of that name in a folder. */
export async function tableIn(path: string, name: string): Promise<TableSource> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isDirectory()) return tableFile(path, name);
  const source = (await findTables(path, [name])).get(name);
  if (!source) throw new InputError(path, `is a folder with no ${name} table; add ${name}.csv, or name the file`);
  return source;
}
