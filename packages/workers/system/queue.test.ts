import { InputError, inlineExecutor, Run, runTasks } from "@freightopt/foundation";
import { PASSWORD, startRedis, until } from "@freightopt/vitest-config/redis";
import { expect, onTestFinished, test } from "vitest";
import { threadExecutor } from "../dist/index.js";
import { queueExecutor, queueWorker } from "../dist/queue.js";
import { drawJob, failJob, slowJob, spinJob } from "../test/jobs.js";

const modules = [new URL("../test/jobs.js", import.meta.url)];
const numbers = (length) => Array.from({ length }, (_, at) => at);
const runAll = (executor, job, setup, tasks, options) =>
  runTasks(executor.open(job, setup), tasks, { run: new Run(options), concurrency: executor.concurrency });

function closedAtEnd(thing) {
  onTestFinished(() => thing.close());
  return thing;
}

/** Redis, one worker of one thread, and an executor. */
async function cluster(options = {}) {
  const redis = await startRedis(options);
  const notices = [];
  const address = { url: redis.url, onNotice: (message) => notices.push(message) };
  const addWorker = async (more) => closedAtEnd(await queueWorker({ ...address, modules, threads: 1, ...more }));
  const worker = await addWorker();
  const executor = closedAtEnd(await queueExecutor({ ...address, ...options }));
  return { redis, worker, addWorker, executor, notices };
}

test("the queue gives the inline results, sends the setup once, and leaves nothing of the run in Redis", async () => {
  const { redis, executor, addWorker, notices } = await cluster();
  await addWorker();
  const setup = { scale: new Float64Array(500_000).fill(10) };
  const drawOn = async (place) =>
    (await runAll(place, drawJob, setup, numbers(300), { seed: 4 })).map(({ value }) => value);
  expect(await drawOn(executor)).toEqual(await drawOn(inlineExecutor));
  expect(Number(/total_net_input_bytes:(\d+)/.exec(redis.command("info", "stats"))[1])).toBeLessThan(
    1.5 * setup.scale.byteLength,
  );
  expect(notices.filter((message) => message.includes("working on")).length).toBeLessThanOrEqual(2);
  await executor.close();
  await until(() => !/[\da-f]{8}-/.test(redis.command("keys", "*")));
  await expect(drawOn(executor)).rejects.toThrow(/was closed/);
});

test("typed arrays, infinities and gaps arrive whole, and two runs share a worker", async () => {
  const { redis, executor } = await cluster();
  const other = closedAtEnd(await queueExecutor({ url: redis.url }));
  const odd = [Float64Array.of(-0, Infinity), [undefined, Uint8Array.of(7)], new Map([[1, -Infinity]])];
  const results = await Promise.all([runAll(executor, slowJob, 1, odd), runAll(other, slowJob, 1, numbers(20))]);
  expect(results).toEqual([odd, numbers(20)]);
});

test("a worker runs only its modules' jobs, and failures come back as clear errors", async () => {
  const { executor } = await cluster();
  const fail = executor.open(failJob, null);
  await expect(fail("input", new Run())).rejects.toEqual(new InputError("loads[1]", "is wrong"));
  await expect(fail("exit", new Run())).rejects.toThrow(/a task on the queue failed/);
  await expect(executor.open({ name: "node:fs" }, null)(0, new Run())).rejects.toThrow(
    /no module offers the job "node:fs"/,
  );
  await expect(fail("other", new Run())).rejects.toThrow("a task on the queue failed: broken");
});

test("an abort reaches a task that blocks a worker, and a time limit holds with Redis frozen", async () => {
  const { redis, worker, executor } = await cluster();
  const spin = executor.open(spinJob, null);
  await runAll(executor, slowJob, 0, [0]);
  expect(await spin(0, new Run({ signal: AbortSignal.timeout(200) }))).toBe("signal");
  await until(() => worker.tasksDone === 2);
  redis.freeze();
  expect(await spin(0, new Run({ timeLimitSeconds: 0.2 }))).toBe("time-limit");
});

test("a worker that is closed in mid-task passes no partial result, and one who joins later does the task", async () => {
  const { worker, addWorker, executor, notices } = await cluster();
  const results = runAll(executor, slowJob, 1500, [7]);
  await until(() => notices.some((message) => message.includes("working on")));
  await worker.close();
  const second = await addWorker();
  expect([await results, worker.tasksDone]).toEqual([[7], 0]);
  await until(() => second.tasksDone === 1);
});

test("a run survives a Redis that comes back empty", async () => {
  const { redis, worker, executor } = await cluster({ appendOnly: false });
  const results = runAll(executor, slowJob, 20, numbers(100));
  await until(() => worker.tasksDone > 10);
  await redis.kill();
  await redis.start();
  expect(await results).toEqual(numbers(100));
});

test("when Redis stays away, a run goes on with its fallback, or fails without one", async () => {
  const fallback = closedAtEnd(threadExecutor({ modules, threads: 1 }));
  const { redis, executor, notices } = await cluster({ patienceSeconds: 1, fallback });
  const alone = closedAtEnd(await queueExecutor({ url: redis.url, patienceSeconds: 1 }));
  await redis.kill();
  const failed = expect(runAll(alone, slowJob, 1, [1])).rejects.toThrow(/does not answer; gave up after 1 s/);
  expect(await runAll(executor, slowJob, 1, numbers(50))).toEqual(numbers(50));
  await failed;
  expect(notices.join("\n")).toMatch(/does not answer; waiting.*going on with this machine's threads/s);
  expect(notices.join("\n")).not.toContain(PASSWORD.slice(0, 6));
});

test("workers of another version are named, and get no task", async () => {
  const { redis } = await cluster();
  await expect(queueExecutor({ url: redis.url, version: "2.0" })).rejects.toThrow(
    /no worker on Redis at 127.0.0.1:\d+ runs 2.0 on Node \d+, only unversioned on Node \d+; start one/,
  );
});
