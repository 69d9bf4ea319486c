import type { DistributionOptions } from "@freightopt/inventory-adp";
import { type Command, Option } from "commander";
import { countFlag } from "../../shell/flags.js";
import { runCommand } from "../../shell/run-command.js";
import { finishCommand, type InventoryFlags, samplesFlag } from "../flags.js";

export interface DistributeFlags extends InventoryFlags, Pick<DistributionOptions, "method" | "iterations"> {
  readonly period?: number;
  readonly periods?: number;
}

export function addDistribute(inventory: Command): void {
  const distribute = inventory
    .command("distribute")
    .description("say what a warehouse buys, and how it splits its stock among retailers")
    .argument("<problem>", "a folder or workbook with sites, forecast and stock")
    .option("--period <n>", "today, at whose start the stock was counted (default: 1)", countFlag(1, 1e6))
    .option("--periods <n>", "the last period (default: the forecast's last)", countFlag(1, 2000))
    .addOption(
      new Option("--method <name>", "how to allow for stock that cannot be taken back (default: sampled-lp)")
        .choices(["sampled-lp", "mean-lp", "subgradient", "balance", "free-returns"])
        .conflicts("policy"),
    )
    .addOption(
      new Option("--iterations <n>", "LPs of sampled-lp (default: 25), or steps of subgradient (default: 1000)")
        .argParser(countFlag(1, 1e6))
        .conflicts("policy"),
    )
    .addOption(samplesFlag("paths of demand to compare the policies on (default: 1000)"))
    .action((path: string, flags: DistributeFlags) =>
      runCommand(flags, async (context) => (await import("./run-distribute.js")).runDistribute(path, flags, context)),
    );
  finishCommand(
    distribute,
    "decisions.csv, levels.csv",
    "init stores --example distribute",
    "inventory distribute stores --out week-1",
    "inventory distribute stores --policy week-1/policy.json --out again",
  );
}
