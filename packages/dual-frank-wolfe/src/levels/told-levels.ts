import { sum } from "@freightopt/foundation/internal";
import type { PricingOracle } from "@freightopt/mdp-pricing";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import type { Day } from "../day.js";
import { emptyResponse, type Market, marketOn } from "../market.js";
import { atPriceLevels } from "./curves-at-level.js";
import { medianLevel } from "./level-response.js";
import { isLevelList, spreadOf } from "./market-shock.js";
import { normalPoints } from "./normal-points.js";

const POINTS_TOLD = 13;
const POINTS_AVERAGED = 9;
/** The shares of days below each level that a hurried bound keeps. */
const HURRIED_CUTS = [0, 0.05, 0.55];

/** A cluster's board as a desk sees it that is told a level in the morning. */
export interface ToldLevel {
  readonly probability: number;
  /** About what carriers ask, as a multiple of the typical. */
  readonly priceLevel: number;
  /** `isHurried` gives a board that is quicker to work out, and no dearer. */
  market(isHurried: boolean): Market;
}

/**
 * Three levels in place of many, which come cheapest first. Each stands for some dearer ones too. Cheaper carriers
 * cannot raise the best policy's cost, so a bound at these levels still holds.
 */
export function fewerLevels<Level extends { readonly probability: number }>(levels: readonly Level[]): Level[] {
  const total = sum(levels.map(({ probability }) => probability));
  const fewer: Level[] = [];
  let below = 0;
  for (const level of levels) {
    const joined = below < total * (HURRIED_CUTS[fewer.length] ?? Infinity) ? fewer.pop() : undefined;
    fewer.push(joined ? { ...joined, probability: joined.probability + level.probability } : level);
    below += level.probability;
  }
  return fewer;
}

/** Each load gets the best prices for its lane's true level, and answers with the mean over that level. */
function averagedOverLanes(market: Market, medianOf: (load: number) => number, isHurried: boolean): Market {
  const loads = market.postedLoads();
  const { spread } = market.cluster.lanes!;
  const points = normalPoints(POINTS_AVERAGED);
  const told = (isHurried ? fewerLevels(points) : points).map(({ deviations, probability }) => ({
    probability,
    oracle: oracleOfLoads(atPriceLevels(loads, (load) => medianOf(load) * Math.exp(spread[load]! * deviations))),
  }));
  const whole = emptyResponse(loads.length);
  const oracle: PricingOracle = {
    offers: told[told.length >> 1]!.oracle.offers,
    respond(asked, terminalCost, { unbookedProbability, expectedSpend }) {
      const part = asked.length === loads.length ? whole : emptyResponse(asked.length);
      unbookedProbability.fill(0);
      expectedSpend.fill(0);
      for (const { oracle: own, probability } of told) {
        own.respond(asked, terminalCost, part);
        for (let at = 0; at < asked.length; at++) {
          unbookedProbability[at]! += probability * part.unbookedProbability[at]!;
          expectedSpend[at]! += probability * part.expectedSpend[at]!;
        }
      }
    },
  };
  return marketOn(market.cluster, loads, oracle);
}

/**
 * The levels to bound a cluster at: the market's, and the lane's as well if it has only one. Several lanes have too
 * many levels together, so there the trucks need only suffice on average over them, which gives a lower bound still.
 */
export function toldLevels({ levels, problem }: Day, market: Market): ToldLevel[] {
  const { cluster } = market;
  const { lanes } = cluster;
  const scaled = (levelOf: (load: number) => number): Market =>
    marketOn(cluster, atPriceLevels(market.postedLoads(), levelOf));
  if (!lanes?.spread.some((spread) => spread > 0)) {
    return levels.map((level) => ({
      ...level,
      market: () => (level.priceLevel === 1 ? market : scaled((load) => medianLevel(market, load, level))),
    }));
  }
  if (lanes.lane.some((lane) => lane !== lanes.lane[0])) {
    return levels.map((level) => ({
      ...level,
      market: (isHurried) => averagedOverLanes(market, (load) => medianLevel(market, load, level), isHurried),
    }));
  }
  const isListed = isLevelList(problem.marketShock ?? 0);
  const spread = Math.hypot(lanes.spread[0]!, isListed ? 0 : lanes.marketWeight[0]! * spreadOf(levels));
  return (isListed ? levels : [{ priceLevel: 1, probability: 1 }])
    .flatMap((level) =>
      normalPoints(POINTS_TOLD).map(({ deviations, probability }) => {
        const priceLevel = medianLevel(market, 0, level) * Math.exp(spread * deviations);
        return { priceLevel, probability: level.probability * probability, market: () => scaled(() => priceLevel) };
      }),
    )
    .sort((a, b) => a.priceLevel - b.priceLevel);
}
