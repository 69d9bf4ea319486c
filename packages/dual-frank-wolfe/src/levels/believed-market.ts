import { laterRounds, type PostedLoad } from "@freightopt/mdp-pricing";
import { type Market, marketOn } from "../market.js";
import type { Schedule } from "../posting.js";
import type { MarketLevel } from "../problem.js";
import { atPriceLevels } from "./curves-at-level.js";
import { spreadOf } from "./market-shock.js";

/** By load, the standard deviation of the logarithm of all that its carriers may ask. */
export function wholeSpreads({ cluster }: Market, levels: readonly MarketLevel[]): Float64Array {
  const { lanes, alternateCost } = cluster;
  const marketSpread = spreadOf(levels);
  return alternateCost.map((_, load) =>
    lanes ? Math.hypot(lanes.spread[load]!, lanes.marketWeight[load]! * marketSpread) : marketSpread,
  );
}

/** The board with each curve flattened by the doubt about its level. */
export function believedMarket(market: Market, spreads: Float64Array): Market {
  if (spreads.every((spread) => spread === 0)) return market;
  const flattened = atPriceLevels(
    market.postedLoads(),
    () => 1,
    (load) => spreads[load]!,
  );
  return marketOn(market.cluster, flattened);
}

/** The loads from `round` on, given the prices of the rounds before it. */
export const fromRound = (loads: readonly PostedLoad[], round: number, earlier: Schedule): readonly PostedLoad[] =>
  round === 1
    ? loads
    : loads.map((load, at) => laterRounds(load, round, earlier[at]!.findLast((price) => price !== null) ?? undefined));
