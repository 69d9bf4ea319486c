import { showValue } from "@freightopt/foundation";
import {
  decideNewsvendor,
  evaluateNewsvendor,
  fitNewsvendor,
  type OrderAdvice,
  observeSales,
} from "@freightopt/inventory-adp";
import { newsvendorSections } from "../../report/newsvendor-sections.js";
import type { Tile } from "../../report/parts/page.js";
import { listSome } from "../../shell/describe.js";
import { digestOf } from "../../shell/digest.js";
import { counted, fixed, money } from "../../shell/format.js";
import { tableOf, tidy } from "../../shell/outputs.js";
import type { Answer, CommandContext } from "../../shell/run-command.js";
import { type Decided, runModel } from "../run-model.js";
import type { NewsvendorFlags } from "./command.js";
import { readSales } from "./read-sales.js";

const NAMES_SHOWN = 5;

const units = (quantity: number): string => fixed(quantity, Number.isInteger(quantity) ? 0 : 2);
const rangeOf = ({ range: [low, high] }: OrderAdvice): string =>
  high === null ? `${units(low)} or more` : high === low ? units(low) : `${units(low)} to ${units(high)}`;

function cautionsOf(advice: readonly OrderAdvice[]): string[] {
  const open = advice.filter(({ isConclusive }) => !isConclusive);
  if (open.length === 0) return [];
  const names =
    open
      .slice(0, NAMES_SHOWN)
      .map(({ item }) => item)
      .join(", ") + (open.length > NAMES_SHOWN ? ` and ${fixed(open.length - NAMES_SHOWN)} more` : "");
  const which = advice.length === 1 ? `: it is ${rangeOf(open[0]!)}` : ` for ${names}`;
  return [
    `The history does not show enough demand to tell the best quantity${which}. The advice is a guess; provide more for a while, and run this again.`,
  ];
}

function describe(advice: readonly OrderAdvice[]): Decided {
  const total = (figure: "quantity" | "expectedProfit" | "periods" | "soldOutPeriods"): number =>
    advice.reduce((sum, own) => sum + own[figure], 0);
  const only = advice.length === 1 ? advice[0] : undefined;
  const figures: Tile[] = [
    {
      label: "Provide",
      figure: units(total("quantity")),
      note: only
        ? `the best quantity is ${rangeOf(only)}${only.periods > 0 ? ", with about 95% confidence" : ""}`
        : "over all the items",
      isGood: true,
    },
    {
      label: "Expected profit",
      figure: money(total("expectedProfit")),
      note: "of one period, by the demand as it was fitted",
    },
  ];
  const values = advice.flatMap(({ item, marginalValues }) => marginalValues.map((row) => ({ item, ...row })));
  const rows = advice.map(({ marginalValues: _, ...own }) => own);
  return {
    lead: `${counted(advice.length, "item")}${total("periods") > 0 ? ` and ${counted(total("periods"), "past period")}, of which ${fixed(total("soldOutPeriods"))} sold out` : ""}.`,
    figures,
    cautions: cautionsOf(advice),
    lines: only
      ? []
      : listSome([
          ["Item", "Provide", "The best lies at"],
          ...advice.map((own) => [own.item, units(own.quantity), rangeOf(own)]),
        ]),
    json: {
      quantity: total("quantity"),
      isConclusive: advice.every(({ isConclusive }) => isConclusive),
      expectedProfit: total("expectedProfit"),
      items: rows,
    },
    tables: {
      "decisions.csv": tableOf(rows, {
        item: (own) => own.item,
        quantity: (own) => tidy(own.quantity),
        low: (own) => own.range[0],
        high: (own) => own.range[1],
        is_conclusive: (own) => (own.isConclusive ? "yes" : "no"),
        expected_profit: (own) => tidy(own.expectedProfit),
      }),
      "values.csv": tableOf(values, {
        item: (own) => own.item,
        quantity: (own) => own.quantity,
        value_of_one_more: (own) => tidy(own.value),
      }),
    },
    sections: newsvendorSections(advice),
  };
}

export async function runNewsvendor(
  path: string | undefined,
  flags: NewsvendorFlags,
  context: CommandContext,
): Promise<Answer> {
  const { observations, items, locate } = await readSales(path, flags, context);
  if (flags.item !== undefined && flags.provided === undefined)
    context.warn("--item was ignored; it names the item of --provided and --used");
  const losing = items.find(({ unitCost, unitRevenue }) => unitRevenue <= unitCost);
  if (losing)
    context.warn(
      `${showValue(losing.item)} earns no more than it costs, so none is provided; check the cost and the revenue`,
    );
  return runModel(
    {
      title: "How much to provide",
      // Two days in a row may well be alike.
      digest: observations.length > items.length ? digestOf({ observations }) : undefined,
      locate,
      fit: () => fitNewsvendor({ items }, { method: flags.method }),
      update: (saved) => observeSales(saved, observations),
      decide: (policy) => describe(decideNewsvendor(policy)),
      // A saved policy keeps counts, and not the periods that folds are made of.
      evaluate: async (policy, options) =>
        flags.policy === undefined ? evaluateNewsvendor({ items }, policy, options) : null,
    },
    flags,
    context,
  );
}
