import type { Command } from "commander";
import {
  type CommonFlags,
  DEFAULT_OUT,
  jsonFlag,
  outFlag,
  seedFlag,
  timeLimitFlag,
  withExample,
} from "../shell/flags.js";
import { runCommand } from "../shell/run-command.js";
import { addTableFlags, type TableFlags } from "../shell/table-flags.js";

export interface FitFlags extends CommonFlags, TableFlags {
  readonly loads?: string;
  readonly places?: string;
}

export function addFitCommand(program: Command): void {
  const fit = program
    .command("fit")
    .description("fit booking curves to past offers or paid rates")
    .argument("<history>", "a table with price and accepted, or with carrier_price")
    .option("--loads <file>", "write a curve for each of these loads, instead of one for each lane")
    .option("--places <file>", "coordinates by place, for the rows without miles")
    .addOption(seedFlag())
    .addOption(timeLimitFlag())
    .addOption(outFlag(`for curves.csv and report.html (default: ${DEFAULT_OUT})`))
    .addOption(jsonFlag())
    .action((path: string, flags: FitFlags) =>
      runCommand(flags, async (context) => (await import("./run-fit.js")).runFit(path, flags, context)),
    );
  withExample(addTableFlags(fit), 'fit last-quarter.xlsx --column carrier_price="Buy Rate" --loads monday/loads.csv');
}
