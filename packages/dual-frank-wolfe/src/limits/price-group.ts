/*
 * Prices one group for a booking limit. Its one lever is a shift of all its loads' shadow prices. A dynamic program is
 * solved for each level that the group may be at, and a round gets the shift with the least mean cost over them, as if
 * the level would be known once the round is over (QMDP: Littman, Cassandra and Kaelbling, "Learning Policies for
 * Partially Observable Environments: Scaling Up").
 */
import { type PostedLoad, postedPriceOracle } from "@freightopt/mdp-pricing";
import { fromRound } from "../levels/believed-market.js";
import { atPriceLevels } from "../levels/curves-at-level.js";
import { momentsOf, normalPoints } from "../levels/normal-points.js";
import { CountProgram, type Terms } from "./count-program.js";
import { type Outlook, type SampledLoad, sampleOf, sharedSpread, termsOf } from "./group-sample.js";
import type { Group } from "./groups.js";

/** Shifts to either side of 0. They lie closer together near it. */
const SHIFTS_A_SIDE = 7;
const CROWDING = 3;
const NARROWINGS = 10;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** A smaller shared spread is left to the flattening of the curves. */
const LEAST_SPREAD = 0.004;

/** How a group is posted in one round. */
export interface Stance {
  /** Added to each load's shadow price, to give the terminal cost that it is priced for. */
  readonly shift: number;
  /** What its carriers are taken to ask, as a multiple of the typical. */
  readonly priceLevel: number;
  /** By how much less than at first the variance of that level's logarithm is taken to be. */
  readonly varianceLost: number;
}

export interface GroupPrices {
  /** By round. */
  readonly stances: readonly Stance[];
  readonly limit: number;
}

export const terminalCostOf = ({ market, loadPrice }: Outlook, load: number, shift: number): number =>
  Math.max(0, Math.min(market.cluster.alternateCost[load]!, loadPrice[load]! + shift));

export const spreadLeft = ({ spreads }: Outlook, load: number, varianceLost: number): number =>
  Math.sqrt(Math.max(0, spreads[load]! ** 2 - varianceLost));

/** From the shift that posts nothing to the one that prices every load as if there were no trucks. */
function shiftsFor({ market, loadPrice }: Outlook, { loads }: Group): number[] {
  const widest = (room: (load: number) => number): number => loads.reduce((most, at) => Math.max(most, room(at)), 0);
  const down = widest((load) => loadPrice[load]!);
  const up = widest((load) => market.cluster.alternateCost[load]! - loadPrice[load]!);
  const shifts = Array.from({ length: 2 * SHIFTS_A_SIDE + 1 }, (_, at) => {
    const share = Math.sinh(CROWDING * (at / SHIFTS_A_SIDE - 1)) / Math.sinh(CROWDING);
    return share * (share < 0 ? down : up);
  });
  return [...new Set(shifts)];
}

/** The cheapest of `shifts`, narrowed by golden section between its neighbours. A tie goes to the lower. */
function cheapestShift(shifts: readonly number[], costOf: (shift: number) => number): number {
  const costs = shifts.map(costOf);
  const at = costs.indexOf(Math.min(...costs));
  let [low, best, high, least] = [
    shifts[at - 1] ?? shifts[at]!,
    shifts[at]!,
    shifts[at + 1] ?? shifts[at]!,
    costs[at]!,
  ];
  for (let narrowing = 0; narrowing < NARROWINGS; narrowing++) {
    const isAbove = high - best > best - low;
    const tried = best + (1 - GOLDEN) * ((isAbove ? high : low) - best);
    const cost = costOf(tried);
    if (cost < least) [low, best, high, least] = isAbove ? [best, tried, high, cost] : [low, tried, best, cost];
    else if (isAbove) high = tried;
    else low = tried;
  }
  return best;
}

