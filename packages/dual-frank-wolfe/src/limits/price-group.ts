import type { Run } from "@freightopt/foundation";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import { fromRound } from "../levels/believed-market.js";
import { momentsOf } from "../levels/normal-points.js";
import { modelOf, terminalCostOf } from "./group-model.js";
import { type Outlook, termsOf } from "./group-sample.js";
import type { Group } from "./groups.js";

const NARROWINGS = 10;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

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

/**
 * A group's limit and its stance in every round, for a desk that will not re-price. All that such a desk learns is that
 * the limit has not been reached, so its later prices are for a dearer level.
 */
export function priceGroup(outlook: Outlook, group: Group, run: Run): GroupPrices {
  const { sample, shifts, spread, program, curvesAt, ...model } = modelOf(outlook, group);
  const posted = sample.map((each) => each.posted);
  const scenarios = model.scenarios.map((scenario) => ({ ...scenario, counts: program.noBookings() }));
  const stances: Stance[] = [];
  const earlier = sample.map((): (number | null)[] => []);
  let limit: number | undefined;
  for (let round = 1; round <= sample[0]!.weights.length && !run.interruption; round++) {
    const stillUp = scenarios.map(({ probability, counts }) =>
      counts.subarray(0, limit).reduce((total, share) => total + probability * share, 0),
    );
    const { mean, deviation } = round === 1 ? { mean: 0, deviation: 1 } : momentsOf(scenarios, stillUp);
    const belief = { priceLevel: Math.exp(spread * mean), varianceLost: spread ** 2 * (1 - deviation ** 2) };
    const oracle = oracleOfLoads(curvesAt(fromRound(posted, round, earlier), belief.priceLevel, belief.varianceLost));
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
    for (const scenario of scenarios)
      scenario.counts = program.afterRound(
        scenario.counts,
        termsOf(sample, round, prices, scenario.curves).chance,
        limit,
      );
  }
  return { stances, limit: limit ?? 0 };
}
