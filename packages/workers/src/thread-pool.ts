import { InputCheck, InputError } from "@freightopt/foundation";
import type { Piscina } from "piscina";
import type { ResultMessage, TaskMessage, ThreadData } from "./protocol.js";

const MOST_THREADS = 256;

export function inSharedMemory(bytes: Uint8Array): SharedArrayBuffer {
  const shared = new SharedArrayBuffer(bytes.length);
  new Uint8Array(shared).set(bytes);
  return shared;
}

/** Threads that run the jobs of some modules. They start when first asked for. */
export class ThreadPool {
  readonly #data: ThreadData;
  readonly #threads: number;
  #pool: Promise<Piscina<TaskMessage, ResultMessage>> | undefined;

  constructor(modules: readonly (string | URL)[], threads: number) {
    if (!Array.isArray(modules))
      throw new InputError(
        "modules",
        'expected a list of URLs, such as [import.meta.resolve("@freightopt/fleet-adp")]',
      );
    const check = new InputCheck();
    check.number("threads", threads, { whole: true, min: 1, max: MOST_THREADS });
    check.finish();
    this.#data = { modules: modules.map(String) };
    this.#threads = threads;
  }

  start(): void {
    this.#pool ??= import("piscina").then(
      ({ Piscina }) =>
        new Piscina({
          filename: new URL("./thread.js", import.meta.url).href,
          workerData: this.#data,
          minThreads: this.#threads,
          maxThreads: this.#threads,
          recordTiming: false,
        }),
    );
  }

  /** Never rejects: a thread that dies gives a failure. */
  async run(task: Omit<TaskMessage, "stopFlag">, signal: AbortSignal | undefined): Promise<ResultMessage> {
    const stopFlag = new Int32Array(new SharedArrayBuffer(4));
    const stop = (): void => void Atomics.store(stopFlag, 0, 1);
    signal?.addEventListener("abort", stop);
    if (signal?.aborted) stop();
    this.start();
    return this.#pool!.then((pool) => pool.run({ ...task, stopFlag }))
      .catch((error: Error): ResultMessage => ({ failure: error.message }))
      .finally(() => signal?.removeEventListener("abort", stop));
  }

  async close(): Promise<void> {
    const closing = this.#pool;
    this.#pool = undefined;
    await (await closing)?.destroy();
  }
}
