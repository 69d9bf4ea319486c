import { drawCount, type RandomStream } from "@freightopt/foundation";
import type { Pace } from "../model/pace.js";
import { echelonPositions, ordersOf } from "./decide.js";
import type { DemandPath } from "./planning-lp.js";
import type { DistributionPolicy } from "./policy.js";
import { type Network, positionOf } from "./problem.js";

const STEPS_PER_SITE = 50;

export const drawPath = ({ retailers }: Network, random: RandomStream): DemandPath =>
  retailers.map(({ demand }) => demand.map((chances) => drawCount(chances, random)));

/** What a policy pays on one path, counted on physical stock. Its retailers are in the network's order. */
export function costAlong(network: Network, policy: DistributionPolicy, path: DemandPath, pace?: Pace): number {
  const { warehouse, retailers, firstPeriod, periods } = network;
  const sites = [warehouse, ...retailers];
  const net = sites.map(({ stock }) => stock.net);
  const positions = sites.map(({ stock }) => positionOf(stock));
  const arrivals = sites.map(({ stock }) => [...stock.due]);
  let cost = 0;
  for (let period = 0; period < periods; period++) {
    const { quantities, shortfall } = ordersOf(policy, firstPeriod + period, echelonPositions(positions), net[0]!);
    pace?.spend(sites.length * (STEPS_PER_SITE + 3 * shortfall));
    for (const [at, { unitCost, leadTime }] of sites.entries()) {
      const [quantity, due] = [quantities[at]!, arrivals[at]!];
      cost += unitCost[period]! * quantity;
      due[period + leadTime] = (due[period + leadTime] ?? 0) + quantity;
      positions[at]! += quantity;
      net[at]! += due[period]!;
    }
    for (const [retailer, { holdingCost, backlogCost }] of retailers.entries()) {
      const [at, demand] = [retailer + 1, path[retailer]![period]!];
      net[0]! -= quantities[at]!;
      positions[0]! -= quantities[at]!;
      net[at]! -= demand;
      positions[at]! -= demand;
      cost += net[at]! * (net[at]! > 0 ? holdingCost[period]! : -backlogCost[period]!);
      cost += warehouse.holdingCost[period]! * (positions[at]! - net[at]!);
    }
    cost += warehouse.holdingCost[period]! * net[0]!;
  }
  return cost;
}
