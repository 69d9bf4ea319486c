import type { Opening } from "./dispatcher.js";

const REMEMBERED_MS = 600_000;

/** Solvers open a job anew for each batch. Remembering what Redis refused spares each of them the same wait. */
export class RefusedJobs {
  readonly #byJob = new Map<string, { cause: string; setupBytes: number; until: number }>();

  add({ job, setup }: Opening, cause: string): void {
    this.#byJob.set(job, { cause, setupBytes: setup.length, until: performance.now() + REMEMBERED_MS });
  }

  /** A problem of under half the size is worth another try. */
  causeFor({ job, setup }: Opening): string | undefined {
    const last = this.#byJob.get(job);
    return last && performance.now() < last.until && 2 * setup.length >= last.setupBytes ? last.cause : undefined;
  }
}
