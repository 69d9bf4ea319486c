import { type Cluster, carriesSingleLoads } from "@freightopt/contract-assignment/internal";
import { groupBy, sum } from "@freightopt/foundation/internal";
import { normalPoints } from "../levels/normal-points.js";
import { leadersOf, type Market } from "../market.js";
import type { DeskLoad } from "../problem.js";
import type { Relaxation } from "../shadow-prices/relaxation.js";

/** Loads that stand in for each other, so that what matters most is how many of them are booked. */
export interface Group {
  readonly loads: readonly number[];
  /** Their mean shadow price. */
  readonly worth: number;
  /** By the bookings before it, what one more booking saves when the trucks are assigned. It never rises. */
  readonly savings: Float64Array;
}

/** Trucks' places at one price. */
interface Tier {
  readonly places: number;
  readonly rate: number;
}

/** A shadow price this near its alternate cost, or a truck's this near 0, counts as being there. */
const NEAR = 0.01;
/** A lane with fewer loads shares a group with others that the same contracts can take. */
const FEWEST_OF_LANE = 6;
const NOISE_POINTS = 21;

/**
 * The savings of a group that has `tiers` to itself, cheapest first. Once they are full, the loads that gain least from
 * a truck go to the alternate channel. Rejections and cancellations blur the point at which they fill.
 */
function groupOn(
  market: Market,
  loads: readonly number[],
  loadPrice: Float64Array,
  tiers: readonly Tier[],
  placesVariance: number,
): Group {
  const { copies, alternateCost } = market.cluster;
  const each = loads.flatMap((load) => Array<number>(copies[load]!).fill(load));
  const meanOf = (figure: (load: number) => number): number => sum(each.map(figure)) / each.length;
  const worth = meanOf((load) => loadPrice[load]!);
  const goesAhead = meanOf((load) => market.goesAhead(load));
  const leftOver = Float64Array.from(each, (load) => worth + alternateCost[load]! - loadPrice[load]!).sort();
  const places = sum(tiers.map((tier) => tier.places));
  const costOfPlace = (place: number): number => {
    const rank = Math.max(0, place - places - 0.5) / Math.max(1, place);
    const unplaced = leftOver[Math.min(each.length - 1, Math.floor(rank * each.length))]!;
    let [cost, placed, filled] = [0, 0, 0];
    for (const tier of tiers) {
      filled += tier.places;
      const share = filled > 0 ? Math.max(0, Math.min(1, filled - place + 1)) : 0;
      cost += (share - placed) * Math.min(tier.rate, unplaced);
      placed = share;
    }
    return cost + (1 - placed) * unplaced;
  };
  let least = Infinity;
  const savings = Float64Array.from(each, (_, booked) => {
    const others = each.length - booked - 1;
    const noise = Math.sqrt(placesVariance + others * goesAhead * (1 - goesAhead));
    let saving = 0;
    for (const { deviations, probability } of normalPoints(noise > 0 ? NOISE_POINTS : 1))
      saving += probability * costOfPlace(1 + others * goesAhead + noise * deviations);
    least = Math.min(least, saving);
    return least;
  });
  return { loads, worth, savings };
}

/** On a lane the trucks themselves are the places. A load that is too cheap to get one is left out. */
function laneGroup(market: Market, { loadPrice }: Relaxation): Group {
  const { fleets, alternateCost } = market.cluster;
  const common = loadPrice.reduce((most, price) => Math.max(most, price), 0);
  const loads = [...alternateCost.keys()].filter((load) => alternateCost[load]! >= common * (1 - NEAR));
  const tiers = fleets.map(({ count, rate, rejectionProbability }) => ({
    places: count * (1 - rejectionProbability),
    rate,
  }));
  const variance = sum(fleets.map(({ rejectionProbability }, fleet) => tiers[fleet]!.places * rejectionProbability));
  return groupOn(market, loads, loadPrice, tiers, variance);
}

