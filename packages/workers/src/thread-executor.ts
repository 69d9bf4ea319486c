import { availableParallelism } from "node:os";
import { serialize } from "node:v8";
import { type Executor, InputCheck, InputError, type Job, SolverError, type TaskRunner } from "@freightopt/foundation";
import type { Piscina } from "piscina";
import type { ResultMessage, TaskMessage, ThreadData } from "./protocol.js";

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

const MOST_THREADS = 256;

function inSharedMemory(value: unknown): SharedArrayBuffer {
  const bytes = serialize(value);
  const shared = new SharedArrayBuffer(bytes.length);
  new Uint8Array(shared).set(bytes);
  return shared;
}

/** An executor on a pool of worker threads, which start when the first job is opened. */
export function threadExecutor({ modules, threads = availableParallelism() }: ThreadOptions): ThreadExecutor {
  const check = new InputCheck();
  check.number("threads", threads, { whole: true, min: 1, max: MOST_THREADS });
  check.finish();
  let pool: Promise<Piscina<TaskMessage, ResultMessage>> | undefined;
  let sessions = 0;
  const startPool = async (): Promise<Piscina<TaskMessage, ResultMessage>> => {
    const { Piscina } = await import("piscina");
    const workerData: ThreadData = { modules: modules.map(String) };
    const filename = new URL("./thread.js", import.meta.url).href;
    return new Piscina({ filename, workerData, minThreads: threads, maxThreads: threads, recordTiming: false });
  };

  return {
    // One task more than there are threads is kept waiting, so that no thread idles while this one hands out the next.
    concurrency: threads + 1,
    open<Setup, Task, Result>(job: Job<Setup, Task, Result>, setup: Setup): TaskRunner<Task, Result> {
      pool ??= startPool();
      const started = pool;
      const opening = { job: job.name, session: sessions++, setup: inSharedMemory(setup) };
      return async (task, run) => {
        const stopFlag = new Int32Array(new SharedArrayBuffer(4));
        const stop = (): void => void Atomics.store(stopFlag, 0, 1);
        run.signal?.addEventListener("abort", stop);
        if (run.signal?.aborted) stop();
        const message = {
          ...opening,
          task,
          seed: run.seed,
          deadline: Date.now() + 1000 * run.remainingSeconds,
          stopFlag,
        };
        const answer = await (await started)
          .run(message)
          .catch((error: Error): ResultMessage => ({ failure: error.message }))
          .finally(() => run.signal?.removeEventListener("abort", stop));
        if ("issues" in answer) throw new InputError(answer.issues, answer.issueCount);
        if ("failure" in answer) throw new SolverError(`a worker thread failed: ${answer.failure}`);
        return answer.result as Result;
      };
    },
    async close() {
      const closing = pool;
      pool = undefined;
      await (await closing)?.destroy();
    },
  };
}
