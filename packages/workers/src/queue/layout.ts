// What a run and its workers keep in Redis beside BullMQ's queue. All of a run's keys expire by themselves.
import type { Redis } from "ioredis";
import type { ResultMessage } from "../protocol.js";

const PREFIX = "freightopt";

/** BullMQ's check of the server's version would need INFO, which is often denied. */
export const BULLMQ_OPTIONS = { prefix: PREFIX, skipVersionCheck: true };

/** How long a run's keys outlive the last sign of it. */
export const LEASE_MS = 60_000;
export const SETUP_MS = 10 * LEASE_MS;
/** A worker that has been silent for this long is gone, and its tasks go to others. */
export const PRESENCE_MS = 6000;

export const keys = {
  /** There while the run wants its tasks done. */
  lease: (run: string): string => `${PREFIX}:run:${run}`,
  /** A list of serialised `Answer`s. */
  answers: (run: string): string => `${PREFIX}:run:${run}:answers`,
  /** There once the task should return what it has. */
  stop: (task: string): string => `${PREFIX}:stop:${task}`,
  setup: (opening: string): string => `${PREFIX}:setup:${opening}`,
  /** `Presence`s as JSON, scored by when they lapse. */
  workers: `${PREFIX}:workers`,
};

/** The data of a BullMQ job, whose name is the `Job`'s. */
export interface QueuedTask {
  readonly run: string;
  readonly opening: string;
  /** A serialised `TaskBody` in base64. JSON would lose typed arrays and infinities. */
  readonly body: string;
}

export interface TaskBody {
  readonly task: unknown;
  readonly seed: number;
  /** A length of time, since the machines' clocks may differ. */
  readonly timeLimitSeconds: number;
}

/** `refused`: why Redis did not take the task, its setup or its result, in words that follow its name. */
export type Outcome = ResultMessage | { readonly refused: string };

export type Answer = Outcome & { readonly id: string };

export interface Presence {
  readonly id: string;
  readonly version: string;
  readonly threads: number;
}

/** Node's major version counts, since `Math` may round otherwise in another. */
export const versionOf = (version = "unversioned", digest?: string): string =>
  `${version} on Node ${process.versions.node.split(".")[0]}${digest ? ` with code ${digest}` : ""}`;

export const withoutCode = (version: string): string => version.replace(/ with code \w+$/, "");

export const queueNameOf = (version: string): string => version.replace(/[^\w.]+/g, "-");

async function redisTime(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Number(microseconds) / 1000;
}

export async function announce(redis: Redis, presence: Presence): Promise<void> {
  const now = await redisTime(redis);
  await redis.zadd(keys.workers, now + PRESENCE_MS, JSON.stringify(presence));
  await redis.zremrangebyscore(keys.workers, "-inf", now);
}

export const withdraw = (redis: Redis, presence: Presence): Promise<unknown> =>
  redis.zrem(keys.workers, JSON.stringify(presence));

export async function workersPresent(redis: Redis): Promise<Presence[]> {
  const entries = await redis.zrangebyscore(keys.workers, await redisTime(redis), "+inf");
  return entries.map((entry) => JSON.parse(entry) as Presence);
}
