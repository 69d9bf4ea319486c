/**
 * The problem in echelon positions (Kunnumkal and Topaloglu 2010, §2), with lead times.
 *
 * A retailer's position is its net stock and all that is on its way to it. The warehouse's is the sum of those, its own stock
 * and its open orders. The expected cost is then a constant and a sum of terms that each hold one position after one period's
 * orders: a curve for a retailer, a line for the warehouse. An order is charged for the period in which it arrives.
 */

import type { Run } from "@freightopt/foundation";
import { mean, sum } from "@freightopt/foundation/internal";
import { Pace } from "../model/pace.js";
import { type Chances, meanOf } from "../model/random-quantity.js";
import { type Curve, convolve, tilted, valueAt } from "./curve.js";
import { type Network, positionOf, type Site, type Store } from "./problem.js";
import { MOST, refuseSize } from "./size.js";

/** Holding and backlog cost together in the paper's base case, for which its tolerances and steps are given. */
const PAPER_COSTS = 20;

interface RetailerEchelon {
  readonly position: number;
  /** No demand can take it below this. */
  readonly floor: number;
  readonly demand: readonly Chances[];
  readonly meanDemand: readonly number[];
  /** By period. Some optimal policy stays within their cap. */
  readonly curves: readonly Curve[];
}

export interface Echelons {
  readonly network: Network;
  readonly retailers: readonly RetailerEchelon[];
  readonly pace: Pace;
  /** The warehouse's. Some optimal policy stays within the cap, or starts so far above it that no demand can matter. */
  readonly position: number;
  readonly cap: number;
  /** By period, the cost of a unit of the warehouse's position. */
  readonly slopes: readonly number[];
  /** By period, over all retailers. */
  readonly demand: readonly Chances[];
  /** By period, of the warehouse's lead time that follows it. */
  readonly leadDemand: readonly Chances[];
  /**
   * For each period that no purchase can reach: the most that the retailers' positions could add up to without any demand, and
   * the demand before it.
   */
  readonly opening: readonly { readonly supply: number; readonly demand: Chances }[];
  readonly constant: number;
  /** 1 for costs of the paper's size. */
  readonly costUnit: number;
}

type Total = (demands: readonly Chances[]) => Chances;

/** Sums demands until the work is too much. */
function budgetedTotal(network: Network, pace: Pace): Total {
  let work = 0;
  return (demands) =>
    demands.reduce(
      (total, next) => {
        work += total.length * next.length;
        return work > MOST.work ? refuseSize(network) : convolve(total, next, pace);
      },
      [1],
    );
}

/** The unit costs as a price on each period's position, and what they add besides. */
function pricedPositions(unitCost: readonly number[], position: number, meanDemand: readonly number[]) {
  return {
    slopes: unitCost.map((cost, period) => cost - (unitCost[period + 1] ?? 0)),
    constant: sum(unitCost.map((cost, period) => cost * (period > 0 ? meanDemand[period - 1]! : -position))),
  };
}

/**
 * The most demand that an order could have to cover. A unit beyond it lies idle until a period in which ordering it, with the
 * holding saved, costs no more. `slopes` are the costs of an idle unit, and `covered` the demands to each order's arrival.
 */
function mostNeeded(slopes: readonly number[], covered: readonly Chances[], demand: readonly Chances[], lead: number) {
  let most = 0;
  for (const [period, { length }] of covered.entries()) {
    let [needed, idleCost] = [length - 1, slopes[period]!];
    for (let later = period + 1; idleCost < 0 && later + lead < demand.length; later++) {
      needed += demand[later + lead]!.length - 1;
      idleCost += slopes[later]!;
    }
    most = Math.max(most, needed);
  }
  return most;
}

/** A period's holding and backlog, less the holding that the warehouse's echelon pays on the same stock. */
function periodCurve(store: Store, warehouse: Site, period: number, demand: Chances, cap: number): Curve {
  const [central, backlog] = [warehouse.holdingCost[period]!, store.backlogCost[period]!];
  const curve = new Float64Array(cap + 2);
  curve[0] = (backlog + central) * (meanOf(demand) + 1);
  for (let position = 0, chanceLeft = 0; position <= cap; chanceLeft += demand[position++] ?? 0)
    curve[position + 1] = curve[position]! + (store.holdingCost[period]! + backlog) * chanceLeft - backlog - central;
  return curve;
}

