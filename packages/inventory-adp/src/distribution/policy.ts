import { sum } from "@freightopt/foundation/internal";
import { z } from "zod";
import { checkPolicy, headerOf, type PolicyHeader } from "../model/saved-policy.js";
import { bestPosition, type Curve } from "./curve.js";
import type { Echelons } from "./echelons.js";
import type { Network } from "./problem.js";
import type { Relaxed, ReturnPrices } from "./relaxation.js";
import { meanCover } from "./size.js";

export const METHODS = ["sampled-lp", "mean-lp", "subgradient", "balance", "free-returns"] as const;
export type DistributionMethod = (typeof METHODS)[number];

/** Its lists by period count from `firstPeriod`. */
export interface DistributionPolicy extends PolicyHeader<"distribution"> {
  readonly method: DistributionMethod;
  readonly firstPeriod: number;
  readonly warehouse: {
    readonly site: string;
    readonly leadTime: number;
    /** By period, the level to which it raises all stock and open orders, less backlogs. Null: it buys nothing. */
    readonly orderUpTo: readonly (number | null)[];
  };
  readonly retailers: readonly {
    readonly site: string;
    readonly leadTime: number;
    /** By period, what a unit saves that raises the position to 0 or less, to 1, to 2 and so on, while it saves anything. */
    readonly savings: readonly (readonly number[])[];
    /** By period, the price on sending a unit back that the fit chose. They prove its bound, and are 0 under "balance". */
    readonly returnPrices: readonly number[];
  }[];
}

const site = { site: z.string().trim().min(1), leadTime: z.number().int().min(0).max(2000) };
const amounts = z.array(z.number().min(0).max(1e15));
const SCHEMA = z
  .object({
    method: z.enum(METHODS),
    firstPeriod: z.number().int().min(1),
    warehouse: z.object({ ...site, orderUpTo: z.array(z.number().int().min(0).max(1e8).nullable()).min(1) }),
    retailers: z.array(z.object({ ...site, savings: z.array(amounts), returnPrices: amounts })).min(1),
  })
  .refine(
    ({ warehouse: { orderUpTo }, retailers }) =>
      retailers.every((own) => own.savings.length === orderUpTo.length && own.returnPrices.length === orderUpTo.length),
    "the sites must cover the same periods",
  );

export const checkDistributionPolicy = (policy: DistributionPolicy): void =>
  checkPolicy("distribution", policy, SCHEMA);

/** In cost units. Prices from an LP often leave a curve flat, and its far end would then be bought for nothing. */
const TIE = 1e-6;

function savingsOf(curve: Curve, tolerance: number): number[] {
  const units = bestPosition(curve, tolerance) + 1;
  return Array.from({ length: units }, (_, at) => Number((curve[at]! - curve[at + 1]!).toPrecision(9)));
}

export function policyOf(
  { network, costUnit }: Echelons,
  method: DistributionMethod,
  relaxed: Relaxed,
  prices: ReturnPrices,
): DistributionPolicy {
  const { firstPeriod, periods, warehouse, retailers } = network;
  const curves = relaxed.shippingCurves();
  const levels = relaxed.buyingCurves().map((curve) => bestPosition(curve, TIE * costUnit));
  return {
    ...headerOf("distribution"),
    method,
    firstPeriod,
    warehouse: {
      site: warehouse.site,
      leadTime: warehouse.leadTime,
      orderUpTo: levels.map((level) => (level < 0 ? null : level)),
    },
    retailers: retailers.map(({ site, leadTime }, at) => ({
      site,
      leadTime,
      savings: curves[at]!.map((curve) => savingsOf(curve, TIE * costUnit)),
      returnPrices: [...prices.subarray(at * periods, (at + 1) * periods)],
    })),
  };
}

/** For a run that is stopped before its first pass: each site covers its mean demand, and a shortfall goes by backlog cost. */
export function meanCoverPolicy(network: Network, method: DistributionMethod): DistributionPolicy {
  const { firstPeriod, periods, warehouse, retailers } = network;
  const [shipped, bought] = [meanCover(network, 1), meanCover(network, warehouse.leadTime + 2)];
  const soonest = warehouse.leadTime + 1 + Math.min(...retailers.map(({ leadTime }) => leadTime));
  return {
    ...headerOf("distribution"),
    method,
    firstPeriod,
    warehouse: {
      site: warehouse.site,
      leadTime: warehouse.leadTime,
      orderUpTo: warehouse.unitCost.map((_, period) =>
        period + soonest < periods ? Math.round(sum(bought.map((own) => own[period]!))) : null,
      ),
    },
    retailers: retailers.map(({ site, leadTime, backlogCost }, at) => ({
      site,
      leadTime,
      savings: shipped[at]!.map((units, period) =>
        period + leadTime < periods ? new Array(Math.round(units) + 1).fill(backlogCost[period + leadTime]) : [],
      ),
      returnPrices: new Array(periods).fill(0),
    })),
  };
}
