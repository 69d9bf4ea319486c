import { type Run, SolverError } from "@freightopt/foundation";

const LOOK_INTERVAL_MS = 20;

/**
 * For work that gave up because it could not end in time, which may be before the limit itself. It waits until the run is
 * interrupted, since that is how callers tell a missing answer from a real one.
 */
export async function outOfTime(run: Run): Promise<undefined> {
  while (!run.interruption) {
    if (run.remainingSeconds === Infinity) throw new SolverError("a solver stopped without an answer or a limit");
    await new Promise((resume) => setTimeout(resume, Math.min(LOOK_INTERVAL_MS, 1000 * run.remainingSeconds)));
  }
  return undefined;
}
