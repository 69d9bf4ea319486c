// The entry of each worker thread.
import { deserialize } from "node:v8";
import { workerData } from "node:worker_threads";
import { type AnyJob, InputError, Run, type TaskRunner } from "@freightopt/foundation";
import type { ResultMessage, TaskMessage, ThreadData } from "./protocol.js";
import { RecentlyUsed } from "./recently-used.js";
import { sharedSignal } from "./shared-signal.js";

const { modules } = workerData as ThreadData;

/** Two, since some solvers take turns between two jobs. */
const prepared = new RecentlyUsed<TaskRunner<never, unknown>>(2);

async function findJob(name: string): Promise<AnyJob> {
  for (const url of modules) {
    const { jobs = [] } = (await import(url)) as { jobs?: readonly AnyJob[] };
    const job = jobs.find((each) => each.name === name);
    if (job) return job;
  }
  throw new Error(`no module offers the job "${name}"; add its package to the executor's modules`);
}

export default async function runTask({
  job,
  opening,
  setup,
  task,
  seed,
  deadline,
  stopFlag,
}: TaskMessage): Promise<ResultMessage> {
  try {
    const runner = await prepared.get(opening, async () =>
      // Typed arrays come back as views of what they are read from, which must not be shared.
      (await findJob(job)).prepare(deserialize(new Uint8Array(setup).slice()) as never),
    );
    const timeLimitSeconds = Math.max(0, (deadline - Date.now()) / 1000);
    return {
      result: await runner(task as never, new Run({ seed, timeLimitSeconds, signal: sharedSignal(stopFlag) })),
    };
  } catch (error) {
    if (error instanceof InputError) return { issues: error.issues, issueCount: error.issueCount };
    return { failure: error instanceof Error ? error.message : String(error) };
  }
}
