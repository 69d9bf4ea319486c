import type { Run } from "@freightopt/foundation";
import type { Bifurcation } from "./bifurcation.js";
import type { Day } from "./day.js";
import type { DayLevel } from "./levels/level-response.js";
import type { Market } from "./market.js";
import type { Sensitivity } from "./plan.js";
import { costWithoutTrucks, type OffersOf, oddsOfOffers } from "./sampling/odds.js";
import { totalCost } from "./sampling/outcome.js";
import type { Sampler } from "./sampling/sampler.js";
import type { Solution } from "./solve-day.js";

const PRICE_LEVELS = [0.8, 0.9, 1.1, 1.2];

/** Exact, since under load bifurcation a posted load that is not booked simply costs its alternate cost. */
function costOfSplit(market: Market, { posting, reservedCost }: Bifurcation, level: DayLevel): number {
  const [odds] = oddsOfOffers(market, posting, (load, _, cost) => market.offers(load, cost), [level]);
  return reservedCost + costWithoutTrucks(market.cluster, odds!);
}

/** The saving at each wrong price level for which there was time. */
export async function sensitivityOf(
  day: Day,
  solution: Solution,
  offersOf: OffersOf,
  days: number,
  sampler: Sampler,
  run: Run,
): Promise<Sensitivity[]> {
  const { markets, posted } = day;
  const results: Sensitivity[] = [];
  for (const priceLevel of PRICE_LEVELS) {
    if (!posted || run.interruption) break;
    const level = { priceLevel, probability: 1, movesAll: true };
    const trials = markets.map((market, cluster) => ({
      cluster,
      days,
      odds: oddsOfOffers(market, solution.postings[cluster]!, offersOf, [level]),
    }));
    const outcomes = await sampler.simulate(trials, "sensitivity", run);
    if (!outcomes.every((outcome) => outcome !== undefined)) break;
    const { mean, standardError } = totalCost(day, outcomes);
    const bifurcationCost = markets.reduce(
      (sum, market, at) => sum + costOfSplit(market, solution.bifurcations[at]!, level),
      0,
    );
    results.push({ priceLevel, bifurcationCost, saving: { mean: bifurcationCost - mean, standardError } });
  }
  return results;
}
