import type { Run } from "@freightopt/foundation";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import { type Day, lastRoundOf } from "../day.js";
import { fromRound } from "../levels/believed-market.js";
import { atPriceLevels } from "../levels/curves-at-level.js";
import { hedgedPrices } from "../levels/hedged-prices.js";
import type { Market } from "../market.js";
import type { Posting } from "../posting.js";
import { spreadLeft, terminalCostOf } from "./group-model.js";
import { outlookOf, priceOf } from "./outlook.js";
import { priceGroup, type Stance } from "./price-group.js";

const UNGROUPED: Stance = { shift: 0, priceLevel: 1, varianceLost: 0 };

/** Prices a cluster's whole day for a desk that takes each group of postings down at its limit. Undefined if interrupted. */
export async function priceForLimits(day: Day, market: Market, run: Run): Promise<Posting | undefined> {
  const { alternateCost } = market.cluster;
  const { outlook, groups } = await outlookOf(day, market, run);
  const groupOf = new Int32Array(alternateCost.length).fill(-1);
  const limit = new Int32Array(groups.length);
  const stances: (readonly Stance[])[] = [];
  for (const [at, group] of groups.entries()) {
    const priced = priceGroup(outlook, group, run);
    if (run.interruption) return undefined;
    for (const load of group.loads) groupOf[load] = at;
    limit[at] = priced.limit;
    stances.push(priced.stances);
    await run.breathe();
  }

  const loads = market.postedLoads();
  const stanceOf = (load: number, round: number): Stance => stances[groupOf[load]!]?.[round - 1] ?? UNGROUPED;
  const costIn = (load: number, round: number): number => terminalCostOf(outlook, load, stanceOf(load, round).shift);
  const schedule = loads.map((): (number | null)[] => []);
  const lastRound = lastRoundOf({ loads });
  for (let round = 1; round <= lastRound; round++) {
    if (run.interruption) return undefined;
    const oracle =
      round === 1
        ? outlook.believed
        : oracleOfLoads(
            atPriceLevels(
              fromRound(loads, round, schedule),
              (load) => stanceOf(load, round).priceLevel,
              (load) => spreadLeft(outlook, load, stanceOf(load, round).varianceLost),
            ),
          );
    for (const [load, prices] of schedule.entries()) {
      const [offer] = oracle.offers(load, costIn(load, round));
      if (offer)
        prices.push(limit[groupOf[load]!] === 0 ? null : priceOf(offer, costIn(load, round), alternateCost[load]!));
    }
  }
  const isLeftOut = (load: number): boolean => groupOf[load] === -1 && costIn(load, 1) >= alternateCost[load]!;
  const hedged = day.isShocked && loads.some((_, load) => isLeftOut(load)) && hedgedPrices(market, day.levels, run);
  return {
    terminalCost: alternateCost.map((_, load) => costIn(load, 1)),
    schedule: hedged ? schedule.map((prices, load) => (isLeftOut(load) ? hedged[load]! : prices)) : schedule,
    limits: { groupOf, limit },
  };
}
