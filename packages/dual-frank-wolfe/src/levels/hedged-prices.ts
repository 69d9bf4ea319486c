import type { Run } from "@freightopt/foundation";
import { chanceInRound, roundCount } from "@freightopt/mdp-pricing";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import { lastRoundOf } from "../day.js";
import type { Market } from "../market.js";
import type { Schedule } from "../posting.js";
import type { MarketLevel } from "../problem.js";
import { fromRound, wholeSpreads } from "./believed-market.js";
import { atPriceLevels } from "./curves-at-level.js";
import { costOfOffers } from "./level-response.js";
import { momentsOf, normalPoints } from "./normal-points.js";

const LEVEL_POINTS = 21;

/**
 * Prices for loads that no truck will take, when their level is in doubt and nobody will re-price them. A load that is
 * still open is more likely to be on a dear lane, so each round is priced for what the silence before it implies. The
 * prices start lower and climb further than a known level would ask for. A load keeps the curve's own if those cost less.
 * Undefined if the run is interrupted.
 */
export function hedgedPrices(market: Market, levels: readonly MarketLevel[], run: Run): Schedule | undefined {
  const { alternateCost } = market.cluster;
  const loads = market.postedLoads();
  const spreads = wholeSpreads(market, levels);
  const points = normalPoints(LEVEL_POINTS);
  const weights = loads.map(() => points.map(({ probability }) => probability));
  const hedged = loads.map((): (number | null)[] => []);
  const rounds = lastRoundOf({ loads });
  for (let round = 1; round <= rounds; round++) {
    if (run.interruption) return undefined;
    const moments = weights.map((own) => momentsOf(points, own));
    const believed = atPriceLevels(
      fromRound(loads, round, hedged),
      (load) => Math.exp(spreads[load]! * moments[load]!.mean),
      (load) => spreads[load]! * moments[load]!.deviation,
    );
    const oracle = oracleOfLoads(believed);
    for (const [load, posted] of loads.entries()) {
      if (round > roundCount(posted)) continue;
      const { price } = oracle.offers(load, alternateCost[load]!)[0]!;
      hedged[load]!.push(price);
      for (const [at, { deviations }] of price === null ? [] : points.entries())
        weights[load]![at]! *= 1 - chanceInRound(posted, round, price! / Math.exp(spreads[load]! * deviations));
    }
  }
  const plain = loads.map((_, load) => market.offers(load, alternateCost[load]!));
  const plainCost = costOfOffers(market, (load) => plain[load]!, levels);
  const hedgedCost = costOfOffers(market, (load) => market.offersAt(load, hedged[load]!), levels);
  return hedged.map((prices, load) =>
    hedgedCost[load]! < plainCost[load]! ? prices : plain[load]!.map(({ price }) => price),
  );
}