function retailerEchelon(store: Store, network: Network, total: Total): RetailerEchelon & { constant: number } {
  const { periods, warehouse } = network;
  const { leadTime, demand, stock } = store;
  const [position, meanDemand] = [positionOf(stock), demand.map(meanOf)];
  const covered = demand.slice(leadTime).map((_, period) => total(demand.slice(period, period + leadTime + 1)));
  // Nobody sends what would arrive too late. Were it priced, the relaxation would earn that price by sending stock back.
  const unitCost = store.unitCost.map((cost, period) => (period < covered.length ? cost : 0));
  let { slopes, constant } = pricedPositions(unitCost, position, meanDemand);
  const idle = covered.map(
    (_, at) => slopes[at]! + (store.holdingCost[at + leadTime]! - warehouse.holdingCost[at + leadTime]!),
  );
  const cap = Math.max(position, mostNeeded(idle, covered, demand, leadTime));
  if (cap * periods > MOST.points) refuseSize(network);
  for (let period = 0; period < Math.min(leadTime, periods); period++) {
    const curve = periodCurve(store, warehouse, period, total(demand.slice(0, period + 1)), cap);
    constant += valueAt(curve, positionOf(stock, period + 1));
  }
  const curves = slopes.map((slope, period) =>
    period < covered.length
      ? tilted(periodCurve(store, warehouse, period + leadTime, covered[period]!, cap), slope)
      : new Float64Array(cap + 2),
  );
  const floor = Math.min(0, position) - sum(demand.map(({ length }) => length));
  return { position, floor, demand, meanDemand, curves, constant };
}

export async function echelonsOf(network: Network, run: Run): Promise<Echelons> {
  const { periods, warehouse } = network;
  const { leadTime, holdingCost, stock } = warehouse;
  const pace = new Pace(run, "working through the periods");
  const total = budgetedTotal(network, pace);
  const retailers: ReturnType<typeof retailerEchelon>[] = [];
  let retailCap = 0;
  for (const store of network.retailers) {
    retailers.push(retailerEchelon(store, network, total));
    retailCap += retailers.at(-1)!.curves[0]!.length - 2;
    if (retailCap * periods > MOST.points) refuseSize(network);
    await run.breathe();
  }
  const demand = holdingCost.map((_, period) => total(retailers.map((own) => own.demand[period]!)));
  const meanDemand = holdingCost.map((_, period) => sum(retailers.map((own) => own.meanDemand[period]!)));
  const leadDemand = demand.map((_, period) => total(demand.slice(period + 1, period + 1 + leadTime)));
  const downstream = sum(retailers.map((own) => own.position));
  const position = downstream + positionOf(stock);
  const priced = pricedPositions(warehouse.unitCost, position, meanDemand);
  const slopes = priced.slopes.map((slope, period) => slope + (holdingCost[period + leadTime] ?? 0));
  const holding = holdingCost.map((cost, period) => {
    const known = period < leadTime ? downstream + positionOf(stock, period + 1) : 0;
    return cost * (known - sum(meanDemand.slice(Math.max(0, period - leadTime), period + 1)));
  });
  const covered = demand.map((own, period) => total([own, leadDemand[period]!]));
  const mostBought = retailCap + mostNeeded(slopes, covered, demand, leadTime);
  // From this position nothing is ever bought or rationed, so each further unit only adds its slopes.
  const plenty = mostBought + sum(demand.map(({ length }) => length));
  const cap = Math.max(mostBought, Math.min(position, plenty));
  if (cap * sum(covered.map(({ length }) => length)) > MOST.work || cap * periods > 10 * MOST.points)
    refuseSize(network);
  const costs = network.retailers.map((own) => mean(own.holdingCost) + mean(own.backlogCost));
  return {
    network,
    pace,
    retailers,
    position,
    cap,
    slopes,
    demand,
    leadDemand,
    opening: demand.slice(0, leadTime + 1).map((_, period) => ({
      supply: downstream + positionOf(stock, period),
      demand: total(demand.slice(0, period)),
    })),
    constant: priced.constant + sum(holding) + sum(retailers.map((own) => own.constant)),
    costUnit: mean(costs) / PAPER_COSTS || 1,
  };
}
