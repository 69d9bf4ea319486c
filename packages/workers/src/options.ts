import { InputReader, type InputShape } from "@freightopt/foundation/internal";

export const THREAD_FIELDS = { modules: true, threads: true } as const;
export const MEANT_AS_THREADS = { concurrency: "threads", workers: "threads", maxThreads: "threads" } as const;

/** The options without their nulls, and the warnings about them. */
export function readOptions<Options extends object>(given: Options, shape: InputShape): [Options, string[]] {
  const reader = new InputReader();
  return [reader.options(given, shape), reader.warnings];
}
