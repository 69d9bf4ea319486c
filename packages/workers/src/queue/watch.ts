import { setTimeout as delay } from "node:timers/promises";
import { type Connection, within } from "./connection.js";
import type { Dispatcher } from "./dispatcher.js";
import { workersPresent } from "./layout.js";

const CHECK_MS = 1000;
/** A shorter trouble is not worth a notice. */
const QUIET_CHECKS = 2;

interface Health {
  /** Of all the workers. */
  readonly threads: number;
  /** What keeps tasks from being done, in words for the user. */
  readonly trouble?: string;
  readonly remedy?: string;
}

export async function healthOf(connection: Connection, dispatcher: Dispatcher, version: string): Promise<Health> {
  try {
    await dispatcher.mend();
    const workers = await workersPresent(connection.redis);
    const threads = workers.reduce((total, worker) => total + (worker.version === version ? worker.threads : 0), 0);
    if (threads > 0) return { threads };
    const others = [...new Set(workers.map((worker) => worker.version))].join(" and ");
    const mismatch = others && ` runs ${version}, only ${others}`;
    return {
      threads,
      trouble: `no worker on ${connection.name}${mismatch || " is running"}`,
      remedy: "start one with the same URL",
    };
  } catch (error) {
    return { threads: 0, trouble: `${connection.name} refused a command (${connection.describe(error as Error)})` };
  }
}

interface WatchOptions {
  readonly name: string;
  readonly check: () => Promise<Health>;
  readonly patienceSeconds: number;
  readonly signal: AbortSignal;
  /** `isGivenUp` once a trouble has outlasted the patience. */
  onHealth(health: Health, isGivenUp: boolean): void;
  onNotice(message: string): void;
}

/** Checks the queue each second until aborted. It counts checks and not time, since a solver may block this thread for minutes. */
export async function watch({ name, check, patienceSeconds, signal, onHealth, onNotice }: WatchOptions): Promise<void> {
  let checking: Promise<Health> | undefined;
  for (let troubled = 0; !signal.aborted; ) {
    const pause = delay(CHECK_MS, undefined, { signal }).catch(() => undefined);
    const before = performance.eventLoopUtilization();
    checking ??= check();
    const answered = await within(CHECK_MS, checking);
    if (answered) checking = undefined;
    if (signal.aborted) return;
    // Silence proves nothing while a solver keeps this thread from listening.
    if (!answered && performance.eventLoopUtilization(before).utilization > 0.5) continue;
    const health = answered ?? { threads: 0, trouble: `${name} does not answer` };
    if (!health.trouble && troubled >= QUIET_CHECKS) onNotice("the queue is working again");
    troubled = health.trouble ? troubled + 1 : 0;
    if (troubled === QUIET_CHECKS) onNotice(`${health.trouble}; waiting for up to ${patienceSeconds} s`);
    onHealth(health, troubled > Math.max(QUIET_CHECKS, patienceSeconds));
    await pause;
  }
}
