import { createHash } from "node:crypto";

/** Tells whether some tables hold the same rows as before, in any order. */
export function digestOf(tables: Readonly<Record<string, readonly object[]>>): string {
  const hash = createHash("sha256");
  for (const name of Object.keys(tables).sort()) {
    const rows = tables[name]!.map((row) => JSON.stringify(row, Object.keys(row).sort()));
    for (const row of rows.sort()) hash.update(`${name}${row}`);
  }
  return hash.digest("hex").slice(0, 16);
}
