import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { checkList, Names, sum } from "@freightopt/foundation/internal";
import { type Chances, chancesOf, type RandomQuantity } from "../model/random-quantity.js";

const MOST_PERIODS = 2000;
const UNITS = { whole: true, min: 0, max: 1e6 };

/** The same in every period, or one for each period from the first. */
export type CostByPeriod = number | readonly number[];

export interface Warehouse {
  readonly site: string;
  /** Of a unit at the end of a period. Stock on its way to a retailer pays the warehouse's. */
  readonly holdingCost: CostByPeriod;
  /** Of a unit that the warehouse buys, or that a retailer is sent. Default 0. */
  readonly unitCost?: CostByPeriod;
  /**
   * Periods from an order to its arrival. Default 0. A retailer can sell a unit in the period in which it arrives, and the
   * warehouse can ship it in the next.
   */
  readonly leadTime?: number;
}

export interface Retailer extends Warehouse {
  /** Of a unit that is still owed at the end of a period. */
  readonly backlogCost: CostByPeriod;
  /** One for each period from the first, all independent. */
  readonly demand: readonly RandomQuantity[];
}

export interface SiteStock {
  readonly site: string;
  readonly onHand?: number;
  readonly backlog?: number;
  /** Each is due within the site's lead time. */
  readonly openOrders?: readonly { readonly quantity: number; readonly arrivalPeriod: number }[];
}

/** The start of a period, before its arrivals. */
export interface DistributionState {
  /** From 1, which is the default. */
  readonly period?: number;
  /** A site that is left out has nothing. */
  readonly stock: readonly SiteStock[];
}

export interface DistributionProblem extends DistributionState {
  /** The last period. Nothing after it counts. */
  readonly periods: number;
  readonly warehouse: Warehouse;
  readonly retailers: readonly Retailer[];
}

export interface Holding {
  /** On hand less backlog. */
  net: number;
  /** By periods from today, what arrives then. */
  readonly due: number[];
  /** Of the quantities on hand and on order, for messages. */
  largest?: { readonly place: string; readonly units: number };
}

/** Its lists by period count from today. */
export interface Site {
  readonly site: string;
  readonly leadTime: number;
  readonly holdingCost: readonly number[];
  readonly unitCost: readonly number[];
  readonly stock: Holding;
}

export interface Store extends Site {
  readonly backlogCost: readonly number[];
  readonly demand: readonly Chances[];
}

/** A checked problem, without the periods that are past. */
export interface Network {
  readonly firstPeriod: number;
  /** Those that are left. */
  readonly periods: number;
  readonly warehouse: Site;
  readonly retailers: readonly Store[];
}

/** With all that arrives in the next so many periods; by default, with all that is on order. */
export const positionOf = ({ net, due }: Holding, periods = due.length): number => net + sum(due.slice(0, periods));

/** By site, of which the first is the warehouse. */
export function checkStock(
  sites: readonly Pick<Site, "site" | "leadTime">[],
  { stock, period = 1 }: DistributionState,
): Holding[] {
  checkList("stock", stock);
  const [check, names, seen] = [new InputCheck(), new Names(), new Set<number>()];
  for (const { site } of sites) names.add(check, "site", site);
  const holdings = sites.map(({ leadTime }): Holding => ({ net: 0, due: new Array<number>(leadTime + 1).fill(0) }));
  for (const [row, { site, onHand = 0, backlog = 0, openOrders = [] }] of stock.entries()) {
    checkList(`stock[${row}].openOrders`, openOrders);
    const at = names.find(check.within("stock", row), "site", site, "the sites");
    if (at === undefined) continue;
    if (seen.has(at)) check.fail("site", `${showValue(site)} is given twice; keep one`);
    seen.add(at);
    check.number("onHand", onHand, UNITS);
    check.number("backlog", backlog, at > 0 ? UNITS : { min: 0, max: 0, hint: "only retailers owe customers" });
    holdings[at]!.net = onHand - backlog;
    holdings[at]!.largest = openOrders.reduce(
      (most, { quantity: units }, order) =>
        units > most.units ? { place: `stock[${row}].openOrders[${order}].quantity`, units } : most,
      { place: `stock[${row}].onHand`, units: onHand },
    );
    const { leadTime } = sites[at]!;
    const hint = `an open order is due from today to the end of the site's lead time of ${leadTime}`;
    const inTime = { whole: true, min: period, max: period + leadTime, hint };
    for (const [order, { quantity, arrivalPeriod }] of openOrders.entries())
      if (
        check.number(`openOrders[${order}].quantity`, quantity, UNITS) &&
        check.number(`openOrders[${order}].arrivalPeriod`, arrivalPeriod, inTime)
      )
        holdings[at]!.due[arrivalPeriod - period]! += quantity;
  }
  check.finish();
  return holdings;
}

