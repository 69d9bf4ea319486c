import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Run } from "@freightopt/foundation";
import { startRedis, until } from "@freightopt/vitest-config/redis";
import { expect, onTestFinished, test, vi } from "vitest";
import { threadExecutor } from "../dist/index.js";
import { queueExecutor, queueWorker } from "../dist/queue.js";
import { slowJob, spinJob } from "../test/jobs.js";
import { closedAtEnd, modules, numbers, runAll, startQueue } from "./harness.js";

const manual = readFileSync(new URL("../../../docs/queue.md", import.meta.url), "utf8");
const LISTED = /ACL SETUSER \S+ on \S+ ([^`]*)/.exec(manual)[1].replaceAll(/\\\n|'/g, "");
const ALL = "~freightopt:* +@all";

test.each([
  ["all but the dangerous commands", `${ALL} -@dangerous`],
  ["the manual's list", LISTED],
])("the queue works with %s", async (_, acl) => {
  const printed = vi.spyOn(console, "warn");
  onTestFinished(() => printed.mockRestore());
  const { redis, worker, addWorker, executor, notices } = await startQueue({ acl });
  expect(await runAll(executor, slowJob, 1, numbers(150))).toEqual(numbers(150));
  expect(await executor.open(spinJob, null)(0, new Run({ signal: AbortSignal.timeout(100) }))).toBe("signal");
  const handedOn = runAll(executor, slowJob, 500, [7]);
  await until(() => notices.filter((notice) => notice.includes("working on test/slow")).length === 2);
  await worker.close();
  await addWorker();
  expect(await handedOn).toEqual([7]);
  await executor.close();
  await expect(worker.closed).resolves.toBeUndefined();
  const denied = Array.from(redis.command("acl", "log", "100").matchAll(/^object\n(.*)/gm), ([, command]) => command);
  expect(denied.filter((command) => !/^(client|quit)/.test(command))).toEqual([]);
  expect(printed).not.toHaveBeenCalled();
});

test("the manual's list covers every branch of the BullMQ scripts that the queue runs", () => {
  const scripts = createRequire(import.meta.url)("bullmq/dist/cjs/scripts");
  const used = `addStandardJob moveToActive moveToFinished extendLocks moveStalledJobsToWait moveJobFromActiveToWait
    getState removeJob`.split(/\s+/);
  const called = used.flatMap((name) =>
    Array.from(scripts[name].content.matchAll(/(?:rcall|redis\.call)\(\s*["'](\w+)/g), ([, word]) =>
      word.toLowerCase(),
    ),
  );
  expect(called).toContain("xadd");
  expect(called.filter((command) => !LISTED.split(/\s+/).includes(`+${command}`))).toEqual([]);
});

test("a worker ends with an error that names what is denied", async () => {
  const redis = await startRedis();
  const serve = async (acl) =>
    closedAtEnd(await queueWorker({ url: redis.addUser("desk", acl), modules, threads: 1 })).closed;
  for (const command of ["eval", "time", "bzpopmin"])
    await expect(serve(`${ALL} -${command}`)).rejects.toThrow(`denies the command ${command.toUpperCase()}; allow`);
  await expect(serve(`${ALL} -rpoplpush`)).rejects.toThrow(/denies a command in one of the queue's scripts/);
  await expect(serve("~other:* +@all")).rejects.toThrow(/denies the queue's keys; allow/);
});

test("a run names what is denied: as an error at the start, and later as it goes on with its fallback", async () => {
  const fallback = closedAtEnd(threadExecutor({ modules, threads: 1 }));
  const { redis, addExecutor, notices } = await startQueue();
  for (const command of ["set", "blpop"])
    await expect(queueExecutor({ url: redis.addUser(command, `${ALL} -${command}`), fallback })).rejects.toThrow(
      `denies the command ${command.toUpperCase()}; allow`,
    );
  const url = redis.addUser("run", `${ALL} -xadd`);
  await expect(runAll(await addExecutor({ url }), slowJob, 1, [1])).rejects.toThrow(/denies a command in one of/);
  const executor = await addExecutor({ url, fallback });
  for (const batch of numbers(3)) expect(await runAll(executor, slowJob, 1, [batch])).toEqual([batch]);
  expect(notices.filter((notice) => /denies.*going on with this machine's threads/.test(notice))).toHaveLength(1);
});
