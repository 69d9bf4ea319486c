import { setTimeout as delay } from "node:timers/promises";
import { type Connection, within } from "./connection.js";
import type { Dispatcher } from "./dispatcher.js";
import { withoutCode, workersPresent } from "./layout.js";

/** Workers that were started together with the run get this long to show. */
const START_MS = 5000;
const START_POLL_MS = 200;
const CHECK_MS = 1000;
/** A shorter trouble is not worth a notice. */
const QUIET_CHECKS = 2;

interface Health {
  /** Of all the workers. */
  readonly threads: number;
  /** What keeps tasks from being done, in words for the user. */
  readonly trouble?: string;
  readonly remedy?: string;
  /** The versions of the workers that cannot take this run's tasks. */
  readonly others?: readonly string[];
  /** Some of those differ in their code alone. */
  readonly hasOtherCode?: boolean;
  /** Redis is up, and answers with errors. */
  readonly isRefusing?: boolean;
}

export async function healthOf(connection: Connection, dispatcher: Dispatcher, version: string): Promise<Health> {
  try {
    await dispatcher.ready;
    await dispatcher.mend();
    const workers = await workersPresent(connection.redis);
    const threads = workers.reduce((total, worker) => total + (worker.version === version ? worker.threads : 0), 0);
    const others = [...new Set(workers.map((worker) => worker.version))].filter((other) => other !== version);
    if (threads > 0) return { threads, others };
    const mismatch = others.length > 0 && ` runs ${version}, only ${others.join(" and ")}`;
    const hasOtherCode = others.some((other) => withoutCode(other) === withoutCode(version));
    return {
      threads,
      hasOtherCode,
      trouble: `no worker on ${connection.name}${mismatch || " is running"}`,
      remedy: `start one with the same URL${hasOtherCode ? ", from the same packages installed in the same way" : ""}`,
    };
  } catch (error) {
    return { threads: 0, trouble: connection.refusedBy(error as Error), isRefusing: true };
  }
}

/** The health once a worker shows, Redis refuses for good, the time to start is up, or `signal` aborts. */
export async function firstHealth(
  connection: Connection,
  check: () => Promise<Health>,
  signal?: AbortSignal,
): Promise<Health> {
  for (const startedAt = performance.now(); ; await delay(START_POLL_MS)) {
    const health = (await within(START_MS, check(), signal)) ?? {
      threads: 0,
      trouble: `${connection.name} does not answer`,
    };
    const isOver = signal?.aborted || performance.now() - startedAt >= START_MS;
    if (health.threads > 0 || connection.refusal || isOver) return health;
  }
}

interface WatchOptions {
  readonly name: string;
  readonly check: () => Promise<Health>;
  readonly patienceSeconds: number;
  /** Whether the run starts without the queue. */
  readonly isGivenUp: boolean;
  readonly signal: AbortSignal;
  /** `isGivenUp` once a trouble has outlasted the patience. */
  onHealth(health: Health, isGivenUp: boolean): void;
  onNotice(message: string): void;
}

/** Checks the queue each second until aborted. It counts checks and not time, since a solver may block this thread for minutes. */
export async function watch(options: WatchOptions): Promise<void> {
  const { name, check, patienceSeconds, isGivenUp, signal, onHealth, onNotice } = options;
  let checking: Promise<Health> | undefined;
  for (let troubled = isGivenUp ? Infinity : 0; !signal.aborted; ) {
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
