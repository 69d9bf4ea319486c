import { type Run, sumEstimates } from "@freightopt/foundation";
import { chanceInRound } from "@freightopt/mdp-pricing";
import type { Bifurcation } from "./bifurcation.js";
import type { Day } from "./day.js";
import type { Market } from "./market.js";
import type { Sensitivity } from "./plan.js";
import { type OffersOf, oddsOfOffers } from "./sampling/odds.js";
import type { Sampler } from "./sampling/sampler.js";
import type { Solution } from "./solve-day.js";

const PRICE_LEVELS = [0.8, 0.9, 1.1, 1.2];

/** Exact, since under load bifurcation a posted load that is not booked simply costs its alternate cost. */
function costOfSplit(market: Market, { posting, trucksUsed }: Bifurcation, offersOf: OffersOf): number {
  const { alternateCost, fleets } = market.cluster;
  const { expectedSpend, batches } = oddsOfOffers(market, posting, offersOf);
  const { copies, unbookedProbability } = batches[0]!;
  const rates = fleets.reduce((sum, { rate }, fleet) => sum + rate * trucksUsed[fleet]!, 0);
  return alternateCost.reduce(
    (sum, cost, load) => sum + copies[load]! * unbookedProbability[load]! * cost,
    expectedSpend + rates,
  );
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
  const { markets, posted, oracle } = day;
  const results: Sensitivity[] = [];
  for (const priceLevel of PRICE_LEVELS) {
    if (!posted || run.interruption) break;
    const atLevel =
      (planned: OffersOf): OffersOf =>
      (position, terminalCost) =>
        planned(position, terminalCost).map((offer, at) => ({
          ...offer,
          bookingProbability:
            offer.price === null ? 0 : chanceInRound(posted[position]!, at + 1, offer.price / priceLevel),
        }));
    const trials = markets.map((market, cluster) => ({
      cluster,
      days,
      odds: oddsOfOffers(market, solution.postings[cluster]!, atLevel(offersOf)),
    }));
    const outcomes = await sampler.simulate(trials, "sensitivity", run);
    if (!outcomes.every((outcome) => outcome !== undefined)) break;
    const { mean, standardError } = sumEstimates(outcomes.map(({ cost }) => cost));
    const split = atLevel((position, terminalCost) => oracle.offers(position, terminalCost));
    const bifurcationCost = markets.reduce(
      (sum, market, at) => sum + costOfSplit(market, solution.bifurcations[at]!, split),
      0,
    );
    results.push({ priceLevel, bifurcationCost, saving: { mean: bifurcationCost - mean, standardError } });
  }
  return results;
}
