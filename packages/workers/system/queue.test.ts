import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, inlineExecutor, Run } from "@freightopt/foundation";
import { PASSWORD, until } from "@freightopt/vitest-config/redis";
import { scratch } from "@freightopt/vitest-config/scratch";
import { expect, test } from "vitest";
import { threadExecutor } from "../dist/index.js";
import { queueExecutor } from "../dist/queue.js";
import { drawJob, failJob, slowJob, spinJob } from "../test/jobs.js";
import { closedAtEnd, modules, numbers, runAll, startQueue } from "./harness.js";

test("the queue gives the inline results, sends the setup once, and leaves nothing of the run in Redis", async () => {
  const { redis, executor, addWorker, notices } = await startQueue();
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
  const { redis, executor } = await startQueue();
  const other = closedAtEnd(await queueExecutor({ url: redis.url }));
  const odd = [Float64Array.of(-0, Infinity), [undefined, Uint8Array.of(7)], new Map([[1, -Infinity]])];
  const results = await Promise.all([runAll(executor, slowJob, 1, odd), runAll(other, slowJob, 1, numbers(20))]);
  expect(results).toEqual([odd, numbers(20)]);
});

test("a worker runs only its modules' jobs, and failures come back as clear errors", async () => {
  const { executor } = await startQueue();
  const fail = executor.open(failJob, null);
  await expect(fail("input", new Run())).rejects.toEqual(new InputError("loads[1]", "is wrong"));
  await expect(fail("exit", new Run())).rejects.toThrow(/a task on the queue failed/);
  await expect(executor.open({ name: "node:fs" }, null)(0, new Run())).rejects.toThrow(
    /no module offers the job "node:fs"/,
  );
  await expect(fail("other", new Run())).rejects.toThrow("a task on the queue failed: broken");
});

test("an abort reaches a task that blocks a worker, and a time limit holds with Redis frozen", async () => {
  const { redis, worker, executor } = await startQueue();
  const spin = executor.open(spinJob, null);
  await runAll(executor, slowJob, 0, [0]);
  expect(await spin(0, new Run({ signal: AbortSignal.timeout(200) }))).toBe("signal");
  await until(() => worker.tasksDone === 2);
  redis.freeze();
  expect(await spin(0, new Run({ timeLimitSeconds: 0.2 }))).toBe("time-limit");
});

test("a worker that is closed in mid-task passes no partial result, and one who joins later does the task", async () => {
  const { worker, addWorker, executor, notices } = await startQueue();
  const results = runAll(executor, slowJob, 1500, [7]);
  await until(() => notices.some((message) => message.includes("working on")));
  await worker.close();
  const second = await addWorker();
  expect([await results, worker.tasksDone]).toEqual([[7], 0]);
  await until(() => second.tasksDone === 1);
});

test("a run survives a Redis that comes back empty", async () => {
  const { redis, worker, executor } = await startQueue({ appendOnly: false });
  const results = runAll(executor, slowJob, 20, numbers(100));
  await until(() => worker.tasksDone > 10);
  await redis.kill();
  await redis.start();
  expect(await results).toEqual(numbers(100));
});

test("a run waits while a restarted Redis loads its data", async () => {
  const settings = { "key-load-delay": 1000, "loading-process-events-interval-bytes": 1024 };
  const { redis, worker, executor } = await startQueue({ appendOnly: false, settings });
  redis.command("eval", "for key = 1, 1000 do redis.call('set', key, redis.sha1hex(key)) end", "0");
  const results = runAll(executor, slowJob, 10, numbers(100));
  await until(() => worker.tasksDone > 10);
  redis.command("save");
  await redis.kill();
  await redis.start();
  expect(await results).toEqual(numbers(100));
  expect(redis.command("info", "errorstats")).toContain("LOADING");
});

test("when Redis stays away, a run goes on with its fallback, or fails without one", async () => {
  const fallback = closedAtEnd(threadExecutor({ modules, threads: 1 }));
  const { redis, executor, notices } = await startQueue({ patienceSeconds: 1, fallback });
  const alone = closedAtEnd(await queueExecutor({ url: redis.url, patienceSeconds: 1 }));
  await redis.kill();
  const failed = expect(runAll(alone, slowJob, 1, [1])).rejects.toThrow(/does not answer; gave up after 1 s/);
  expect(await runAll(executor, slowJob, 1, numbers(50))).toEqual(numbers(50));
  await failed;
  expect(notices.join("\n")).toMatch(/does not answer; waiting.*going on with this machine's threads/s);
  expect(notices.join("\n")).not.toContain(PASSWORD.slice(0, 6));
});

test("workers of another version or with other code are named, and get no task", async () => {
  const fallback = closedAtEnd(threadExecutor({ modules, threads: 1 }));
  const { worker, addWorker, addExecutor, notices } = await startQueue();
  const [executor] = await Promise.all([
    addExecutor({ code: modules, fallback }),
    expect(addExecutor({ code: modules })).rejects.toThrow(/with code \w{12}, only .*from the same packages/),
    expect(addExecutor({ version: "2.0", fallback })).rejects.toThrow(
      /no worker on Redis at 127.0.0.1:\d+ runs 2.0 on Node \d+, only unversioned on Node \d+; start one/,
    ),
  ]);
  expect(notices.at(-1)).toMatch(/with code \w{12}, only .*going on with this machine's threads/);
  expect(await runAll(executor, slowJob, 1, [1])).toEqual([1]);
  const matching = await addWorker({ code: modules });
  await until(() => notices.includes("the queue is working again"));
  await runAll(executor, slowJob, 1, numbers(5));
  await until(() => matching.tasksDone === 5);
  expect(worker.tasksDone).toBe(0);
  await addExecutor({ code: modules });
  expect(notices.at(-1)).toMatch(/workers that run unversioned on Node \d+ get no tasks/);
});

test("a worker whose code is replaced under it ends before it answers", async () => {
  const file = join(scratch({ "jobs.mjs": `export { jobs } from "${modules[0]}";` }), "jobs.mjs");
  const code = [pathToFileURL(file)];
  const { addWorker, addExecutor } = await startQueue();
  const worker = await addWorker({ modules: code, code });
  const executor = await addExecutor({ code });
  appendFileSync(file, "export const patch = 1;");
  runAll(executor, slowJob, 1, [1]).catch(() => {});
  await expect(worker.closed).rejects.toThrow(/code has changed since this worker started; start it again/);
  expect(worker.tasksDone).toBe(0);
});

test("null is absent, and a near miss draws a warning and a notice", async () => {
  const { addWorker, addExecutor, notices } = await startQueue();
  const absent = { version: null, code: null };
  const worker = await addWorker({ ...absent, onNotice: null, threads: null, thread: 1 });
  const executor = await addExecutor({ ...absent, fallback: null, patienceSeconds: null, patience: 5 });
  expect(worker.warnings).toEqual(["options.thread is ignored; did you mean threads?"]);
  expect(executor.warnings).toEqual(["options.patience is ignored; did you mean patienceSeconds?"]);
  expect(notices).toContain(executor.warnings[0]);
  expect(await runAll(executor, slowJob, 1, [1])).toEqual([1]);
});
