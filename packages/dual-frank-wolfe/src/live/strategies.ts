import type { Run } from "@freightopt/foundation";
import type { Day } from "../day.js";
import { terminalCostOf } from "../limits/group-model.js";
import { groupsWithoutTrucks } from "../limits/groups.js";
import { outlookOf, priceOf } from "../limits/outlook.js";
import type { Market } from "../market.js";
import { ladderFor, type Rung } from "./ladder.js";

/** Lanes without trucks get ladders too, unless they are small or there would be very many. */
const FREE_LADDERS = { fewestLoads: 3, most: 100 };

/** What to post for a load in one round, for as long as a booking saves more. */
export interface Quote {
  /** The same list for all loads of a group, whose bookings are counted together. */
  readonly rungs?: readonly Rung[];
  /** One for each rung, or else only one. */
  readonly prices: readonly (number | null)[];
}

/** How a desk that takes postings down chooses what to post. */
export interface Strategy {
  readonly learns: boolean;
  /** By the cluster's load, for the coming round. */
  quotes(day: Day, market: Market, run: Run): Promise<Quote[]>;
}

const asIfNoTrucks = (market: Market): Quote[] =>
  Array.from(market.cluster.alternateCost, (cost, load) => ({ prices: [market.offers(load, cost)[0]?.price ?? null] }));

export const LIVE: Strategy = {
  learns: true,
  async quotes(day, market, run) {
    const { outlook, groups } = await outlookOf(day, market, run);
    const rungsOf = new Map<number, Rung[]>();
    const fewest = Math.max(FREE_LADDERS.fewestLoads, outlook.openLoads / FREE_LADDERS.most);
    for (const group of [...groups, ...groupsWithoutTrucks(market, outlook.loadPrice, groups, fewest)]) {
      if (run.interruption) break;
      const rungs = ladderFor(outlook, group);
      for (const load of group.loads) rungsOf.set(load, rungs);
      await run.breathe();
    }
    return Array.from(market.cluster.alternateCost, (alternateCost, load) => {
      const rungs = rungsOf.get(load);
      const prices = (rungs ?? [{ shift: 0 }]).map(({ shift }) => {
        const terminalCost = terminalCostOf(outlook, load, shift);
        const [offer] = outlook.believed.offers(load, terminalCost);
        return offer ? priceOf(offer, terminalCost, alternateCost) : null;
      });
      return { rungs, prices };
    });
  },
};

/** Posts every load as if it had no truck. */
export const RULE_OF_THUMB: Strategy = { learns: false, quotes: async (_, market) => asIfNoTrucks(market) };
