import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { checkList, Names } from "@freightopt/foundation/internal";
import { type Chances, chancesOf, type RandomQuantity } from "../model/random-quantity.js";

/** One period. If all that was provided was used, the demand is only known to have been at least that. */
export interface Sales {
  readonly provided: number;
  readonly used: number;
}

export interface Economics {
  readonly unitCost: number;
  readonly unitRevenue: number;
  /** For a unit that is left over; below 0 for a fee. Default 0. */
  readonly salvage?: number;
}

/** Give `history` or `demand`. An empty history is a start for `observeSales`. */
export interface NewsvendorItem extends Economics {
  /** May be left out if there is only one. */
  readonly item?: string;
  /** In the order of time. The quantities need not be whole. */
  readonly history?: readonly Sales[];
  readonly demand?: RandomQuantity;
}

export interface NewsvendorProblem {
  readonly items: readonly NewsvendorItem[];
}

export interface CheckedItem extends Required<Economics> {
  readonly item: string;
  readonly history: readonly Sales[];
  readonly chances: Chances | undefined;
}

const MONEY = { min: -1e12, max: 1e12 };

/** `prefix` leads the fields' names. */
export function checkSales(check: InputCheck, prefix: string, sales: Sales): void {
  if (check.number(`${prefix}provided`, sales?.provided, { min: 0, max: 1e12 }))
    check.number(`${prefix}used`, sales.used, {
      min: 0,
      max: sales.provided,
      hint: "no more can be used than was provided",
    });
}

export function checkItems(problem: NewsvendorProblem): CheckedItem[] {
  checkList("items", problem?.items);
  if (problem.items.length === 0)
    throw new InputError("items", "there are none; add one with its history or its demand");
  const [check, names] = [new InputCheck(), new Names()];
  const items = problem.items.map(
    (
      { item = problem.items.length === 1 ? "item" : undefined, unitCost, unitRevenue, salvage = 0, history, demand },
      at,
    ) => {
      const known = names.list.length;
      if ((names.add(check.within("items", at), "item", item!) ?? known) < known)
        check.fail("item", `${showValue(item)} comes twice; keep one`);
      check.number("unitRevenue", unitRevenue, { ...MONEY, min: 0 });
      if (
        check.number("unitCost", unitCost, { ...MONEY, min: 0 }) &&
        check.number("salvage", salvage, MONEY) &&
        salvage >= unitCost
      )
        check.fail(
          "salvage",
          `got ${salvage}, which is not below the unit cost of ${unitCost}, so no order would be too large; lower it or raise the cost`,
        );
      if ((history === undefined) === (demand === undefined)) check.fail("history", "give either this or the demand");
      if (history !== undefined && !Array.isArray(history))
        check.fail("history", `got ${showValue(history)}, expected a list`);
      else for (const [period, sales] of (history ?? []).entries()) checkSales(check, `history[${period}].`, sales);
      return {
        item: item!,
        unitCost,
        unitRevenue,
        salvage,
        history: history ?? [],
        chances: demand === undefined ? undefined : chancesOf(check, "demand", demand),
      };
    },
  );
  check.finish();
  return items;
}
