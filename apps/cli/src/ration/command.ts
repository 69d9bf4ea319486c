import type { Forecast, RationingOptions } from "@freightopt/contract-assignment";
import { type Command, Option } from "commander";
import { addLoadFlags, type LoadFlags } from "../desk/flags.js";
import {
  type CommonFlags,
  countFlag,
  DEFAULT_OUT,
  jsonFlag,
  numberFlag,
  outFlag,
  timeLimitFlag,
  withExample,
} from "../shell/flags.js";
import { runCommand } from "../shell/run-command.js";
import { addTableFlags, type TableFlags } from "../shell/table-flags.js";

export interface RationFlags extends CommonFlags, TableFlags, LoadFlags, Partial<Forecast>, RationingOptions {
  readonly state?: string;
  readonly maxReward?: number;
}

export function addRationCommand(program: Command): void {
  const count = countFlag(1);
  const ration = program
    .command("ration")
    .description("give contract capacity to loads as they arrive, knowing only a range for their number")
    .argument("<problem>", "a folder or workbook with forecast, and either loads and contracts or options and capacity")
    .option("--state <file>", "remember the day here, and go on from it if it exists")
    .option("--min-requests <n>", "the fewest loads that the day may bring (default: from forecast)", count)
    .option("--max-requests <n>", "the most loads that it may bring (default: from forecast)", count)
    .option("--max-reward <amount>", "the most that one load can save (default: the most so far)", numberFlag(0))
    .addOption(
      new Option("--pacing <plan>", "how fast to use capacity (default: optimal, for the best guarantee)").choices([
        "optimal",
        "proportional",
        "fixed",
        "low-guess",
        "high-guess",
      ]),
    )
    .addOption(
      new Option("--update <rule>", "how prices move (default: subgradient)").choices([
        "subgradient",
        "multiplicative",
      ]),
    )
    .option("--start-price <price>", "of a unit of capacity (default: 0 for subgradient)", numberFlag(0))
    .option("--price-step <step>", "a price's move for each unit used off pace (default: by capacity)", numberFlag(0))
    .addOption(timeLimitFlag())
    .addOption(outFlag(`for decisions.csv and report.html (default: ${DEFAULT_OUT})`))
    .addOption(jsonFlag())
    .action((path: string, flags: RationFlags) =>
      runCommand(flags, async (context) => (await import("./run-ration.js")).runRation(path, flags, context)),
    );
  withExample(
    addTableFlags(addLoadFlags(ration)),
    "init monday --example ration",
    "ration monday --state monday/state.json",
  );
}
