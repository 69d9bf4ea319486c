import { join } from "node:path";
import { type Cell, csvChunks, type OutputFile, writeFilesAtomically } from "@freightopt/tables";

export type Outputs = Readonly<Record<string, OutputFile["chunks"]>>;

/** Writes files together, by their names, after the copy of an `earlier` policy. Gives their paths for the JSON, and a line for the summary. */
export async function writeOutputs(
  folder: string,
  outputs: Outputs,
  earlier: OutputFile | null = null,
): Promise<{ files: Record<string, string>; wrote: string }> {
  const names = Object.keys(outputs);
  const files = names.map((name) => ({ path: join(folder, name), chunks: outputs[name]! }));
  await writeFilesAtomically(earlier ? [earlier, ...files] : files);
  const keyOf = (name: string): string =>
    name.replace(/\..*/, "").replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return {
    files: Object.fromEntries(names.map((name) => [keyOf(name), join(folder, name)])),
    wrote: `Wrote ${new Intl.ListFormat("en-GB").format(names)} to ${folder}${earlier ? `\nThe policy of an earlier run is now in ${earlier.path}` : ""}`,
  };
}

/** A CSV table from the cell that each column takes of an item. */
export function tableOf<Item>(items: readonly Item[], columns: Record<string, (item: Item) => Cell>): Iterable<string> {
  const cells = Object.values(columns);
  return csvChunks(
    Object.keys(columns),
    items.map((item) => cells.map((cell) => cell(item))),
  );
}

/** Without the last digits that sums of money pick up. */
export const tidy = (amount: number): number => Number(amount.toPrecision(12));
