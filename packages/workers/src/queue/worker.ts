import { randomUUID } from "node:crypto";
import { availableParallelism } from "node:os";
import { deserialize, serialize } from "node:v8";
import { SolverError } from "@freightopt/foundation";
import { type Job as QueuedJob, Worker } from "bullmq";
import type { ResultMessage } from "../protocol.js";
import { RecentlyUsed } from "../recently-used.js";
import type { ThreadOptions } from "../thread-executor.js";
import { inSharedMemory, ThreadPool } from "../thread-pool.js";
import { Connection, ignore, type QueueAddress, within } from "./connection.js";
import {
  type Answer,
  announce,
  keys,
  LEASE_MS,
  PREFIX,
  PRESENCE_MS,
  type QueuedTask,
  queueNameOf,
  type TaskBody,
  versionOf,
  withdraw,
} from "./layout.js";

export interface QueueWorkerOptions extends QueueAddress, ThreadOptions {}

export interface QueueWorker {
  /** Those whose answers it has sent. */
  readonly tasksDone: number;
  /** Gives up the tasks in hand, which go to other workers, and disconnects. */
  close(): Promise<void>;
}

const SETUPS_KEPT = 4;
const POLL_MS = 200;
const MOST_CLOSING_MS = 2000;
/** A task fails once it has outlived this many workers, so that it cannot bring them all down. */
const MOST_STALLS = 5;

/** The run no longer wants the task, or Redis has lost its setup. If the run is alive, it sends the task again. */
class Dropped extends Error {}

/**
 * Takes tasks from a queue until it is closed, and outlives a restart of Redis. Tasks run on threads, which leaves this one
 * free to show that it is alive however long they block.
 */
export async function queueWorker(options: QueueWorkerOptions): Promise<QueueWorker> {
  const { url, modules, threads = availableParallelism(), onNotice = ignore } = options;
  const pool = new ThreadPool(modules, threads);
  const connection = await Connection.open(url);
  const { redis, name } = connection;
  const presence = { id: randomUUID(), version: versionOf(options.version), threads };
  await announce(redis, presence).catch((error: Error) => {
    connection.close();
    throw new SolverError(`${name} refused a command (${connection.describe(error)})`);
  });
  const setups = new RecentlyUsed<SharedArrayBuffer>(SETUPS_KEPT);
  let tasksDone = 0;
  let isClosed = false;

  async function fetchSetup({ name: job, data }: QueuedJob<QueuedTask>): Promise<SharedArrayBuffer> {
    const bytes = await redis.getBuffer(keys.setup(data.opening));
    if (!bytes) throw new Dropped();
    onNotice(`working on ${job}, a problem of ${Math.ceil(bytes.length / 1000).toLocaleString("en-US")} kB`);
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

  async function answerTask(queued: QueuedJob<QueuedTask>): Promise<void> {
    const outcome = await runTask(queued).catch((error: Error) =>
      error instanceof Dropped || isClosed ? undefined : { failure: connection.describe(error) },
    );
    if (!outcome) return;
    const answer: Answer = { ...outcome, id: queued.id! };
    const key = keys.answers(queued.data.run);
    // An answer that Redis refuses is a lost task, which the run sends again.
    await redis.multi().rpush(key, serialize(answer)).pexpire(key, LEASE_MS).exec().catch(ignore);
    tasksDone++;
  }

  pool.start();
  const worker = new Worker<QueuedTask>(queueNameOf(presence.version), answerTask, {
    connection: redis,
    prefix: PREFIX,
    concurrency: threads,
    lockDuration: PRESENCE_MS,
    lockRenewTime: PRESENCE_MS / 3,
    stalledInterval: PRESENCE_MS / 6,
    maxStalledCount: MOST_STALLS,
    drainDelay: 1,
    runRetryDelay: POLL_MS,
  }).on("error", ignore);

  let isLost = false;
  const heartbeat = setInterval(() => {
    const isReady = redis.status === "ready";
    if (isLost === isReady) onNotice(isReady ? `${name} is back` : `lost ${name}; trying again until it is back`);
    isLost = !isReady;
    if (isReady) announce(redis, presence).catch(ignore);
  }, PRESENCE_MS / 6);
  onNotice(`waiting for tasks from ${name}, with ${threads} thread${threads > 1 ? "s" : ""} (${presence.version})`);

  return {
    get tasksDone() {
      return tasksDone;
    },
    async close() {
      isClosed = true;
      clearInterval(heartbeat);
      const isReady = redis.status === "ready";
      const leaving = Promise.all([withdraw(redis, presence), worker.close(!isReady)]).catch(ignore);
      await pool.close();
      await within(isReady ? MOST_CLOSING_MS : 0, leaving);
      connection.close();
    },
  };
}
