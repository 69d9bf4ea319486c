import { access, constants, mkdir } from "node:fs/promises";
import { InputError } from "@freightopt/foundation";

/** Makes the folder for a command's files before the work starts, so that a long run does not end with nowhere to write. */
export async function prepareOutFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === "EEXIST" || code === "ENOTDIR" ? "a file is in the way" : `it cannot be written (${code})`;
    throw new InputError(folder, `cannot put the results there: ${reason}; name another folder with --out`);
  }
}
