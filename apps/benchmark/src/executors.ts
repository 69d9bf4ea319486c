import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Executor } from "@freightopt/foundation";
import { threadExecutor } from "@freightopt/workers";
import { withPassword } from "@freightopt/workers/internal";
import type { QueueAddress } from "@freightopt/workers/queue";
import { type Command, Option } from "commander";
import { announce, wholeNumber } from "./output.js";

export interface PlaceFlags {
  readonly threads?: number;
  readonly queue?: string;
}

export const JOB_MODULES = [new URL("./jobs.js", import.meta.url)];

const { version } = createRequire(import.meta.url)("@freightopt/cli/package.json") as { version: string };

/** Its version differs from the command line's, whose workers do not know the benchmarks' jobs. */
export const addressOf = (url: string): QueueAddress => ({
  url: withPassword(url),
  version: `bench ${version}`,
  code: JOB_MODULES,
  onNotice: announce,
});

export const addPlaceFlags = (command: Command): Command =>
  command
    .option("--threads <n>", "on this machine (default: one a processor)", wholeNumber(1))
    .addOption(new Option("--queue <url>", 'a Redis that "bench worker" serves').env("FREIGHTOPT_QUEUE"));

export async function withExecutor<Result>(
  { threads = availableParallelism(), queue }: PlaceFlags,
  work: (executor: Executor) => Promise<Result>,
): Promise<Result> {
  const fallback = threadExecutor({ modules: JOB_MODULES, threads });
  const library = queue ? await import("@freightopt/workers/queue") : undefined;
  const remote = await library?.queueExecutor({ ...addressOf(queue!), fallback });
  try {
    return await work(remote ?? fallback);
  } finally {
    await Promise.all([remote?.close(), fallback.close()]);
  }
}
