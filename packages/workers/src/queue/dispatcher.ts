/**
 * A run's side of the queue. BullMQ hands each task to a worker, and to another if that one dies. Redis may still forget the
 * last second before a restart, so the run stays the authority: it sends again whatever has vanished without an answer, and
 * takes only a task's first answer. A task's result does not depend on where or how often it runs.
 */
import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { ResultMessage } from "../protocol.js";
import { type Connection, ignore, within } from "./connection.js";
import {
  type Answer,
  keys,
  LEASE_MS,
  PREFIX,
  type QueuedTask,
  queueNameOf,
  SETUP_MS,
  type TaskBody,
} from "./layout.js";

const MOST_CLOSING_MS = 1000;

/** A job with its serialised setup. */
export interface Opening {
  readonly id: string;
  readonly job: string;
  readonly setup: Buffer;
}

export interface SentTask {
  /** Undefined if it was withdrawn. */
  readonly answer: Promise<ResultMessage | undefined>;
  /** Asks its worker for what it has so far. */
  stop(): void;
  withdraw(): void;
}

interface Pending {
  readonly opening: Opening;
  readonly data: QueuedTask;
  /** How many checks it has waited through. Most are answered before a second. */
  checks: number;
  /** At the last check. Its answer may only have been on the way. */
  wasMissing: boolean;
  settle(answer: ResultMessage | undefined): void;
}

export class Dispatcher {
  readonly #run = randomUUID();
  readonly #connection: Connection;
  readonly #redis: Redis;
  readonly #listener: Redis;
  readonly #queue: Queue<QueuedTask>;
  readonly #pending = new Map<string, Pending>();
  readonly #uploaded = new Set<string>();
  #sent = 0;
  #leasedAt = -Infinity;
  #isClosed = false;

  constructor(connection: Connection, version: string) {
    const { redis } = connection;
    this.#connection = connection;
    this.#redis = redis;
    this.#listener = redis.duplicate();
    this.#queue = new Queue<QueuedTask>(queueNameOf(version), {
      connection: redis,
      prefix: PREFIX,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: { age: 3600 } },
      streams: { events: { maxLen: 100 } },
    }).on("error", ignore);
    void this.#listen();
  }

  async #listen(): Promise<void> {
    while (!this.#isClosed) {
      try {
        const popped = await this.#listener.blpopBuffer(keys.answers(this.#run), 1);
        // A copy, since typed arrays come back as views of what they are read from.
        const answer = popped && (deserialize(Uint8Array.from(popped[1])) as Answer);
        if (answer) this.#pending.get(answer.id)?.settle(answer);
      } catch {
        if (!this.#isClosed) await delay(100);
      }
    }
  }

  #renewLease(): Promise<unknown> {
    this.#leasedAt = performance.now();
    return this.#redis.set(keys.lease(this.#run), 1, "PX", LEASE_MS);
  }

  #upload({ id, setup }: Opening): Promise<unknown> {
    this.#uploaded.add(id);
    return this.#redis.set(keys.setup(id), setup, "PX", SETUP_MS);
  }

  /** Failures are left to `mend`, which meets them again and reports them. */
  send(opening: Opening, body: TaskBody): SentTask {
    const id = `${this.#run}-${this.#sent++}`;
    const data = { run: this.#run, opening: opening.id, body: serialize(body).toString("base64") };
    const answer = new Promise<ResultMessage | undefined>((settle) =>
      this.#pending.set(id, { opening, data, checks: 0, wasMissing: false, settle }),
    ).finally(() => this.#pending.delete(id));
    if (performance.now() - this.#leasedAt > LEASE_MS / 2) this.#renewLease().catch(ignore);
    if (!this.#uploaded.has(opening.id)) this.#upload(opening).catch(ignore);
    this.#queue.add(opening.job, data, { jobId: id }).catch(ignore);
    const stop = (): void => void this.#redis.set(keys.stop(id), 1, "PX", LEASE_MS).catch(ignore);
    return {
      answer,
      stop,
      withdraw: () => {
        this.#pending.get(id)?.settle(undefined);
        stop();
        this.#queue.remove(id).catch(ignore);
      },
    };
  }

  /** Keeps the run's keys alive, and puts back what Redis has lost. */
  async mend(): Promise<void> {
    await this.#renewLease();
    for (const opening of new Set([...this.#pending.values()].map((task) => task.opening)))
      if (!(await this.#redis.pexpire(keys.setup(opening.id), SETUP_MS))) await this.#upload(opening);
    const waiting = [...this.#pending].filter(([, task]) => task.checks++ > 0);
    await Promise.all(waiting.map(([id, task]) => this.#mendTask(id, task)));
  }

  async #mendTask(id: string, task: Pending): Promise<void> {
    const state = await this.#queue.getJobState(id);
    if (state === "failed")
      task.settle({ failure: "each worker that took one task died; see that they have enough memory" });
    const isLost = state === "unknown" && task.wasMissing && this.#pending.has(id);
    task.wasMissing = state === "unknown" && !isLost;
    if (isLost) await this.#queue.add(task.opening.job, task.data, { jobId: id, lifo: true });
  }

  /** Workers drop the tasks of a run whose lease is gone. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const { settle } of this.#pending.values()) settle({ failure: "the executor was closed" });
    const own = [keys.lease(this.#run), keys.answers(this.#run), ...[...this.#uploaded].map(keys.setup)];
    if (this.#redis.status === "ready") await within(MOST_CLOSING_MS, this.#redis.del(own).catch(ignore));
    this.#queue.close().catch(ignore);
    this.#connection.close();
  }
}