/** By load, the pools with trucks that can take it. */
function poolsByLoad({ pools, fleets, copies }: Cluster): number[][] {
  const byLoad = Array.from(copies, (): number[] => []);
  for (const [pool, network] of pools.entries()) {
    if (!fleets.some((fleet) => fleet.pool === pool && fleet.count > 0)) continue;
    for (const load of new Set(network.load)) byLoad[load]?.push(pool);
  }
  return byLoad;
}

/**
 * Splits a cluster into groups, each with the places that the relaxation gives it. Loads that it gives no truck, and
 * loads with trucks to spare, are in no group: one booking more or less does not change what the next one saves.
 * `market` must be the board that the relaxation was solved on.
 */
export function groupsOf(
  market: Market,
  relaxation: Relaxation,
  laneOf: (load: DeskLoad) => string,
  dayLoads: readonly DeskLoad[],
): Group[] {
  const { cluster } = market;
  const { pools, fleets, copies, alternateCost } = cluster;
  if (pools.length === 1 && carriesSingleLoads(pools[0]!)) return [laneGroup(market, relaxation)];

  const { loadPrice, truckPrice } = relaxation;
  const unbooked = relaxation.unbookedShare ?? market.respond(loadPrice).unbookedProbability;
  const poolsOf = poolsByLoad(cluster);
  const leaders = leadersOf(cluster);
  const isFull = pools.map((_, pool) =>
    fleets.some((fleet, at) => fleet.pool === pool && fleet.count > 0 && truckPrice[at]! > NEAR * fleet.rate),
  );
  const contested = [...copies.keys()].filter(
    (load) => loadPrice[load]! < alternateCost[load]! * (1 - NEAR) && poolsOf[load]!.some((pool) => isFull[pool]),
  );
  const sizeOf = (loads: readonly number[]): number => sum(loads.map((load) => copies[load]!));
  const byLane = [...groupBy(contested, (load) => `${poolsOf[load]} ${laneOf(dayLoads[leaders[load]!]!)}`).values()];
  const strays = byLane.filter((loads) => sizeOf(loads) < FEWEST_OF_LANE).flat();
  return [
    ...byLane.filter((loads) => sizeOf(loads) >= FEWEST_OF_LANE),
    ...groupBy(strays, (load) => `${poolsOf[load]}`).values(),
  ].map((loads) => {
    const own = fleets.filter(({ pool, count }) => count > 0 && poolsOf[loads[0]!]!.includes(pool));
    const places = sum(loads.map((load) => copies[load]! * unbooked[load]!));
    // A truck with other loads to carry is paid for whether or not this one is booked.
    const rate = carriesSingleLoads(pools[own[0]!.pool]!) ? own[0]!.rate : 0;
    const trucks = sum(own.map(({ count }) => count));
    const rejections = sum(own.map(({ count, rejectionProbability }) => count * rejectionProbability)) / trucks;
    return groupOn(market, loads, loadPrice, [{ places, rate }], places * rejections);
  });
}

/**
 * The loads that will get no truck, lane by lane, where a lane has `fewest` or more and a level of its own. They need
 * no limit, but their first bookings say something of what the others will fetch.
 */
export function groupsWithoutTrucks(
  { cluster: { copies, alternateCost, lanes } }: Market,
  loadPrice: Float64Array,
  others: readonly Group[],
  fewest: number,
): Group[] {
  const grouped = new Set(others.flatMap(({ loads }) => loads));
  const free = [...copies.keys()].filter(
    (load) => lanes?.spread[load] && !grouped.has(load) && loadPrice[load]! >= alternateCost[load]! * (1 - NEAR),
  );
  return [...groupBy(free, (load) => lanes!.lane[load]).values()].flatMap((loads) => {
    const size = sum(loads.map((load) => copies[load]!));
    const worth = sum(loads.map((load) => copies[load]! * loadPrice[load]!)) / size;
    return size < fewest ? [] : { loads, worth, savings: new Float64Array(size).fill(worth) };
  });
}
