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
  const timer = setInterval(() => run.interruption && worker.close(), POLL_MS);
  await worker.closed.finally(() => clearInterval(timer));
  const { tasksDone } = worker;
  return { json: { tasksDone, stoppedBy: run.interruption }, summary: [`Did ${counted(tasksDone, "task")}.`] };
}
