import { InputCheck, InputError, nameKey, showValue } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import {
  ConcaveFunction,
  harmonicStep,
  loadCurves,
  type SavedCurves,
  saveCurves,
  updateFromSales,
} from "@freightopt/value-functions";
import { z } from "zod";
import type { Chances } from "../model/random-quantity.js";
import { checkPolicy, type Fit, headerOf, type PolicyHeader } from "../model/saved-policy.js";
import { countSales, type SalesCounts } from "./demand-curve.js";
import {
  type CheckedItem,
  checkItems,
  checkSales,
  type Economics,
  type NewsvendorProblem,
  type Sales,
} from "./problem.js";
import { OPTIONS, PROBLEM } from "./shapes.js";

const METHODS = ["kaplan-meier", "cave"] as const;

export interface NewsvendorOptions {
  /** Default "kaplan-meier", which suits any history. "cave" is made for one in which its own advice was followed. */
  readonly method?: (typeof METHODS)[number];
}

export interface ItemPolicy extends Required<Economics> {
  readonly item: string;
  readonly counts: SalesCounts;
  /** Where the demand was given. */
  readonly chances?: Chances;
  /** Under "cave". */
  readonly curve?: SavedCurves;
}

export interface NewsvendorPolicy extends PolicyHeader<"newsvendor"> {
  readonly items: readonly ItemPolicy[];
}

const amount = z.number().min(0);
const SCHEMA = z.object({
  items: z
    .array(
      z
        .object({
          item: z.string(),
          unitCost: amount,
          unitRevenue: amount,
          salvage: z.number(),
          counts: z
            .array(z.tuple([amount, amount.int(), amount.int()]))
            .refine(
              (counts) => counts.every((row, at) => at === 0 || row[0] > counts[at - 1]![0]),
              "the quantities must rise",
            ),
          chances: z.array(amount.max(1)).min(1).optional(),
        })
        .refine(({ salvage, unitCost }) => salvage < unitCost, "the salvage must be below the cost"),
    )
    .min(1),
});

export const checkNewsvendorPolicy = (policy: NewsvendorPolicy): void => checkPolicy("newsvendor", policy, SCHEMA);

export const periodsIn = (counts: SalesCounts): number =>
  counts.reduce((periods, [, seen, soldOut]) => periods + seen + soldOut, 0);

/** The step and the widths are those of Godfrey and Powell. */
function withSales(policy: ItemPolicy, history: readonly Sales[]): ItemPolicy {
  const counts = countSales(history, policy.counts);
  if (!policy.curve) return { ...policy, counts };
  const [curve] = loadCurves(policy.curve, "policy.curve") as [ConcaveFunction];
  const unused = policy.salvage - policy.unitCost;
  const margins = { used: Math.max(unused, policy.unitRevenue - policy.unitCost), unused };
  const stepAt = harmonicStep(5, 5);
  let period = periodsIn(policy.counts);
  for (const { provided, used } of history) {
    period++;
    updateFromSales(curve, provided, used, margins, stepAt(period), period <= 10 ? 4 : period <= 20 ? 2 : 1);
  }
  return { ...policy, counts, curve: saveCurves([curve]) };
}

export function fitItem({ history, chances, ...terms }: CheckedItem, byCave: boolean): ItemPolicy {
  if (chances) return { ...terms, counts: [], chances };
  const curve = byCave ? { curve: saveCurves([new ConcaveFunction({ slope: terms.salvage - terms.unitCost })]) } : {};
  return withSales({ ...terms, counts: [], ...curve }, history);
}

/** Learns each item's demand from sales that hide what was turned away. */
export async function fitNewsvendor(
  problem: NewsvendorProblem,
  options: NewsvendorOptions = {},
): Promise<Fit<NewsvendorPolicy>> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const { method = "kaplan-meier" } = options;
  const check = new InputCheck();
  check.oneOf("method", method, METHODS);
  check.finish();
  return {
    policy: { ...headerOf("newsvendor"), items: checkItems(problem).map((item) => fitItem(item, method === "cave")) },
    stoppedBy: "completed",
    warnings: input.warnings,
  };
}

/** The policy after some more periods. It is the one that a fit on the whole history would give. */
export function observeSales(
  policy: NewsvendorPolicy,
  observations: readonly (Sales & { readonly item?: string })[],
): NewsvendorPolicy {
  checkNewsvendorPolicy(policy);
  if (!Array.isArray(observations))
    throw new InputError("observations", `got ${showValue(observations)}, expected a list`);
  const check = new InputCheck();
  const histories = new Map(policy.items.map(({ item }): [string, Sales[]] => [nameKey(item), []]));
  const given = new Set(policy.items.filter(({ chances }) => chances).map(({ item }) => nameKey(item)));
  for (const [at, sales] of observations.entries()) {
    checkSales(check.within("observations", at), "", sales);
    const item = sales?.item ?? (policy.items.length === 1 ? policy.items[0]!.item : undefined);
    const key = nameKey(String(item));
    if (!histories.get(key)?.push(sales))
      check.fail(
        "item",
        `got ${showValue(item)}, expected one of the policy's items, such as ${policy.items
          .slice(0, 5)
          .map((own) => showValue(own.item))
          .join(", ")}; for a new one, fit anew`,
      );
    else if (given.has(key))
      check.fail("item", `the demand of ${showValue(item)} was given, and is not learned; fit it on a history instead`);
  }
  check.finish();
  return { ...policy, items: policy.items.map((item) => withSales(item, histories.get(nameKey(item.item))!)) };
}
