import type { PricingOptions } from "@freightopt/fleet-adp";
import { type Command, Option } from "commander";
import {
  countFlag,
  DEFAULT_OUT,
  jsonFlag,
  outFlag,
  seedFlag,
  shareFlag,
  timeLimitFlag,
  withExample,
} from "../../shell/flags.js";
import { runCommand } from "../../shell/run-command.js";
import { addTableFlags } from "../../shell/table-flags.js";
import type { ProblemFlags } from "../flags.js";

export interface PriceFlags extends ProblemFlags, Pick<PricingOptions, "method" | "passes" | "samples"> {
  readonly ratePer?: "lane" | "period";
  readonly maxChange?: number;
  readonly policy?: string;
}

export function addPrice(fleet: Command): void {
  const price = fleet
    .command("price")
    .description("set each lane's rate, allowing for where its loads leave the trucks")
    .argument("<problem>", "a folder or workbook with lanes and their rates, forecast and fleet; perhaps blocks")
    .option("--periods <n>", "the length of the horizon (default: the last period in the tables)", countFlag(1, 10_000))
    .option("--fleet <table>", "where the vehicles are, in place of the problem's own table")
    .addOption(
      new Option(
        "--rate-per <what>",
        "one rate for each lane, or one for each lane and period (default: by the blocks table, or else lane)",
      ).choices(["lane", "period"]),
    )
    .option("--max-change <share>", "move no rate by more than this, such as 15%", shareFlag(1))
    .addOption(
      new Option("--method <name>", "deterministic prices for the mean loads alone (default: search)").choices([
        "search",
        "deterministic",
      ]),
    )
    .option("--policy <file>", "hold this policy.json fixed, and only search for rates")
    .option(
      "--iterations, --passes <n>",
      "the most runs of the horizon to learn from (default: 5000)",
      countFlag(1, 1e6),
    )
    .option("--samples <n>", "fresh runs of the horizon to measure the gain on (default: 500)", countFlag(2, 1e6))
    .addOption(seedFlag())
    .addOption(timeLimitFlag())
    .addOption(outFlag(`for rates.csv, policy.json and report.html (default: ${DEFAULT_OUT})`))
    .addOption(jsonFlag())
    .action((path: string, flags: PriceFlags) =>
      runCommand(flags, async (context) => (await import("./run-price.js")).runPrice(path, flags, context)),
    );
  withExample(
    addTableFlags(price),
    "init market --example fleet-price",
    "fleet price market",
    "fleet price market --rate-per period --max-change 10%",
  );
}
