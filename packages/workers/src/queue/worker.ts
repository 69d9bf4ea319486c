import { randomUUID } from "node:crypto";
import { availableParallelism } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { deserialize } from "node:v8";
import { SolverError, type Warned } from "@freightopt/foundation";
import { shapeOf } from "@freightopt/foundation/internal";
import { type Job as QueuedJob, WaitingError, Worker } from "bullmq";
import { MEANT_AS_THREADS, readOptions, THREAD_FIELDS } from "../options.js";
import type { ResultMessage } from "../protocol.js";
import { RecentlyUsed } from "../recently-used.js";
import type { ThreadOptions } from "../thread-executor.js";
import { inSharedMemory, ThreadPool } from "../thread-pool.js";
import { ADDRESS_FIELDS, Connection, ignore, type QueueAddress, within } from "./connection.js";
import { InstalledCode } from "./installed-code.js";
import {
  announce,
  BULLMQ_OPTIONS,
  keys,
  PRESENCE_MS,
  type QueuedTask,
  queueNameOf,
  type TaskBody,
  versionOf,
  withdraw,
} from "./layout.js";
import { sizeOf } from "./refusal.js";
import { sendAnswer } from "./send-answer.js";

export interface QueueWorkerOptions extends QueueAddress, ThreadOptions {}

export interface QueueWorker {
  /** Those whose answers it has sent. */
  readonly tasksDone: number;
  /** Resolves after `close`. Rejects if the worker closed itself, since Redis denies it a command or its `code` has changed. */
  readonly closed: Promise<void>;
  /** Gives up the tasks in hand, which go to other workers, and disconnects. */
  close(): Promise<void>;
}

const OPTIONS = shapeOf<QueueWorkerOptions>({ ...ADDRESS_FIELDS, ...THREAD_FIELDS }, { meant: MEANT_AS_THREADS });

const SETUPS_KEPT = 4;
const POLL_MS = 200;
const MOST_CLOSING_MS = 2000;
/** A task fails once it has outlived this many workers, so that it cannot bring them all down. */
const MOST_STALLS = 5;

/** The run no longer wants the task, or Redis has lost its setup. If the run is alive, it sends the task again. */
class Dropped extends Error {}

/** BullMQ asks for a task again at once when Redis answers with an error, as a full one does. This one pauses first. */
class PatientWorker extends Worker<QueuedTask> {
  protected override async moveToActive(token: string, name?: string): Promise<QueuedJob<QueuedTask>> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await delay(POLL_MS);
      throw error;
    }
  }
}

/**
 * Takes tasks from a queue until it is closed, and outlives a restart of Redis. Tasks run on threads, which leaves this one
 * free to show that it is alive however long they block.
 */
