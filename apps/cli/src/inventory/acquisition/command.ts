import type { AcquisitionOptions } from "@freightopt/inventory-adp";
import type { Command } from "commander";
import { countFlag, numberFlag } from "../../shell/flags.js";
import { runCommand } from "../../shell/run-command.js";
import { finishCommand, fitFlag, type InventoryFlags } from "../flags.js";

export interface AcquisitionFlags
  extends InventoryFlags,
    Pick<AcquisitionOptions, "method" | "iterations" | "risesWithPrice"> {
  readonly price?: number;
  readonly period?: number;
  readonly holdings?: number;
  readonly periods?: number;
  readonly priceStep?: number;
}

export function addAcquisition(inventory: Command): void {
  const [count, amount] = [countFlag(1), numberFlag(0, { max: 1e9 })];
  const acquire = inventory
    .command("acquire")
    .description("say how much to book now, at a moving price, for a need that comes later")
    .argument("[tables]", "a folder or workbook with prices, outcomes or demand, and perhaps limits")
    .option("--price <price>", "today's, of one unit (default in period 1: the start of price_model)", amount)
    .option("--period <n>", "today (default: 1)", count)
    .option("--holdings <n>", "units booked so far (default: 0)", countFlag(0, 1e9))
    .option("--periods <n>", "the last one for booking (default: the last that the tables name)", countFlag(1, 1000))
    .option("--price-step <price>", "prices are rounded to its multiples (default: from their spread)", amount)
    .addOption(
      fitFlag("--method <name>", "all but exact learn from sampled seasons (default: exact)").choices([
        "exact",
        "adp",
        "batch",
        "rtdp",
        "epsilon-greedy",
      ]),
    )
    .addOption(fitFlag("--iterations <n>", "seasons that a learner samples (default: 100000)").argParser(count))
    .addOption(fitFlag("--rises-with-price", "make a learner keep a unit's worth rising with the price"))
    .action((path: string | undefined, flags: AcquisitionFlags) =>
      runCommand(flags, async (context) => (await import("./run-acquisition.js")).runAcquisition(path, flags, context)),
    );
  finishCommand(
    acquire,
    "decisions.csv, levels.csv, values.csv",
    "init peak --example acquire",
    "inventory acquire peak --price 1850 --out week-1",
    "inventory acquire --policy week-1/policy.json --period 2 --price 1790 --holdings 40",
  );
}
