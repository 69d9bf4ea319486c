import type { Command } from "commander";
import { type CommonFlags, jsonFlag, queueFlag, threadsFlag, timeLimitFlag, withExample } from "../shell/flags.js";
import { runCommand } from "../shell/run-command.js";

export function addWorkerCommand(program: Command): void {
  const worker = program
    .command("worker")
    .description("do the tasks of commands that were given --queue, until Ctrl-C")
    .addOption(queueFlag("where the tasks are").makeOptionMandatory())
    .addOption(threadsFlag("tasks to do at once"))
    .addOption(timeLimitFlag("stop then; unfinished tasks go to other workers"))
    .addOption(jsonFlag())
    // It serves the queue, and sends nothing to it.
    .action(({ queue, ...flags }: CommonFlags) =>
      runCommand(flags, async (context) => (await import("./run-worker.js")).runWorker(queue!, flags, context)),
    );
  withExample(worker, "worker --queue redis://localhost:6379", "backtest monday --queue redis://localhost:6379");
}
