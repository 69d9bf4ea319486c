import { renameSync } from "node:fs";
import { mkdir, open, realpath, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "@freightopt/foundation";
import { explainFileError } from "../file-errors.js";
import { clearTheWay, type StagedFile } from "./file-guard.js";

export interface OutputFile {
  readonly path: string;
  readonly chunks: string | Iterable<string>;
}

const WRITE_CHARACTERS = 1 << 16;

async function stage({ path, chunks }: OutputFile, staged: StagedFile[]): Promise<void> {
  const earlier = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
  });
  if (earlier && !earlier.isFile()) {
    throw new InputError(path, `cannot write it: it is a ${earlier.isDirectory() ? "folder" : "device"}; name a file`);
  }
  const target = earlier ? await realpath(path) : path;
  await mkdir(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.${basename(target).slice(0, 40)}.${crypto.randomUUID()}.tmp`);
  const file = await open(temporary, "wx", earlier?.mode);
  staged.push({ path, target, temporary });
  try {
    let pending = "";
    for (const chunk of typeof chunks === "string" ? [chunks] : chunks) {
      pending += chunk;
      if (pending.length < WRITE_CHARACTERS) continue;
      await file.appendFile(pending);
      pending = "";
    }
    await file.appendFile(pending);
    await file.sync();
  } finally {
    await file.close();
  }
}

/**
 * Writes every file beside its target, and only then renames them all. A run that fails or is killed while writing
 * leaves all earlier outputs as they were. Missing folders are made.
 */
export async function writeFilesAtomically(files: readonly OutputFile[]): Promise<void> {
  const staged: StagedFile[] = [];
  let current = "";
  try {
    for (const file of files) {
      current = file.path;
      await stage(file, staged);
    }
    await clearTheWay(staged);
    // Synchronous, so that no signal handler can run between two renames.
    for (const { path, target, temporary } of staged) {
      current = path;
      renameSync(temporary, target);
    }
  } catch (error) {
    await Promise.allSettled(staged.map(({ temporary }) => rm(temporary, { force: true })));
    throw explainFileError(error, "write", current);
  }
}

/** Writes one UTF-8 file whole or not at all. */
export function writeFileAtomically(path: string, chunks: string | Iterable<string>): Promise<void> {
  return writeFilesAtomically([{ path, chunks }]);
}
