import { InputCheck, InputError, type RandomStream } from "@freightopt/foundation";
import { mean, sum } from "@freightopt/foundation/internal";
import { chancesOf, meanOf, reachOf } from "../model/random-quantity.js";
import { drawFrom, spreadOf } from "./chances.js";
import { endsOf } from "./check-problem.js";
import { type PriceChain, priceChainOf } from "./price-chain.js";
import type { AcquisitionProblem, OutcomeForecast, PastOutcome, PricePaths } from "./problem.js";

/** What follows the last period. `price` is a position in the chain. */
interface Ending {
  /** No unit beyond it is ever needed. */
  readonly mostUnits: number;
  readonly meanDemand: number;
  readonly mostRevenue: number;
  /** By unit from the first, what it expects to earn. */
  earnings(price: number): readonly number[];
  drawOutcome(price: number, random: RandomStream): PastOutcome;
}

export interface Season extends PriceChain, Ending {
  readonly limits: readonly number[];
}

/** By period and price, at `[unit]` the worth of holding that unit after booking. `[0]` is unused, and `[mostUnits + 1]` is 0. */
export type Slopes = Float64Array[][];

const MOST_STATES = 3e7;
const LEAST_NEIGHBOURS = 10;

function endingOfForecast(forecast: OutcomeForecast, prices: readonly number[]): Ending {
  const check = new InputCheck();
  const chances = chancesOf(check, "outcomes.demand", forecast.demand)!;
  check.finish();
  const [reach, demands, [min, max]] = [reachOf(chances), spreadOf(chances), endsOf(forecast.unitRevenue)];
  const scale = (price: number): number => (forecast.isTimesLastPrice ? prices[price]! : 1);
  return {
    mostUnits: reach.length,
    meanDemand: meanOf(chances),
    mostRevenue: max * scale(prices.length - 1),
    earnings: (price) => reach.map((chance) => (chance * scale(price) * (min + max)) / 2),
    drawOutcome: (price, random) => ({
      demand: drawFrom(demands, random),
      unitRevenue: scale(price) * random.between(min, max),
    }),
  };
}

/** `likely` gives those of `all` that may follow a last price. */
function endingOfOutcomes(all: readonly PastOutcome[], likely: (price: number) => readonly PastOutcome[]): Ending {
  const mostUnits = all.reduce((most, { demand }) => Math.max(most, demand), 0);
  return {
    mostUnits,
    meanDemand: mean(all.map(({ demand }) => demand)),
    mostRevenue: all.reduce((most, { unitRevenue }) => Math.max(most, unitRevenue), 0),
    earnings(price) {
      const byDemand = new Array<number>(mostUnits + 1).fill(0);
      for (const { demand, unitRevenue } of likely(price)) byDemand[demand]! += unitRevenue / likely(price).length;
      return reachOf(byDemand);
    },
    drawOutcome: (price, random) => random.pick(likely(price)),
  };
}

/** How `values` move with `prices`: the least-squares slope, shrunk by the share of it that noise could explain. */
function trendOf(prices: readonly number[], values: readonly number[]): number {
  const [centre, level] = [mean(prices), mean(values)];
  const spread = sum(prices.map((price) => (price - centre) ** 2));
  const slope = sum(prices.map((price, at) => (price - centre) * (values[at]! - level))) / spread;
  const left = sum(prices.map((price, at) => (values[at]! - level - slope * (price - centre)) ** 2));
  const noise = left / (prices.length - 2) / spread;
  return spread > 1e-12 * centre ** 2 && slope ** 2 > noise ? slope - noise / slope : 0;
}

/**
 * A dear season is often a busy one. So a last price is followed by the outcomes of the paths that ended nearest to it, each
 * moved along the trend for the distance that is left. No trend is carried beyond the last prices that were seen.
 */
function endingOfPaths({ paths }: PricePaths, prices: readonly number[]): Ending {
  const count = Math.max(LEAST_NEIGHBOURS, Math.ceil(paths.length ** 0.75));
  const ends = paths.map((path) => path.prices.at(-1)!);
  const outcomes = paths.map(({ outcome }) => outcome!);
  const [demandTrend, revenueTrend] = (["demand", "unitRevenue"] as const).map((field) =>
    trendOf(
      ends,
      outcomes.map((outcome) => outcome[field]),
    ),
  );
  const seen = Float64Array.from(ends).sort();
  const neighbours = prices.map((price) => {
    const distances = ends.map((end) => Math.max(seen[0]!, Math.min(seen.at(-1)!, price)) - end);
    const farthest = Float64Array.from(distances, Math.abs).sort()[count - 1] ?? Infinity;
    return outcomes.flatMap(({ demand, unitRevenue }, at) =>
      Math.abs(distances[at]!) > farthest
        ? []
        : {
            demand: Math.max(0, Math.round(demand + demandTrend! * distances[at]!)),
            unitRevenue: Math.max(0, unitRevenue + revenueTrend! * distances[at]!),
          },
    );
  });
  return {
    ...endingOfOutcomes(neighbours.flat(), (price) => neighbours[price]!),
    meanDemand: mean(outcomes.map(({ demand }) => demand)),
  };
}

/** Of a problem that has been checked. */
export function seasonOf(problem: AcquisitionProblem): Season {
  const { limits, outcomes } = problem;
  const chain = priceChainOf(problem);
  const ending =
    outcomes === undefined
      ? endingOfPaths(problem.prices as PricePaths, chain.prices)
      : "demand" in outcomes
        ? endingOfForecast(outcomes, chain.prices)
        : endingOfOutcomes(outcomes, () => outcomes);
  if (limits.length * chain.prices.length * Math.max(ending.mostUnits, chain.prices.length / 10) > MOST_STATES)
    throw new InputError(
      "prices.step",
      `${limits.length} periods, ${chain.prices.length} prices and ${ending.mostUnits} units are too many together; take a larger step, or count in larger units`,
    );
  return { ...chain, ...ending, limits };
}

export const lastSlopes = ({ prices, earnings }: Season): Float64Array[] =>
  prices.map((_, price) => Float64Array.from([0, ...earnings(price), 0]));

/** How many units are worth more than the price. A tie is not bought. */
export function levelOf(slopes: Float64Array, price: number): number {
  let low = 0;
  for (let high = slopes.length - 2; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (slopes[middle]! > price) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** What is held after booking towards a level. */
export const heldAfter = (held: number, level: number, limit: number): number =>
  Math.max(held, Math.min(level, held + limit));

/** The worth of coming into a period with a unit: it is an extra one, or saves buying one, or adds one beyond the limit. */
export const worthOnEntry = (slopes: Float64Array, unit: number, price: number, limit: number): number =>
  Math.max(Math.min(price, slopes[unit]!), slopes[Math.min(unit + limit, slopes.length - 1)]!);
