import { InputError } from "@freightopt/foundation";
import type { Command } from "commander";
import { addPlaceFlags, addressOf, JOB_MODULES, type PlaceFlags } from "./executors.js";

/** It has nothing to save, so Ctrl-C simply ends it, and its tasks go to other workers. */
async function serve({ queue, threads }: PlaceFlags): Promise<void> {
  if (!queue) throw new InputError("--queue", "is missing; give a URL such as redis://localhost:6379");
  const { queueWorker } = await import("@freightopt/workers/queue");
  const worker = await queueWorker({ ...addressOf(queue), modules: JOB_MODULES, threads });
  await worker.closed;
}

export function addWorkerCommand(program: Command): void {
  addPlaceFlags(program.command("worker"))
    .description("do the tasks of a reproduce or a sweep that was given --queue, until Ctrl-C")
    .addHelpText("after", "\nExample:\n  pnpm bench worker --queue redis://localhost:6379")
    .action(serve);
}
