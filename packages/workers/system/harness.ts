import { Run, runTasks } from "@freightopt/foundation";
import { startRedis } from "@freightopt/vitest-config/redis";
import { onTestFinished } from "vitest";
import { queueExecutor, queueWorker } from "../dist/queue.js";

export const modules = [new URL("../test/jobs.js", import.meta.url)];
export const numbers = (length) => Array.from({ length }, (_, at) => at);
export const runAll = (executor, job, setup, tasks, options) =>
  runTasks(executor.open(job, setup), tasks, { run: new Run(options), concurrency: executor.concurrency });

export function closedAtEnd(thing) {
  onTestFinished(() => thing.close());
  return thing;
}

/** Redis, one worker of one thread, and an executor. With `acl`, both connect as a user with those rules. */
export async function startQueue({ appendOnly, settings, acl, ...options } = {}) {
  const redis = await startRedis({ appendOnly, settings });
  const notices = [];
  const address = { url: acl ? redis.addUser("desk", acl) : redis.url, onNotice: (message) => notices.push(message) };
  const addWorker = async (more) => closedAtEnd(await queueWorker({ ...address, modules, threads: 1, ...more }));
  const addExecutor = async (more) => closedAtEnd(await queueExecutor({ ...address, ...more }));
  const worker = await addWorker();
  return { redis, worker, addWorker, executor: await addExecutor(options), addExecutor, notices };
}
