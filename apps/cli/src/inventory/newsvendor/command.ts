import type { NewsvendorOptions } from "@freightopt/inventory-adp";
import { type Command, Option } from "commander";
import { numberFlag } from "../../shell/flags.js";
import { runCommand } from "../../shell/run-command.js";
import { finishCommand, type InventoryFlags } from "../flags.js";

export interface NewsvendorFlags extends InventoryFlags, NewsvendorOptions {
  readonly unitCost?: number;
  readonly unitRevenue?: number;
  readonly salvage?: number;
  readonly economics?: string;
  readonly provided?: number;
  readonly used?: number;
  readonly item?: string;
}

export function addNewsvendor(inventory: Command): void {
  const amount = numberFlag(0, { max: 1e12 });
  const newsvendor = inventory
    .command("newsvendor")
    .description("say how much to provide, from sales that hide the demand that was turned away")
    .argument(
      "[history]",
      "a table (or a folder with history) of quantity_provided, quantity_used and perhaps item; or each item's demand",
    )
    .option("--unit-cost <cost>", "of providing one unit", amount)
    .option("--unit-revenue <revenue>", "from one that is used", amount)
    .option(
      "--salvage <value>",
      "of one that is left over; below 0 for a fee (default: 0)",
      numberFlag(-1e12, { max: 1e12 }),
    )
    .option("--economics <table>", "those three by item")
    .option("--provided <n>", "in one more period, in place of a table", amount)
    .option("--used <n>", "in that period", amount)
    .option("--item <name>", "which item that was")
    .addOption(
      new Option("--method <name>", "cave is made for a history of its own advice (default: kaplan-meier)").choices([
        "kaplan-meier",
        "cave",
      ]),
    )
    .action((path: string | undefined, flags: NewsvendorFlags) =>
      runCommand(flags, async (context) => (await import("./run-newsvendor.js")).runNewsvendor(path, flags, context)),
    );
  finishCommand(
    newsvendor,
    "decisions.csv, values.csv",
    "init yard --example newsvendor",
    "inventory newsvendor yard/history.csv --unit-cost 150 --unit-revenue 400 --out monday",
    "inventory newsvendor --policy monday/policy.json --item Chicago --provided 21 --used 18",
  );
}
