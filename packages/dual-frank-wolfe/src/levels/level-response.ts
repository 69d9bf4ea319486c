import type { Offer, PricingResponse } from "@freightopt/mdp-pricing";
import { emptyResponse, type Market } from "../market.js";
import type { MarketLevel } from "../problem.js";
import { pointsToAverage } from "./curves-at-level.js";
import { drawDeviation } from "./lanes.js";
import { normalPoints } from "./normal-points.js";

/** A level of the market, as a multiple of its typical one. */
export interface DayLevel extends MarketLevel {
  /** Whether it moves every lane in full, whatever the lane's `marketWeight`. */
  readonly movesAll?: boolean;
}

/**
 * What a copy is paid if the board does not leave it. Entries `first[load]` up to `first[load + 1]` are tried in turn:
 * each is paid with its `chance`, given that none before it was. A copy that passes them all was cancelled.
 */
export interface Payments {
  readonly first: Int32Array;
  readonly price: Float32Array;
  readonly chance: Float32Array;
}

export interface LevelResponse extends PricingResponse {
  readonly payments?: Payments;
}

/** The median of what a load's carriers ask when the market is at `level`, as a multiple of the typical. */
export const medianLevel = ({ cluster }: Market, load: number, { priceLevel, movesAll }: DayLevel): number =>
  cluster.lanes && !movesAll ? priceLevel ** cluster.lanes.marketWeight[load]! : priceLevel;

/** By load, what carriers ask on the day that `name` names. */
export function drawLevels(market: Market, level: DayLevel, name: Parameters<typeof drawDeviation>[1]): Float64Array {
  const { lanes, alternateCost } = market.cluster;
  const drawn = new Map<number, number>();
  return alternateCost.map((_, load) => {
    if (!lanes?.spread[load]) return medianLevel(market, load, level);
    const lane = lanes.lane[load]!;
    if (!drawn.has(lane)) drawn.set(lane, Math.exp(lanes.spread[load]! * drawDeviation(lane, name)));
    return medianLevel(market, load, level) * drawn.get(lane)!;
  });
}

/** Adds `weight` times the outcome of a load's offers at one level to its entry of `response`. */
export function addOutcome(
  market: Market,
  load: number,
  offers: readonly Offer[],
  priceLevel: number,
  weight: number,
  response: PricingResponse,
  paidChances?: number[],
): void {
  let [unbooked, spend] = [weight * market.goesAhead(load), 0];
  for (let at = 0; at < offers.length; at++) {
    const { price, bookingProbability } = offers[at]!;
    if (price === null) continue;
    const chance = priceLevel === 1 ? bookingProbability : market.chanceAt(load, at + 1, price / priceLevel);
    spend += unbooked * chance * price;
    paidChances?.push(unbooked * chance);
    unbooked *= 1 - chance;
  }
  response.unbookedProbability[load]! += unbooked;
  response.expectedSpend[load]! += spend;
}

/**
 * How the board answers each load's offers at each of some levels of the market, on average over its lane's own level.
 * Payments can be kept only where lanes have none.
 */
export function respondByLevel(
  market: Market,
  offersOf: (load: number) => readonly Offer[],
  levels: readonly DayLevel[],
  keepsPayments = false,
): LevelResponse[] {
  const { copies, lanes } = market.cluster;
  const responses = levels.map(() => emptyResponse(copies.length));
  const first = new Int32Array(keepsPayments ? copies.length + 1 : 0);
  const prices: number[] = [];
  const chances = levels.map((): number[] => []);
  for (let load = 0; load < copies.length; load++) {
    const offers = offersOf(load);
    const spread = lanes?.spread[load] ?? 0;
    const points = normalPoints(spread > 0 ? pointsToAverage(market.postedLoad(load), spread) : 1);
    const medians = levels.map((level) => medianLevel(market, load, level));
    for (const { deviations, probability } of points) {
      const own = Math.exp(spread * deviations);
      for (let level = 0; level < levels.length; level++) {
        const masses = keepsPayments ? chances[level] : undefined;
        addOutcome(market, load, offers, own * medians[level]!, probability, responses[level]!, masses);
      }
    }
    if (!keepsPayments) continue;
    for (const { price } of offers) if (price !== null) prices.push(price);
    first[load + 1] = prices.length;
    for (const masses of chances) {
      for (let at = masses.length - 1, rest = 1 - market.goesAhead(load); at >= first[load]!; at--) {
        rest += masses[at]!;
        masses[at] = rest > 0 ? masses[at]! / rest : 1;
      }
    }
  }
  if (!keepsPayments) return responses;
  const price = Float32Array.from(prices);
  return responses.map((response, level) => ({
    ...response,
    payments: { first, price, chance: Float32Array.from(chances[level]!) },
  }));
}

/** By load, the mean over all levels of its spot spend, and its alternate cost where the board leaves it. */
export function costOfOffers(
  market: Market,
  offersOf: (load: number) => readonly Offer[],
  levels: readonly DayLevel[],
): Float64Array {
  const costs = respondByLevel(market, offersOf, levels).map((response) => market.costWithoutContracts(response));
  return market.cluster.alternateCost.map((_, load) =>
    levels.reduce((sum, { probability }, at) => sum + probability * costs[at]![load]!, 0),
  );
}
