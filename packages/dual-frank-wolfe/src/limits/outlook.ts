import type { Run } from "@freightopt/foundation";
import { laneKeys } from "@freightopt/foundation/internal";
import type { Offer } from "@freightopt/mdp-pricing";
import type { Day } from "../day.js";
import { believedMarket, wholeSpreads } from "../levels/believed-market.js";
import { hasTrucks, type Market } from "../market.js";
import { LEAST_BOOKING_CHANCE } from "../posting.js";
import { solveRelaxation } from "../shadow-prices/solve-relaxation.js";
import type { Outlook } from "./group-sample.js";
import { type Group, groupsOf } from "./groups.js";

/** The groups' own programs correct what is left of this gap. */
const PRECISION = { gap: 2e-3, maxIterations: 400 };

/** A cluster's shadow prices under what is believed of the levels, and its groups. */
export async function outlookOf(
  { problem, levels, clusters }: Day,
  market: Market,
  run: Run,
): Promise<{ outlook: Outlook; groups: Group[] }> {
  const spreads = wholeSpreads(market, levels);
  const believed = believedMarket(market, spreads);
  const { cluster } = market;
  const relaxation =
    hasTrucks(cluster) && (await solveRelaxation(believed.withExpectedTrucks(), { ...PRECISION, run }));
  const loadPrice = relaxation ? relaxation.loadPrice : cluster.alternateCost;
  const openLoads = clusters.reduce((sum, { members }) => sum + members.length, 0);
  return {
    outlook: { market, believed, spreads, levels, loadPrice, openLoads },
    groups: relaxation ? groupsOf(believed, relaxation, laneKeys(), problem.loads) : [],
  };
}

/** An offer's price, unless the load is meant for a truck and carriers would hardly ever book it. */
export const priceOf = (offer: Offer, terminalCost: number, alternateCost: number): number | null =>
  offer.bookingProbability < LEAST_BOOKING_CHANCE && terminalCost < alternateCost ? null : offer.price;
