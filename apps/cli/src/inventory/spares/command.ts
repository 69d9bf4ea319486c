import type { SparesOptions, SparesSettings } from "@freightopt/inventory-adp";
import { type Command, Option } from "commander";
import { countFlag, numberFlag } from "../../shell/flags.js";
import { runCommand } from "../../shell/run-command.js";
import { finishCommand, type InventoryFlags, samplesFlag } from "../flags.js";

export interface SparesFlags
  extends InventoryFlags,
    SparesSettings,
    Pick<SparesOptions, "method" | "iterations" | "swaps"> {
  readonly failed?: readonly string[];
}

export function addSpares(inventory: Command): void {
  const [amount, count] = [numberFlag(0, { max: 1e15 }), countFlag(0)];
  const spares = inventory
    .command("spares")
    .description("say where to keep a few costly spares, what one more is worth, and which to send to a failure")
    .argument(
      "<problem>",
      "a folder or workbook with banks, transfers or substations, and perhaps units, failures and settings",
    )
    .option(
      "--failed <bank>",
      "a bank that is down now; repeat it for each",
      (bank: string, earlier: string[] = []) => [...earlier, bank],
    )
    .option("--spares <n>", "how many to place (default: the cheapest count up to --max-spares)", count)
    .option("--max-spares <n>", "value every count up to this", count)
    .option("--purchase-price <cost>", "the part of a spare's price that falls on one horizon (default: 0)", amount)
    .option("--holding-cost <cost>", "of a spare that stays unused for a horizon (default: 0)", amount)
    .option("--horizon-days <days>", "what the chances and costs refer to (default: 365)", amount)
    .option("--lead-time-days <days>", "plan for this long instead", amount)
    .option("--on-site-days <days>", "to put a spare in service at its own substation (default: 0)", amount)
    .option("--sharing", "let a spare serve any owner's bank (the default)")
    .option("--no-sharing", "keep each spare for its owner's banks")
    .option("--single-failure", "at most one bank fails")
    .option("--fixed-days <days>", "of any transfer between coordinates", amount)
    .option("--days-per-mile <days>", "added to those", amount)
    .option("--fixed-cost <cost>", "of any transfer between coordinates", amount)
    .option("--cost-per-mile <cost>", "added to that", amount)
    .addOption(
      new Option("--method <name>", "how spares are valued (default: substation)").choices([
        "substation",
        "owner",
        "linear",
        "quadratic",
        "p-median",
      ]),
    )
    .option("--iterations <n>", "samples to learn from (default: 2000, or 600 for quadratic)", countFlag(1))
    .option("--no-swaps", "keep the method's own placement, and move no spare afterwards")
    .addOption(samplesFlag("to evaluate on (default: 3000)"))
    .action((path: string, flags: SparesFlags) =>
      runCommand(flags, async (context) => (await import("./run-spares.js")).runSpares(path, flags, context)),
    );
  finishCommand(
    spares,
    "decisions.csv, values.csv",
    "init grid --example spares",
    "inventory spares grid --out placed",
    "inventory spares grid --policy placed/policy.json --failed Ashby-1 --failed Elm-1",
  );
}
