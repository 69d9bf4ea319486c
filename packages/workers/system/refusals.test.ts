import { Run } from "@freightopt/foundation";
import { freePort, startRedis, until } from "@freightopt/vitest-config/redis";
import { Worker } from "bullmq";
import { Redis } from "ioredis";
import { expect, onTestFinished, test } from "vitest";
import { threadExecutor } from "../dist/index.js";
import { queueExecutor, queueWorker } from "../dist/queue.js";
import { bytesJob, slowJob, spinJob } from "../test/jobs.js";
import { closedAtEnd, modules, numbers, runAll, startQueue } from "./harness.js";

const SMALL = { appendOnly: false, settings: { maxmemory: "4mb" } };
const LARGE = 5_000_000;
const threads = () => closedAtEnd(threadExecutor({ modules, threads: 1 }));
const lengthsOf = (results) => results.map(({ length }) => length);
const matching = (notices, pattern) => notices.filter((notice) => pattern.test(notice));

test.each([
  [{ maxmemory: "4mb" }, /has no room for an answer of 5,001 kB; raise its maxmemory/],
  [{ "proto-max-bulk-len": "1mb" }, /does not take an answer of 5,001 kB.*proto-max-bulk-len/],
])(
  "an answer too large for %o is an error, or is left to the fallback, and the worker goes on",
  async (settings, cause) => {
    const { executor, addExecutor, notices } = await startQueue({ appendOnly: false, settings });
    await expect(runAll(executor, bytesJob, null, [LARGE])).rejects.toThrow(cause);
    await until(() => matching(notices, cause).length === 1);
    const other = await addExecutor({ fallback: threads() });
    for (const _ of numbers(3)) expect(lengthsOf(await runAll(other, bytesJob, null, [LARGE]))).toEqual([LARGE]);
    expect(matching(notices, /working on test\/bytes/)).toHaveLength(2);
    expect(matching(notices, /going on with/)).toEqual([expect.stringMatching(cause)]);
    expect(lengthsOf(await runAll(executor, bytesJob, null, [9]))).toEqual([9]);
  },
);

test("a problem larger than maxmemory goes to the fallback once and for all, and a small one still to the queue", async () => {
  const { worker, executor, addExecutor, notices } = await startQueue({ ...SMALL, fallback: threads() });
  const [problem, cause] = [new Uint8Array(LARGE), /has no room for a problem of 5,001 kB; raise its maxmemory/];
  for (const _ of numbers(4)) expect(lengthsOf(await runAll(executor, bytesJob, problem, [1, 2]))).toEqual([1, 2]);
  expect(notices.slice(1)).toEqual([expect.stringMatching(cause)]);
  await runAll(executor, bytesJob, null, [1]);
  await until(() => worker.tasksDone === 1);
  await expect(runAll(await addExecutor(), bytesJob, problem, [1])).rejects.toThrow(cause);
});

test("a Redis that fills up in mid-run costs one wait, in which a worker says so and does not spin", async () => {
  const { redis, executor, notices } = await startQueue({ appendOnly: false, patienceSeconds: 1, fallback: threads() });
  const first = runAll(executor, slowJob, 50, numbers(20));
  await until(() => matching(notices, /working on/).length > 0);
  redis.command("config", "set", "maxmemory", "1");
  expect(await first).toEqual(numbers(20));
  expect(Number(/total_error_replies:(\d+)/.exec(redis.command("info", "stats"))[1])).toBeLessThan(200);
  expect(matching(notices, /refused a command \(OOM.*trying again/)).toHaveLength(1);
  redis.command("config", "set", "maxmemory", "0");
  await until(() => notices.includes("the queue is working again"));
  expect(await runAll(executor, slowJob, 50, [1])).toEqual([1]);
  expect(matching(notices, /working on|going on with/)).toHaveLength(2);
});

test("a task that keeps vanishing is given up", async () => {
  const { redis, executor, notices } = await startQueue();
  executor
    .open(spinJob, null)(0, new Run())
    .catch(() => {});
  await until(() => matching(notices, /working on/).length > 0);
  // With the real worker kept busy, this one ends each task without an answer, as if Redis had evicted it.
  const [, queue] = redis.command("keys", "freightopt:*:active").split(":");
  const connection = new Redis(redis.url, { maxRetriesPerRequest: null });
  onTestFinished(() => connection.disconnect());
  let taken = 0;
  closedAtEnd(new Worker(queue, async () => void taken++, { connection, prefix: "freightopt" }));
  await expect(runAll(executor, slowJob, 1, [1])).rejects.toThrow(/keeps losing a task or its answer/);
  expect(taken).toBe(3);
});

test("a cluster is named at the start, and only a run with a fallback goes on", async () => {
  const redis = await startRedis({ settings: { "cluster-enabled": "yes", "cluster-port": await freePort() } });
  redis.command("cluster", "addslotsrange", "0", "16383");
  const [{ url }, notices, cause] = [redis, [], /is part of a cluster.*give it a single server/];
  await expect(queueWorker({ url, modules })).rejects.toThrow(cause);
  await expect(queueExecutor({ url })).rejects.toThrow(cause);
  const executor = closedAtEnd(
    await queueExecutor({ url, fallback: threads(), onNotice: (text) => notices.push(text) }),
  );
  for (const batch of numbers(3)) expect(await runAll(executor, slowJob, 1, [batch])).toEqual([batch]);
  expect(notices).toEqual([expect.stringMatching(cause)]);
});