export async function queueWorker(options: QueueWorkerOptions): Promise<QueueWorker & Warned> {
  const [read, warnings] = readOptions(options, OPTIONS);
  const { url, modules, threads = availableParallelism(), onNotice = ignore } = read;
  for (const warning of warnings) onNotice(warning);
  const pool = new ThreadPool(modules, threads);
  const code = read.code && new InstalledCode(read.code);
  const connection = await Connection.open(url);
  const { redis, name, refusedBy } = connection;
  const presence = { id: randomUUID(), version: versionOf(read.version, code?.digest), threads };
  const unwelcome = connection.refusal ? undefined : await announce(redis, presence).then(ignore, refusedBy);
  if (connection.refusal || unwelcome) {
    connection.close();
    throw new SolverError(connection.refusal?.message ?? `${unwelcome}; check the server`);
  }
  const setups = new RecentlyUsed<SharedArrayBuffer>(SETUPS_KEPT);
  let tasksDone = 0;
  let isClosed = false;

  async function fetchSetup({ name: job, data }: QueuedJob<QueuedTask>): Promise<SharedArrayBuffer> {
    // Threads load code when they first need it, so they could run an upgrade under the old code's name.
    if (code?.hasChanged()) fail("the installed code has changed since this worker started; start it again");
    const bytes = !isClosed && (await redis.getBuffer(keys.setup(data.opening)));
    if (!bytes) throw new Dropped();
    onNotice(`working on ${job}, a problem of ${sizeOf(bytes)}`);
    return inSharedMemory(bytes);
  }

  async function runTask(queued: QueuedJob<QueuedTask>): Promise<ResultMessage> {
    const { run, opening, body } = queued.data;
    const stop = new AbortController();
    let isDropped = false;
    const poll = async (): Promise<void> => {
      const [lease, isStopped] = await redis.mget(keys.lease(run), keys.stop(queued.id!));
      isDropped ||= !lease;
      if (isDropped || isStopped) stop.abort();
    };
    await poll();
    if (isDropped) throw new Dropped();
    const setup = await setups.get(opening, () => fetchSetup(queued));
    if (isClosed) throw new Dropped();
    const { task, seed, timeLimitSeconds } = deserialize(Buffer.from(body, "base64")) as TaskBody;
    const deadline = Date.now() + 1000 * timeLimitSeconds;
    const timer = setInterval(() => redis.status === "ready" && poll().catch(ignore), POLL_MS);
    const answer = await pool.run({ job: queued.name, opening, setup, task, seed, deadline }, stop.signal);
    clearInterval(timer);
    // What was cut short without the run's asking must never pass for a whole result.
    if (isDropped || isClosed) throw new Dropped();
    return answer;
  }

  async function answerTask(queued: QueuedJob<QueuedTask>, token?: string): Promise<void> {
    const outcome = await runTask(queued).catch((error: Error) =>
      error instanceof Dropped || isClosed ? undefined : { failure: connection.describe(error) },
    );
    if (!outcome && isClosed) {
      // Handed back, so that another worker takes it at once, and the run does not count it as lost.
      await queued.moveToWait(token).catch(ignore);
      throw new WaitingError();
    }
    if (!outcome) return;
    const refused = await sendAnswer(connection, queued.data.run, { ...outcome, id: queued.id! });
    if (!refused) tasksDone++;
    else if (!isClosed) onNotice(`${name} ${refused}`);
  }

  pool.start();
  const worker = new PatientWorker(queueNameOf(presence.version), answerTask, {
    connection: redis,
    ...BULLMQ_OPTIONS,
    concurrency: threads,
    lockDuration: PRESENCE_MS,
    lockRenewTime: PRESENCE_MS / 3,
    stalledInterval: PRESENCE_MS / 6,
    maxStalledCount: MOST_STALLS,
    drainDelay: 1,
    runRetryDelay: POLL_MS,
  }).on("error", ignore);

  let isLost = false;
  let trouble: string | undefined;
  const heartbeat = setInterval(async () => {
    const isReady = redis.status === "ready";
    if (isLost === isReady) onNotice(isReady ? `${name} is back` : `lost ${name}; trying again until it is back`);
    isLost = !isReady;
    if (!isReady) return;
    const refused = await announce(redis, presence).then(ignore, refusedBy);
    if (refused && refused !== trouble && !isClosed) onNotice(`${refused}; trying again`);
    trouble = refused;
  }, PRESENCE_MS / 6);

  let end: (failure: string | undefined) => void;
  const closed = new Promise<void>((resolve, reject) => {
    end = (failure) => (failure ? reject(new SolverError(failure)) : resolve());
  });
  closed.catch(ignore);

  async function close(failure?: string): Promise<void> {
    if (isClosed) return closed.catch(ignore);
    isClosed = true;
    clearInterval(heartbeat);
    const isReady = redis.status === "ready";
    const leaving = Promise.all([withdraw(redis, presence), worker.close(!isReady)]).catch(ignore);
    await pool.close();
    await within(isReady ? MOST_CLOSING_MS : 0, leaving);
    connection.close();
    end(failure);
  }

  function fail(failure: string): void {
    if (!isClosed) onNotice("this worker cannot go on, and leaves its tasks to others");
    void close(failure);
  }

  connection.onRefusal = ({ message }) => fail(message);
  onNotice(`waiting for tasks from ${name}, with ${threads} thread${threads > 1 ? "s" : ""} (${presence.version})`);

  return {
    warnings,
    closed,
    get tasksDone() {
      return tasksDone;
    },
    close: () => close(),
  };
}
