import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@freightopt/foundation";
import { expect, onTestFinished } from "vitest";
import { readTable, tableFile } from "../src/index.js";

/** A folder with these files, removed after the running test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "tables-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export const fileWith = (content) => join(folderWith({ "loads.csv": content }), "loads.csv");

export const read = (content, columns, options?) => readTable(tableFile(fileWith(content)), columns, options);

/** Reads cells as the one declared column of a tab-separated file. */
export async function readCells(cells, declared, options?) {
  const text = `key\tvalue\n${cells.map((cell) => `k\t${cell}\n`).join("")}`;
  return (await read(text, { value: declared }, options)).rows.map((row) => row.value);
}

/** The `InputError` that a promise must reject with. */
export async function refusal(promise) {
  const error = await promise.catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  return error;
}
