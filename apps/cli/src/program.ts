import { hidePasswords } from "@freightopt/workers/internal";
import { Command } from "commander";
import { addDeskCommands } from "./desk/commands.js";
import { addFitCommand } from "./fit/command.js";
import { addFleetCommands } from "./fleet/command.js";
import { addHoursCommand } from "./hours/command.js";
import { addInitCommand } from "./init/command.js";
import { addInventoryCommands } from "./inventory/command.js";
import { addLpCommand } from "./lp/command.js";
import { addRationCommand } from "./ration/command.js";
import { reportFailure } from "./shell/failure.js";
import { withExample } from "./shell/flags.js";
import { version } from "./shell/version.js";
import { addStochasticCommands } from "./stochastic/command.js";
import { addWorkerCommand } from "./worker/command.js";

const program = new Command("freightopt")
  .description("Price loads on the spot market together with contracted trucks, and other freight optimisation.")
  .version(version)
  .showHelpAfterError("Add --help for the usage and an example.")
  .exitOverride();
withExample(program, "demo");

// Each command imports its solvers only when it runs, which keeps start-up short.
addInitCommand(program);
addDeskCommands(program);
addRationCommand(program);
addFitCommand(program);
addFleetCommands(program);
addInventoryCommands(program);
addHoursCommand(program);
addLpCommand(program);
addStochasticCommands(program);
addWorkerCommand(program);

try {
  await program.parseAsync(hidePasswords(process.argv));
} catch (error) {
  process.exitCode = reportFailure(error, process.argv.includes("--json"));
}
