import { InputError } from "@freightopt/foundation";
import { Command, CommanderError } from "commander";
import { addInstanceCommand } from "./instances/command.js";
import { addReproduceCommand } from "./reproduce/command.js";
import { addSpeedCommand } from "./speed/command.js";

const program = new Command("bench")
  .description("Reproduces the papers' results, and times freightopt beside its peers.")
  .exitOverride();
addReproduceCommand(program);
addSpeedCommand(program);
addInstanceCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(`error: ${(error as Error).message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
