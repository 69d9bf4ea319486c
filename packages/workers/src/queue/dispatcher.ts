/**
 * A run's side of the queue. BullMQ hands each task to a worker, and to another if that one dies. Redis may still forget the
 * last second before a restart, so the run stays the authority: it sends again whatever has vanished without an answer, and
 * takes only a task's first answer. A task's result does not depend on where or how often it runs. What Redis keeps
 * refusing or losing is given up, with the cause.
 */
import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { type Connection, ignore, within } from "./connection.js";
import {
  type Answer,
  BULLMQ_OPTIONS,
  keys,
  LEASE_MS,
  type Outcome,
  type QueuedTask,
  queueNameOf,
  SETUP_MS,
  type TaskBody,
} from "./layout.js";
import { whyNotStored } from "./refusal.js";

/** The run's keys expire by themselves if deleting them takes longer. */
const MOST_CLOSING_MS = 250;
/** A task is sent at most so often to a Redis that is up and takes other writes. */
const MOST_SENDS = 3;
const KEEPS_LOSING = "keeps losing a task or its answer; raise its maxmemory, and set maxmemory-policy to noeviction";

/** A job with its serialised setup. */
export interface Opening {
  readonly id: string;
  readonly job: string;
  readonly setup: Buffer;
}

export interface SentTask {
  /** Undefined if it was withdrawn. */
  readonly answer: Promise<Outcome | undefined>;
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
  /** Since Redis or this run was last away. */
  sends: number;
  /** While its setup or the task itself is on the way. */
  isSending: boolean;
  /** Why the last sending failed, if it did. */
  refused?: string;
  settle(answer: Outcome | undefined): void;
}

export class Dispatcher {
  /** Resolves once answers can be read, or the connection's `refusal` says why not. */
  readonly ready: Promise<void>;
  readonly #run = randomUUID();
  readonly #connection: Connection;
  readonly #redis: Redis;
  readonly #listener: Redis;
  readonly #queue: Queue<QueuedTask>;
  readonly #pending = new Map<string, Pending>();
  /** By opening. Each gives why Redis did not take the setup, if it did not. */
  readonly #uploads = new Map<string, Promise<string | undefined>>();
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
      ...BULLMQ_OPTIONS,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: { age: 3600 } },
      streams: { events: { maxLen: 100 } },
    }).on("error", ignore);
    redis.on("ready", () => this.#forgiveLosses());
    this.ready = this.#listener.blpop(keys.answers(this.#run), 0.01).then(ignore, ignore);
    void this.#listen();
  }

  /** What was lost while Redis or this run was away says nothing about the task. */
  #forgiveLosses(): void {
    for (const task of this.#pending.values()) task.sends = 0;
  }

  async #listen(): Promise<void> {
    while (!this.#isClosed && !this.#connection.refusal) {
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
    if (performance.now() - this.#leasedAt > LEASE_MS) this.#forgiveLosses();
    this.#leasedAt = performance.now();
    return this.#redis.set(keys.lease(this.#run), 1, "PX", LEASE_MS);
  }

  get #openingsInUse(): Set<string> {
    return new Set([...this.#pending.values()].map(({ opening }) => opening.id));
  }

  async #upload({ id, setup }: Opening): Promise<string | undefined> {
    try {
      await this.#connection.store(setup, (redis) => redis.set(keys.setup(id), setup, "PX", SETUP_MS));
      return undefined;
    } catch (error) {
      // The run's earlier setups may be what fills Redis.
      const inUse = this.#openingsInUse;
      for (const idle of [...this.#uploads.keys()].filter((each) => !inUse.has(each))) {
        this.#uploads.delete(idle);
        this.#redis.del(keys.setup(idle)).catch(ignore);
      }
      return whyNotStored("a problem", setup, this.#connection.describe(error as Error));
    }
  }

  /** Never rejects: a failure is left in `task.refused`, for `mend`. */
  async #deliver(id: string, task: Pending): Promise<void> {
    const { opening, data } = task;
    task.sends++;
    task.isSending = true;
    if (!this.#uploads.has(opening.id)) this.#uploads.set(opening.id, this.#upload(opening));
    task.refused = await this.#uploads.get(opening.id);
    if (!task.refused && this.#pending.has(id))
      await this.#queue.add(opening.job, data, { jobId: id, lifo: task.checks > 0 }).catch((error: Error) => {
        task.refused = whyNotStored("a task", data.body, this.#connection.describe(error));
      });
    task.isSending = false;
  }

  send(opening: Opening, body: TaskBody): SentTask {
    const id = `${this.#run}-${this.#sent++}`;
    const data = { run: this.#run, opening: opening.id, body: serialize(body).toString("base64") };
    if (performance.now() - this.#leasedAt > LEASE_MS / 2) this.#renewLease().catch(ignore);
    const answer = new Promise<Outcome | undefined>((settle) => {
      const task = { opening, data, checks: 0, wasMissing: false, sends: 0, isSending: false, settle };
      this.#pending.set(id, task);
      void this.#deliver(id, task);
    }).finally(() => this.#pending.delete(id));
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
    const delivered = [...this.#pending].filter(([, task]) => !task.isSending);
    for (const opening of new Set(delivered.map(([, task]) => task.opening.id)))
      if (!(await this.#redis.pexpire(keys.setup(opening), SETUP_MS))) this.#uploads.delete(opening);
    await Promise.all(delivered.map(([id, task]) => this.#mendTask(id, task)));
  }

  async #mendTask(id: string, task: Pending): Promise<void> {
    const isNew = task.checks++ === 0;
    if (!task.refused && (isNew || !(await this.#isLost(id, task)))) return;
    if (task.sends >= MOST_SENDS) task.settle({ refused: task.refused ?? KEEPS_LOSING });
    else if (this.#pending.has(id)) void this.#deliver(id, task);
  }

  async #isLost(id: string, task: Pending): Promise<boolean> {
    const state = await this.#queue.getJobState(id);
    if (state === "failed")
      task.settle({ failure: "each worker that took one task died; see that they have enough memory" });
    const isLost = state === "unknown" && task.wasMissing;
    task.wasMissing = state === "unknown" && !isLost;
    return isLost;
  }

  /** Workers drop the tasks of a run whose lease is gone. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const { settle } of this.#pending.values()) settle({ failure: "the executor was closed" });
    const own = [keys.lease(this.#run), keys.answers(this.#run), ...[...this.#uploads.keys()].map(keys.setup)];
    if (this.#redis.status === "ready") await within(MOST_CLOSING_MS, this.#redis.del(own).catch(ignore));
    this.#queue.close().catch(ignore);
    this.#connection.close();
  }
}
