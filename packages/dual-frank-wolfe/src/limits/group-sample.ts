import { groupBy, sum } from "@freightopt/foundation/internal";
import { chanceInRound, type PostedLoad, roundCount } from "@freightopt/mdp-pricing";
import { spreadOf } from "../levels/market-shock.js";
import type { Market } from "../market.js";
import type { MarketLevel } from "../problem.js";
import { affordable } from "../sampling/workload.js";
import type { Terms } from "./count-program.js";
import type { Group } from "./groups.js";

/** The loads that stand for their groups, over a whole day, and the limits for one group. */
const SAMPLED_LOADS = { inAll: 1500, fewest: 4, most: 12 };

/** What is known of a cluster when its groups are priced. The lists are by load. */
export interface Outlook {
  /** With the curves at their typical level. */
  readonly market: Market;
  /** The same with the curves flattened by `spreads`. */
  readonly believed: Market;
  readonly spreads: Float64Array;
  readonly levels: readonly MarketLevel[];
  readonly loadPrice: Float64Array;
  /** Over all the day's clusters, which share one allowance of work. */
  readonly openLoads: number;
}

/** A load that stands for some of its group. */
export interface SampledLoad {
  readonly load: number;
  readonly posted: PostedLoad;
  /** By round, how many open loads it stands for under the relaxation's prices. */
  readonly weights: readonly number[];
  /** By how much booking it saves more than booking the group's average load. */
  readonly extraSaving: number;
}

/** Some loads, evenly spread from those that the board takes most readily to those that it leaves. */
export function sampleOf({ market, believed, loadPrice, openLoads }: Outlook, group: Group): SampledLoad[] {
  const { inAll, fewest, most } = SAMPLED_LOADS;
  const size = affordable(inAll * group.savings.length, openLoads, fewest, most);
  const { copies } = market.cluster;
  const counts = new Map(group.loads.length <= size ? group.loads.map((load) => [load, copies[load]!]) : []);
  if (counts.size === 0) {
    const loads = Int32Array.from(group.loads);
    const costs = Float64Array.from(loads, (load) => loadPrice[load]!);
    const left = believed.respondFor(loads, costs).unbookedProbability;
    const ranked = [...loads.keys()]
      .sort((a, b) => left[a]! - left[b]!)
      .flatMap((at) => Array<number>(copies[loads[at]!]!).fill(loads[at]!));
    for (let stratum = 0; stratum < size; stratum++) {
      const load = ranked[Math.floor(((stratum + 0.5) * ranked.length) / size)]!;
      counts.set(load, (counts.get(load) ?? 0) + ranked.length / size);
    }
  }
  const rounds = group.loads.reduce((most, load) => Math.max(most, roundCount(market.postedLoad(load))), 0);
  return [...counts].map(([load, count]) => {
    const offers = believed.offers(load, loadPrice[load]!);
    const weights = [count];
    for (let round = 1; round < rounds; round++)
      weights.push(weights.at(-1)! * Math.max(1e-3, 1 - (offers[round - 1]?.bookingProbability ?? 0)));
    return { load, posted: market.postedLoad(load), weights, extraSaving: loadPrice[load]! - group.worth };
  });
}

/** The spread of the level that a group's loads share on average. With many lanes that is little but the market's. */
export function sharedSpread({ market, levels }: Outlook, { loads, savings }: Group): number {
  const { lanes, copies } = market.cluster;
  if (!lanes) return spreadOf(levels);
  const meanOf = (some: readonly number[], figure: Float64Array): number =>
    sum(some.map((load) => copies[load]! * figure[load]!)) / savings.length;
  const byLane = [...groupBy(loads, (load) => lanes.lane[load]!).values()];
  const laneVariance = sum(byLane.map((some) => meanOf(some, lanes.spread) ** 2));
  return Math.sqrt(laneVariance + (meanOf(loads, lanes.marketWeight) * spreadOf(levels)) ** 2);
}

/** A round's terms when the sample is posted at `prices` and its carriers follow `curves`. Rounds count from 1. */
export function termsOf(
  sample: readonly SampledLoad[],
  round: number,
  prices: readonly (number | null)[],
  curves: readonly PostedLoad[],
): Terms {
  let [open, booked, paid] = [0, 0, 0];
  for (let at = 0; at < sample.length; at++) {
    const { weights, extraSaving } = sample[at]!;
    const [weight, price] = [weights[round - 1]!, prices[at] ?? null];
    open += weight;
    if (price === null) continue;
    const bookings = weight * chanceInRound(curves[at]!, round, price);
    booked += bookings;
    paid += bookings * (price - extraSaving);
  }
  return booked > 1e-9 * open ? { chance: booked / open, price: paid / booked } : { chance: 0, price: Infinity };
}
