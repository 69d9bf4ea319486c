import { InputError } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { meanOf } from "../model/random-quantity.js";
import { type Network, positionOf } from "./problem.js";

/** Points on the retailers' curves, and multiplications in one pass over the periods. */
export const MOST = { points: 2e6, work: 5e9 };

/** Names the largest demand, or a retailer's stock if that is more than all of its demand. */
export function refuseSize({ retailers, firstPeriod }: Network): never {
  const quantities = retailers.flatMap(({ demand, stock }, at) => {
    const demands = demand.map(({ length }, period) => ({
      place: `retailers[${at}].demand[${firstPeriod - 1 + period}]`,
      units: length,
    }));
    const isOverstocked = positionOf(stock) > sum(demands.map(({ units }) => units));
    return isOverstocked ? [{ place: stock.largest!.place, units: positionOf(stock) }] : demands;
  });
  throw new InputError(
    quantities.reduce((a, b) => (b.units > a.units ? b : a)).place,
    "is the largest of quantities that are too large to plan unit by unit; count them in cases or pallets, or plan fewer periods",
  );
}

/** By period, the sum of so many from then on. */
function runningSums(means: readonly number[], periods: number): number[] {
  const later = [...means, 0];
  for (let at = means.length - 1; at >= 0; at--) later[at]! += later[at + 1]!;
  return means.map((_, at) => later[at]! - (later[at + periods] ?? 0));
}

/** By retailer and period, the mean demand that an order must last for: until it arrives, and `more` periods from then. */
export const meanCover = ({ retailers }: Network, more: number): number[][] =>
  retailers.map(({ demand, leadTime }) => runningSums(demand.map(meanOf), leadTime + more));

/** Refuses at once what is too large even if no demand is above its mean. */
export function checkSize(network: Network): void {
  const { periods, warehouse, retailers } = network;
  const caps = meanCover(network, 1).map((own, at) => {
    const { stock, leadTime } = retailers[at]!;
    return Math.max(0, positionOf(stock), ...own.slice(0, Math.max(0, periods - leadTime)).map(Math.floor));
  });
  const covered = retailers.map(({ demand }) => runningSums(demand.map(meanOf), warehouse.leadTime + 1));
  const mostCovered = Math.max(...warehouse.holdingCost.map((_, at) => sum(covered.map((own) => own[at]!))));
  const work = (sum(caps) + Math.floor(mostCovered)) * sum(covered.map((own) => sum(own)));
  if (sum(caps) * periods > MOST.points || work > MOST.work) refuseSize(network);
}
