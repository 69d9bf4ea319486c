import { setTimeout as delay } from "node:timers/promises";
import { Run } from "@freightopt/foundation";
import { JOB_MODULES, onQueue } from "../shell/executors.js";
import type { CommonFlags } from "../shell/flags.js";
import { counted } from "../shell/format.js";
import type { Answer, CommandContext } from "../shell/run-command.js";

const POLL_MS = 100;

export async function runWorker(url: string, { threads }: CommonFlags, context: CommandContext): Promise<Answer> {
  const worker = await onQueue(url, ({ queueWorker }, address) =>
    queueWorker({ ...address, modules: JOB_MODULES, threads }),
  );
  const run = new Run(context.runOptions());
  while (!run.interruption) await delay(POLL_MS);
  await worker.close();
  const { tasksDone } = worker;
  return { json: { tasksDone, stoppedBy: run.interruption }, summary: [`Did ${counted(tasksDone, "task")}.`] };
}
