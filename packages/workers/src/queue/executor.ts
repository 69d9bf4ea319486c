import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { serialize } from "node:v8";
import { type Executor, InputCheck, type Job, type Run, SolverError, type TaskRunner } from "@freightopt/foundation";
import { type ResultMessage, resultOf } from "../protocol.js";
import type { ThreadExecutor } from "../thread-executor.js";
import { Connection, ignore, type QueueAddress, within } from "./connection.js";
import { Dispatcher, type SentTask } from "./dispatcher.js";
import { versionOf } from "./layout.js";
import { healthOf, watch } from "./watch.js";

export interface QueueOptions extends QueueAddress {
  /** How long a run waits when Redis or all its workers have gone. Default 60. */
  readonly patienceSeconds?: number;
  /** Runs the tasks after that, until the queue is back. Without it they fail. */
  readonly fallback?: ThreadExecutor;
}

export interface QueueExecutor extends Executor {
  /** Removes the run's data from Redis and disconnects. Until then the process stays alive. */
  close(): Promise<void>;
}

/** Workers that were started together with the run get this long to show. */
const START_MS = 5000;
/** So many tasks are kept queued at least, so that a worker who joins in mid-run finds some. */
const LEAST_CONCURRENCY = 32;
const POLL_MS = 50;
/** How long an interrupted run waits for what its workers have so far. */
const GRACE_MS = 2000;

/** The answer, or undefined if the task was withdrawn: because `isGivenUp`, or because the run cannot wait any longer. */
async function answerOf(sent: SentTask, run: Run, isGivenUp: () => boolean): Promise<ResultMessage | undefined> {
  let stoppedAt: number | undefined;
  const timer = setInterval(() => {
    if (stoppedAt === undefined && run.interruption) {
      stoppedAt = performance.now();
      sent.stop();
    }
    if (isGivenUp() || performance.now() - (stoppedAt ?? Infinity) > GRACE_MS) sent.withdraw();
  }, POLL_MS);
  return sent.answer.finally(() => clearInterval(timer));
}

/** Runs tasks on this thread, one after another. It is for an interrupted run, where each returns at once. */
function inTurn<Setup, Task, Result>(job: Job<Setup, Task, Result>, setup: Setup): TaskRunner<Task, Result> {
  let runTask: TaskRunner<Task, Result> | undefined;
  let turn: Promise<unknown> = Promise.resolve();
  return (task, run) => {
    const result = turn.then(() => {
      runTask ??= job.prepare(setup);
      return runTask(task, run);
    });
    turn = result.catch(ignore);
    return result;
  };
}

/** An executor on the workers of a BullMQ queue. It rejects if Redis cannot be reached, or no worker shows in five seconds. */
export async function queueExecutor(options: QueueOptions): Promise<QueueExecutor> {
  const { url, patienceSeconds = 60, fallback, onNotice = ignore } = options;
  const input = new InputCheck();
  input.number("patienceSeconds", patienceSeconds, { min: 0 });
  input.finish();
  const version = versionOf(options.version);
  const connection = await Connection.open(url);
  const dispatcher = new Dispatcher(connection, version);
  const check = () => healthOf(connection, dispatcher, version);

  let threads = 0;
  for (const startedAt = performance.now(); threads === 0; ) {
    const health = await within(START_MS, check());
    threads = health?.threads ?? 0;
    if (threads > 0) break;
    if (performance.now() - startedAt >= START_MS) {
      await dispatcher.close();
      const { trouble = `${connection.name} does not answer`, remedy = "check the server" } = health ?? {};
      throw new SolverError(`${trouble}; ${remedy}`);
    }
    await delay(4 * POLL_MS);
  }

  /** Why the queue is given up, while it is. */
  let lost: string | undefined;
  const watching = new AbortController();
  void watch({
    name: connection.name,
    check,
    patienceSeconds,
    signal: watching.signal,
    onNotice,
    onHealth(health, isGivenUp) {
      if (isGivenUp && !lost && fallback) onNotice(`${health.trouble}; going on with this machine's threads`);
      lost = isGivenUp ? health.trouble : undefined;
      threads = health.threads;
    },
  });

  return {
    get concurrency() {
      return Math.max(LEAST_CONCURRENCY, 2 * threads);
    },
    open<Setup, Task, Result>(job: Job<Setup, Task, Result>, setup: Setup): TaskRunner<Task, Result> {
      const opening = { id: randomUUID(), job: job.name, setup: serialize(setup) };
      const finishHere = inTurn(job, setup);
      let onFallback: TaskRunner<Task, Result> | undefined;
      return async (task, run) => {
        if (watching.signal.aborted) throw new SolverError("the queue's executor was closed");
        if (!lost && !run.interruption) {
          const sent = dispatcher.send(opening, { task, seed: run.seed, timeLimitSeconds: run.remainingSeconds });
          const answer = await answerOf(sent, run, () => lost !== undefined);
          if (answer) return resultOf(answer, "a task on the queue");
        }
        if (run.interruption) return finishHere(task, run);
        if (!fallback) throw new SolverError(`${lost}; gave up after ${patienceSeconds} s`);
        onFallback ??= fallback.open(job, setup);
        return onFallback(task, run);
      };
    },
    close() {
      watching.abort();
      return dispatcher.close();
    },
  };
}
