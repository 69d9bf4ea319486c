import { mkdir, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError } from "@freightopt/foundation";

const LOCK_WAIT_MS = 5000;
const LOCK_POLL_MS = 25;

/** Lets one call at a time at a file. `flag` is the one that names another place for it. */
export async function holdingFile<Result>(path: string, flag: string, work: () => Promise<Result>): Promise<Result> {
  const lock = `${path}.lock`;
  const cannotWrite = ({ code }: NodeJS.ErrnoException): never => {
    throw new InputError(path, `cannot keep it there (${code}); name another place with ${flag}`);
  };
  const isTaken = (): Promise<boolean> =>
    writeFile(lock, "", { flag: "wx" }).then(
      () => false,
      (error: NodeJS.ErrnoException) => error.code === "EEXIST" || cannotWrite(error),
    );
  await mkdir(dirname(path), { recursive: true }).catch(cannotWrite);
  for (const deadline = performance.now() + LOCK_WAIT_MS; await isTaken(); await setTimeout(LOCK_POLL_MS)) {
    if (performance.now() > deadline)
      throw new InputError(path, `another call is using it; try again, or delete ${lock} if none is running`);
  }
  try {
    return await work();
  } finally {
    await rm(lock, { force: true });
  }
}
