import { InputError } from "@freightopt/foundation";
import { hidePasswords } from "@freightopt/workers/internal";
import { Command, CommanderError } from "commander";
import { addInstanceCommand } from "./instances/command.js";
import { addReproduceCommand } from "./reproduce/command.js";
import { addSweepCommand } from "./reproduce/sweep.js";
import { addSpeedCommand } from "./speed/command.js";
import { addWorkerCommand } from "./worker.js";

const program = new Command("bench")
  .description("Reproduces the papers' results, and times freightopt beside its peers.")
  .exitOverride();
addReproduceCommand(program);
addSweepCommand(program);
addSpeedCommand(program);
addInstanceCommand(program);
addWorkerCommand(program);

try {
  await program.parseAsync(hidePasswords(process.argv));
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(`error: ${(error as Error).message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
