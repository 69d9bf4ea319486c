import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { SavedCuts } from "@freightopt/stochastic-cuts";
import { type OutputFile, writeFilesAtomically } from "@freightopt/tables";
import { keepEarlier } from "../shell/keep-earlier.js";
import { readSavedJson } from "../shell/text-file.js";

/** The solver checks what the file holds, against the program. */
export async function readCuts(path: string): Promise<SavedCuts> {
  return (
    (await readSavedJson<SavedCuts | null>(path, 'the cuts.json that "freightopt stochastic solve" wrote')) ??
    ({} as SavedCuts)
  );
}

/**
 * Writes `others` and the run's cuts together. Afterwards cuts.json is this run's or is absent, and other cuts that
 * stood there, which may have taken hours, are kept under a numbered name.
 */
export async function writeWithCuts(
  folder: string,
  cuts: SavedCuts | null,
  others: readonly OutputFile[],
): Promise<{ cuts: string | null; earlierCuts: string | null }> {
  const path = join(folder, "cuts.json");
  const text = cuts && `${JSON.stringify(cuts)}\n`;
  const earlier = await keepEarlier(folder, "cuts", text);
  await writeFilesAtomically([...(earlier ? [earlier] : []), ...others, ...(text ? [{ path, chunks: text }] : [])]);
  if (earlier && !text) await rm(path, { force: true });
  return { cuts: text && path, earlierCuts: earlier?.path ?? null };
}
