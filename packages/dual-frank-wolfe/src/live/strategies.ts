import type { Run } from "@freightopt/foundation";
import type { Day } from "../day.js";
import { believedMarket, wholeSpreads } from "../levels/believed-market.js";
import { priceForLimits } from "../limits/price-for-limits.js";
import { hasTrucks, type Market } from "../market.js";

/** How a desk that takes postings down chooses what to post. */
export interface Strategy {
  readonly learns: boolean;
  /** By the cluster's load, the price for the coming round. */
  prices(day: Day, market: Market, run: Run): Promise<(number | null)[]>;
}

const asIfNoTrucks = (market: Market): (number | null)[] =>
  Array.from(market.cluster.alternateCost, (cost, load) => market.offers(load, cost)[0]?.price ?? null);

export const LIVE: Strategy = {
  learns: true,
  async prices(day, market, run) {
    if (!hasTrucks(market.cluster)) return asIfNoTrucks(believedMarket(market, wholeSpreads(market, day.levels)));
    const { schedule } = await priceForLimits(day, market, "coming", run);
    return schedule.map(([price]) => price ?? null);
  },
};

/** Posts every load as if it had no truck. */
export const RULE_OF_THUMB: Strategy = { learns: false, prices: async (_, market) => asIfNoTrucks(market) };
