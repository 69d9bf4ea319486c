import { availableParallelism } from "node:os";
import type { Executor } from "@freightopt/foundation";
import { threadExecutor } from "@freightopt/workers";
import { withPassword } from "@freightopt/workers/internal";
import type { QueueAddress } from "@freightopt/workers/queue";
import type { CommonFlags } from "./flags.js";
import { printable } from "./format.js";
import { locatingFaults } from "./locate.js";
import { printNote } from "./terminal.js";
import { version } from "./version.js";

export const JOB_MODULES = [new URL("../jobs.js", import.meta.url)];

/** Joins a queue. Its client is loaded only now, since most runs have none. */
export function onQueue<Joined>(
  url: string,
  join: (library: typeof import("@freightopt/workers/queue"), address: QueueAddress) => Promise<Joined>,
): Promise<Joined> {
  const address = {
    url: withPassword(url),
    version: `freightopt ${version}`,
    code: JOB_MODULES,
    onNotice: (message: string) => printNote(`queue: ${printable(message)}`),
  };
  return locatingFaults(
    () => "--queue",
    async () => join(await import("@freightopt/workers/queue"), address),
  );
}

/** Where the flags say that solvers may spread their work: nowhere with one thread and no queue. */
export async function openExecutor({
  threads = availableParallelism(),
  queue,
}: CommonFlags): Promise<{ executor: Executor | undefined; close(): Promise<unknown> }> {
  const local = threadExecutor({ modules: JOB_MODULES, threads });
  if (!queue) return { executor: threads > 1 ? local : undefined, close: local.close };
  const executor = await onQueue(queue, ({ queueExecutor }, address) => queueExecutor({ ...address, fallback: local }));
  return { executor, close: () => Promise.all([executor.close(), local.close()]) };
}