/** By round from the second, the terms of each shift for a desk that knows the level at which these are the curves. */
function laterChoices(
  outlook: Outlook,
  sample: readonly SampledLoad[],
  curves: readonly PostedLoad[],
  shifts: readonly number[],
): Terms[][] {
  const rounds = sample[0]!.weights.length;
  if (rounds < 2) return [];
  // Ticks and the rule that prices never fall change these costs little, and take long.
  const oracle = postedPriceOracle(
    curves.map(({ priceRules, ...load }) => ({
      ...load,
      priceRules: priceRules && { floor: priceRules.floor, ceiling: priceRules.ceiling },
    })),
  );
  const byShift = shifts.map((shift) =>
    sample.map(({ load }, at) => oracle.offers(at, terminalCostOf(outlook, load, shift))),
  );
  return Array.from({ length: rounds - 1 }, (_, before) =>
    byShift.map((offers) => {
      const prices = offers.map((own) => own[before + 1]?.price ?? null);
      return termsOf(sample, before + 2, prices, curves);
    }),
  );
}

/**
 * The coming round's stance, and with `isWholeDay` those of the later rounds for a desk that will not re-price. All
 * that such a desk learns is that the limit has not been reached, so its later prices are for a dearer level.
 */
export function priceGroup(outlook: Outlook, group: Group, sampleSize: number, isWholeDay: boolean): GroupPrices {
  const sample = sampleOf(outlook, group, sampleSize);
  const posted = sample.map((each) => each.posted);
  const shifts = shiftsFor(outlook, group);
  const spread = sharedSpread(outlook, group);
  const points = normalPoints(spread < LEAST_SPREAD ? 1 : spread < 0.05 ? 7 : 9);
  const curvesAt = (loads: readonly PostedLoad[], priceLevel: number, varianceLost: number): PostedLoad[] =>
    atPriceLevels(
      loads,
      () => priceLevel,
      (at) => spreadLeft(outlook, sample[at]!.load, varianceLost),
    );
  const program = new CountProgram(group.savings, group.savings[0]! * 1e-3);
  const scenarios = points.map(({ deviations, probability }) => {
    const curves = curvesAt(posted, Math.exp(spread * deviations), spread ** 2);
    const costAfter = [program.closingCost];
    for (const choices of laterChoices(outlook, sample, curves, shifts).reverse())
      costAfter.unshift(program.solveRound(choices, costAfter[0]!));
    return { probability, curves, costAfter, counts: program.noBookings() };
  });

  const stances: Stance[] = [];
  const earlier = sample.map((): (number | null)[] => []);
  let limit: number | undefined;
  for (let round = 1; round <= (isWholeDay ? sample[0]!.weights.length : 1); round++) {
    const stillUp = scenarios.map(({ probability, counts }) =>
      counts.subarray(0, limit).reduce((total, share) => total + probability * share, 0),
    );
    const { mean, deviation } = round === 1 ? { mean: 0, deviation: 1 } : momentsOf(points, stillUp);
    const belief = { priceLevel: Math.exp(spread * mean), varianceLost: spread ** 2 * (1 - deviation ** 2) };
    const oracle = postedPriceOracle(
      curvesAt(fromRound(posted, round, earlier), belief.priceLevel, belief.varianceLost),
    );
    const pricesAt = (shift: number): (number | null)[] =>
      sample.map(({ load }, at) => oracle.offers(at, terminalCostOf(outlook, load, shift))[0]?.price ?? null);
    const shift = cheapestShift(shifts, (tried) => {
      const prices = pricesAt(tried);
      let cost = 0;
      for (const { probability, curves, costAfter, counts } of scenarios) {
        const { chance, price } = termsOf(sample, round, prices, curves);
        for (let booked = 0; booked < (round === 1 ? 1 : counts.length); booked++) {
          if (counts[booked]! > 0)
            cost +=
              probability * counts[booked]! * program.costOfRound(booked, chance, price, costAfter[round - 1]!, limit);
        }
      }
      return cost;
    });
    stances.push({ shift, ...belief });

    const prices = pricesAt(shift);
    const typicalPrice = (some: readonly (number | null)[]): number =>
      termsOf(sample, round, some, curvesAt(posted, 1, 0)).price;
    limit ??= program.limitAt(
      Math.min(typicalPrice(prices), typicalPrice(pricesAt(shifts.at(-1)!)), group.savings[0]! * 0.999),
    );
    for (const [at, price] of prices.entries()) earlier[at]!.push(price);
    for (const scenario of isWholeDay ? scenarios : [])
      scenario.counts = program.afterRound(
        scenario.counts,
        termsOf(sample, round, prices, scenario.curves).chance,
        limit,
      );
  }
  return { stances, limit: limit ?? 0 };
}
