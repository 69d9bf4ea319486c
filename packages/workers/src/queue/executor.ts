import { randomUUID } from "node:crypto";
import { serialize } from "node:v8";
import {
  type Executor,
  InputCheck,
  type Job,
  type Run,
  SolverError,
  type TaskRunner,
  type Warned,
} from "@freightopt/foundation";
import { shapeOf } from "@freightopt/foundation/internal";
import { readOptions } from "../options.js";
import { resultOf } from "../protocol.js";
import type { ThreadExecutor } from "../thread-executor.js";
import { ADDRESS_FIELDS, Connection, ignore, type QueueAddress } from "./connection.js";
import { Dispatcher, type SentTask } from "./dispatcher.js";
import { InstalledCode } from "./installed-code.js";
import { type Outcome, versionOf } from "./layout.js";
import { RefusedJobs } from "./refused-jobs.js";
import { firstHealth, healthOf, watch } from "./watch.js";

export interface QueueOptions extends QueueAddress {
  /** How long a run waits when Redis or all its workers have gone. Default 60. */
  readonly patienceSeconds?: number;
  /** Runs the tasks after that, until the queue is back, and those that Redis refuses. Without it they fail. */
  readonly fallback?: ThreadExecutor;
  /** Ends the wait for Redis and a worker at the start, which then rejects with its reason. */
  readonly signal?: AbortSignal;
}

export interface QueueExecutor extends Executor {
  /** Removes the run's data from Redis and disconnects. Until then the process stays alive. */
  close(): Promise<void>;
}

const OPTIONS = shapeOf<QueueOptions>(
  { ...ADDRESS_FIELDS, patienceSeconds: true, fallback: true, signal: true },
  { meant: { modules: "code" } },
);

/** So many tasks are kept queued at least, so that a worker who joins in mid-run finds some. */
const LEAST_CONCURRENCY = 32;
const POLL_MS = 50;
/** How long an interrupted run waits for what its workers have so far. A short time limit allows less. */
const graceMs = (run: Run): number =>
  run.interruption === "signal" ? 2000 : Math.min(2000, Math.max(600, run.elapsedMs / 20));

/** The answer, or undefined if the task was withdrawn: because `isGivenUp`, or because the run cannot wait any longer. */
async function answerOf(sent: SentTask, run: Run, isGivenUp: () => boolean): Promise<Outcome | undefined> {
  let stoppedAt: number | undefined;
  const timer = setInterval(() => {
    if (stoppedAt === undefined && run.interruption) {
      stoppedAt = performance.now();
      sent.stop();
    }
    if (isGivenUp() || (stoppedAt !== undefined && performance.now() - stoppedAt > graceMs(run))) sent.withdraw();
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

/**
 * An executor on the workers of a BullMQ queue. It rejects if Redis cannot be reached or denies a command, or no worker shows
 * in five seconds. With a fallback, a cluster and workers with other code draw a notice instead.
 */
export async function queueExecutor(options: QueueOptions): Promise<QueueExecutor & Warned> {
  const [read, warnings] = readOptions(options, OPTIONS);
  const { url, code, patienceSeconds = 60, fallback, signal, onNotice = ignore } = read;
  for (const warning of warnings) onNotice(warning);
  const input = new InputCheck();
  input.number("patienceSeconds", patienceSeconds, { min: 0 });
  input.finish();
  const version = versionOf(read.version, code && new InstalledCode(code).digest);
  const connection = await Connection.open(url, signal);
  const dispatcher = new Dispatcher(connection, version);
  const check = () => healthOf(connection, dispatcher, version);

  const first = await firstHealth(connection, check, signal);
  let { threads } = first;
  /** Why the queue is given up, while it is. */
  let lost =
    connection.refusal?.message ?? (first.trouble && `${first.trouble}; ${first.remedy ?? "check the server"}`);
  const canDoWithout = connection.refusal ? connection.refusal.kind === "cluster" : first.hasOtherCode;
  if (lost && !(fallback && canDoWithout)) {
    await dispatcher.close();
    if (!connection.refusal) signal?.throwIfAborted();
    throw new SolverError(lost);
  }
  const sayGoingOn = (cause: string): void => fallback && onNotice(`${cause}; going on with this machine's threads`);
  if (lost) sayGoingOn(lost);
  else if (first.others?.length)
    onNotice(`workers that run ${first.others.join(" or ")} get no tasks, since this is ${version}`);

  let isRefusing = false;
  let isClosed = false;
  const watching = new AbortController();
  // A denial would be met again by each batch, so the queue is given up for good.
  connection.onRefusal = ({ message }) => {
    watching.abort();
    lost = message;
    sayGoingOn(message);
  };
  if (!connection.refusal)
    void watch({
      name: connection.name,
      check,
      patienceSeconds,
      isGivenUp: lost !== undefined,
      signal: watching.signal,
      onNotice,
      onHealth(health, isGivenUp) {
        if (isGivenUp && !lost) sayGoingOn(health.trouble!);
        lost = isGivenUp ? `${health.trouble}; gave up after ${patienceSeconds} s` : undefined;
        threads = health.threads;
        isRefusing = health.isRefusing === true;
      },
    });

  const refusedJobs = new RefusedJobs();
  return {
    warnings,
    get concurrency() {
      return Math.max(LEAST_CONCURRENCY, 2 * threads);
    },
    open<Setup, Task, Result>(job: Job<Setup, Task, Result>, setup: Setup): TaskRunner<Task, Result> {
      const opening = { id: randomUUID(), job: job.name, setup: serialize(setup) };
      const finishHere = inTurn(job, setup);
      let onFallback: TaskRunner<Task, Result> | undefined;
      /** Why this opening's tasks are no longer sent. */
      let refused = fallback && refusedJobs.causeFor(opening);
      const isGivenUp = (): boolean => (refused ?? lost) !== undefined;
      return async (task, run) => {
        if (isClosed) throw new SolverError("the queue's executor was closed");
        if (!isGivenUp() && !run.interruption) {
          const sent = dispatcher.send(opening, { task, seed: run.seed, timeLimitSeconds: run.remainingSeconds });
          const answer = await answerOf(sent, run, isGivenUp);
          if (answer && !("refused" in answer)) return resultOf(answer, "a task on the queue");
          if (answer && !refused) {
            refused = `${job.name} cannot use the queue: ${connection.name} ${answer.refused}`;
            refusedJobs.add(opening, refused);
            sayGoingOn(refused);
          }
          // These tasks may be what filled Redis. It recovers once they are withdrawn, and would only fill again.
          if (!answer && lost && isRefusing && fallback && !refused) {
            refused = lost;
            refusedJobs.add(opening, refused);
          }
        }
        if (run.interruption) return finishHere(task, run);
        if (!fallback) throw new SolverError((refused ?? lost)!);
        onFallback ??= fallback.open(job, setup);
        return onFallback(task, run);
      };
    },
    close() {
      isClosed = true;
      watching.abort();
      connection.onRefusal = ignore;
      return dispatcher.close();
    },
  };
}
