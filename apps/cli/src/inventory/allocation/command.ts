import type { AllocationOptions } from "@freightopt/inventory-adp";
import type { Command } from "commander";
import { countFlag, shareFlag } from "../../shell/flags.js";
import { runCommand } from "../../shell/run-command.js";
import { finishCommand, fitFlag, type InventoryFlags, samplesFlag } from "../flags.js";

export interface AllocationFlags extends InventoryFlags, Pick<AllocationOptions, "method" | "iterations" | "gap"> {
  readonly period?: number;
  readonly periods?: number;
}

export function addAllocation(inventory: Command): void {
  const count = countFlag(1);
  const allocate = inventory
    .command("allocate")
    .description("say what each plant should ship to each market and what it should keep, when output is random")
    .argument("<tables>", "a folder or workbook with plants, production, markets, demand and lanes")
    .option("--period <n>", "today, to which the plants' stock belongs (default: 1)", count)
    .option("--periods <n>", "the last period (default: the last that the tables name)", count)
    .addOption(
      fitFlag("--method <name>", "benders and constraints suit small problems (default: subgradient)").choices([
        "subgradient",
        "benders",
        "constraints",
        "affine",
      ]),
    )
    .addOption(fitFlag("--iterations <n>", "the most (default: 300, and 1000 for affine)").argParser(count))
    .addOption(
      fitFlag("--gap <share>", "at which all but subgradient stop (default: 0, and 0.1 for benders)").argParser(
        shareFlag(1),
      ),
    )
    .addOption(samplesFlag("paths of production to compare on (default: 500)"))
    .action((path: string, flags: AllocationFlags) =>
      runCommand(flags, async (context) => (await import("./run-allocation.js")).runAllocation(path, flags, context)),
    );
  finishCommand(
    allocate,
    "decisions.csv, values.csv",
    "init farms --example allocate",
    "inventory allocate farms --out monday",
    "inventory allocate farms --policy monday/policy.json --period 2",
  );
}
