import { availableParallelism } from "node:os";
import { serialize } from "node:v8";
import type { Executor, Job, TaskRunner, Warned } from "@freightopt/foundation";
import { shapeOf } from "@freightopt/foundation/internal";
import { MEANT_AS_THREADS, readOptions, THREAD_FIELDS } from "./options.js";
import { resultOf } from "./protocol.js";
import { inSharedMemory, ThreadPool } from "./thread-pool.js";

export interface ThreadOptions {
  /** The modules whose `jobs` export the threads may run, such as `import.meta.resolve("@freightopt/dual-frank-wolfe")`. */
  readonly modules: readonly (string | URL)[];
  /** Default: one for each processor. */
  readonly threads?: number;
}

export interface ThreadExecutor extends Executor {
  /** Ends the threads. Idle ones do not keep the process alive, so this is only needed to free their memory. */
  close(): Promise<void>;
}

const OPTIONS = shapeOf<ThreadOptions>(THREAD_FIELDS, { meant: MEANT_AS_THREADS });

/** An executor on a pool of worker threads, which start when the first job is opened. */
export function threadExecutor(options: ThreadOptions): ThreadExecutor & Warned {
  const [{ modules, threads = availableParallelism() }, warnings] = readOptions(options, OPTIONS);
  const pool = new ThreadPool(modules, threads);
  let openings = 0;
  return {
    warnings,
    // One task more than there are threads is kept waiting, so that no thread idles while this one hands out the next.
    concurrency: threads + 1,
    open<Setup, Task, Result>(job: Job<Setup, Task, Result>, setup: Setup): TaskRunner<Task, Result> {
      pool.start();
      const opened = { job: job.name, opening: String(openings++), setup: inSharedMemory(serialize(setup)) };
      return async (task, run) => {
        const deadline = Date.now() + 1000 * run.remainingSeconds;
        return resultOf(await pool.run({ ...opened, task, seed: run.seed, deadline }, run.signal), "a worker thread");
      };
    },
    close: () => pool.close(),
  };
}
