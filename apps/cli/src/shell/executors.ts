import { availableParallelism } from "node:os";
import { type Executor, Run } from "@freightopt/foundation";
import { threadExecutor } from "@freightopt/workers";
import { withPassword } from "@freightopt/workers/internal";
import type { QueueAddress } from "@freightopt/workers/queue";
import type { CommonFlags } from "./flags.js";
import { printable } from "./format.js";
import { locatingFaults } from "./locate.js";
import { interruptSignal, printNote } from "./terminal.js";
import { version } from "./version.js";

const POLL_MS = 100;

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
  timeLimit,
}: CommonFlags): Promise<{ executor: Executor | undefined; close(): Promise<unknown> }> {
  const local = threadExecutor({ modules: JOB_MODULES, threads });
  const here = { executor: threads > 1 ? local : undefined, close: local.close };
  if (!queue) return here;
  const waiting = new AbortController();
  const { signal } = waiting;
  const run = new Run({ signal: interruptSignal(), timeLimitSeconds: timeLimit });
  const timer = setInterval(() => run.interruption && waiting.abort(), POLL_MS);
  try {
    const executor = await onQueue(queue, ({ queueExecutor }, address) =>
      queueExecutor({ ...address, fallback: local, signal }),
    );
    return { executor, close: () => Promise.all([executor.close(), local.close()]) };
  } catch (error) {
    if (!signal.aborted || error !== signal.reason) throw error;
    printNote("queue: not used, since the run was stopped before a worker was found");
    return here;
  } finally {
    clearInterval(timer);
  }
}