export function checkNetwork(problem: DistributionProblem): Network {
  const [check, names] = [new InputCheck(), new Names()];
  check.number("periods", problem?.periods, { whole: true, min: 1, max: MOST_PERIODS });
  check.finish();
  const { periods, period = 1 } = problem;
  check.number("period", period, { whole: true, min: 1, max: periods });
  checkList("retailers", problem.retailers);
  if (problem.retailers.length === 0) throw new InputError("retailers", "there is none; add one or more");
  if (typeof problem.warehouse !== "object" || problem.warehouse === null)
    throw new InputError("warehouse", `got ${showValue(problem.warehouse)}, expected a site with its holding cost`);

  const isWhole = (field: string, list: unknown): boolean =>
    (Array.isArray(list) && list.length === periods) ||
    check.fail(field, `got ${showValue(list)}, expected a list with one for each of the ${periods} periods`);
  const costsOf = (field: string, given: CostByPeriod): number[] => {
    const isCost = (place: string, cost: unknown): boolean => check.number(place, cost, { min: 0, max: 1e9 });
    if (!Array.isArray(given)) return isCost(field, given) ? new Array(periods).fill(given).slice(period - 1) : [];
    const isSound = isWhole(field, given) && [...given].every((cost, at) => isCost(`${field}[${at}]`, cost));
    return isSound ? given.slice(period - 1) : [];
  };
  const siteOf = ({ site, holdingCost, unitCost = 0, leadTime = 0 }: Warehouse): Omit<Site, "stock"> => {
    const count = names.list.length;
    if ((names.add(check, "site", site) ?? count) < count)
      check.fail("site", `${showValue(site)} names two sites; rename one`);
    check.number("leadTime", leadTime, { whole: true, min: 0, max: MOST_PERIODS, hint: "count it in periods" });
    return {
      site,
      leadTime,
      holdingCost: costsOf("holdingCost", holdingCost),
      unitCost: costsOf("unitCost", unitCost),
    };
  };
  check.within("warehouse");
  const warehouse = siteOf(problem.warehouse);
  const known = new Map<RandomQuantity, Chances | undefined>();
  const chancesFor = (quantity: RandomQuantity, at: number): Chances =>
    known.get(quantity) ?? known.set(quantity, chancesOf(check, `demand[${at}]`, quantity)).get(quantity)!;
  const retailers = problem.retailers.map((given, row) => {
    check.within("retailers", row);
    const own = siteOf(given);
    const cheap = own.holdingCost.findIndex((cost, at) => cost < warehouse.holdingCost[at]!);
    if (cheap >= 0)
      check.fail(
        Array.isArray(given.holdingCost) ? `holdingCost[${cheap + period - 1}]` : "holdingCost",
        `got ${own.holdingCost[cheap]}, below the warehouse's ${warehouse.holdingCost[cheap]}; give the whole cost of holding a unit there, which must be at least that`,
      );
    const demand = isWhole("demand", given.demand) ? Array.from(given.demand, chancesFor).slice(period - 1) : [];
    return { ...own, backlogCost: costsOf("backlogCost", given.backlogCost), demand };
  });
  check.finish();
  const [central, ...local] = checkStock([warehouse, ...retailers], problem);
  return {
    firstPeriod: period,
    periods: periods - period + 1,
    warehouse: { ...warehouse, stock: central! },
    retailers: retailers.map((own, at) => ({ ...own, stock: local[at]! })),
  };
}
