import { InputError } from "@freightopt/foundation";
import { mean, sum } from "@freightopt/foundation/internal";
import { nearest, type Spread, spreadOf } from "./chances.js";
import { endsOf } from "./check-problem.js";
import { normalBelow } from "./normal.js";
import type { AcquisitionProblem, PriceGrid, PricePaths, PriceProcess, PriceTransitions } from "./problem.js";

/** Prices as a Markov chain. Periods count from 0 here. */
export interface PriceChain {
  /** Rising. */
  readonly prices: readonly number[];
  readonly start: Spread;
  /** From a position among the prices in `period`, the chances of the next. Worked out when first asked for. */
  moveFrom(period: number, price: number): Spread;
}

const MOST_PRICES = 2500;
/** How many standard deviations a default grid reaches. */
const REACH = 4;

/** The chance that a shock of mean 0 and deviation 1 is at most `limit`. */
const chanceBelow = (shape: "normal" | "uniform", limit: number): number =>
  shape === "uniform" ? Math.max(0, Math.min(1, 0.5 + limit / Math.sqrt(12))) : normalBelow(limit);

/** `move` is the size of one period's shock, which the grid must be fine enough to show. */
function gridOf(given: PriceGrid, low: number, high: number, move: number): number[] {
  const min = given.min ?? Math.min(Math.max(0, low), given.max ?? Infinity);
  const max = given.max ?? Math.max(high, min);
  const span = Math.max(max - min, max / 100);
  const rough = Math.max(span / 400, Math.min(span / 60, move / 2));
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = given.step ?? power * ([5, 2].find((digit) => digit * power <= rough) ?? 1);
  const first = Math.max(1, Math.round(min / step));
  const length = Math.max(first, Math.round(max / step)) - first + 1;
  if (!(length <= MOST_PRICES))
    throw new InputError(
      "prices.step",
      `got ${step}, which gives over ${MOST_PRICES} prices from ${min} to ${max}; take a larger step, or a narrower range`,
    );
  return Array.from({ length }, (_, at) => Number(((first + at) * step).toPrecision(12)));
}

/** Rounds a random price, given by its chance of being at most a limit, to the nearest of the grid. */
function rounded(prices: readonly number[], atMost: (limit: number) => number): Spread {
  const weights = new Float64Array(prices.length);
  for (let at = 0, below = 0; at < prices.length && below < 1; at++) {
    const upTo = at === prices.length - 1 ? 1 : atMost((prices[at]! + prices[at + 1]!) / 2);
    weights[at] = Math.max(0, upTo - below);
    below = upTo;
  }
  return spreadOf(weights);
}

function chainOf(
  prices: number[],
  start: Spread,
  isSteady: boolean,
  move: (price: number, period: number) => Spread,
): PriceChain {
  const known: Spread[][] = [];
  const moveFrom = (period: number, price: number): Spread => {
    const at = isSteady ? 0 : period;
    known[at] ??= new Array(prices.length);
    known[at][price] ??= move(prices[price]!, period);
    return known[at][price];
  };
  return { prices, start, moveFrom };
}

function chainOfProcess(process: PriceProcess, periods: number): PriceChain {
  const { kind, drift = 0, volatility, shock = "normal", target = 0, targetGrowth = 0 } = process;
  const pull = kind === "mean-reverting" ? process.pull! : 0;
  const [scaled, unscaled] = kind === "geometric" ? [Math.log, Math.exp] : [Number, Number];
  const expected = (level: number, period: number): number =>
    level + drift + (pull && pull * (target * (1 + targetGrowth) ** (period + 1) - level));
  const [least, most] = endsOf(process.start);
  let [lower, upper, variance] = [scaled(least), scaled(most), volatility ** 2];
  let [low, high] = [Infinity, -Infinity];
  for (let period = 0; period < periods; period++) {
    low = Math.min(low, lower - REACH * Math.sqrt(variance));
    high = Math.max(high, upper + REACH * Math.sqrt(variance));
    [lower, upper] = [expected(lower, period), expected(upper, period)];
    variance = variance * (1 - pull) ** 2 + volatility ** 2;
  }
  const prices = gridOf(
    process,
    unscaled(low),
    Math.min(unscaled(high), 20 * Math.max(most, target)),
    volatility * (kind === "geometric" ? least : 1),
  );
  if (least < (process.min ?? 0) || most > (process.max ?? Infinity))
    throw new InputError(
      "prices.start",
      `got ${least < (process.min ?? 0) ? least : most}, which is outside the range of prices; widen the range`,
    );
  const start = rounded(prices, (limit) => (limit >= most ? 1 : limit <= least ? 0 : (limit - least) / (most - least)));
  return chainOf(prices, start, !(pull && targetGrowth), (price, period) => {
    const centre = expected(scaled(price), period);
    return rounded(prices, (limit) => chanceBelow(shock, (scaled(limit) - centre) / (volatility || Number.MIN_VALUE)));
  });
}

function chainOfTransitions({ start, transitions }: PriceTransitions): PriceChain {
  const prices = [...new Set([start, ...transitions.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  if (prices.length > MOST_PRICES)
    throw new InputError(
      "prices.transitions",
      `has ${prices.length} prices, expected up to ${MOST_PRICES}; round them`,
    );
  const weights = prices.map(() => prices.map(() => 0));
  for (const { from, to, probability } of transitions)
    weights[nearest(prices, from)]![nearest(prices, to)]! += probability;
  for (const [at, row] of weights.entries())
    if (Math.abs(sum(row) - 1) > 1e-3)
      throw new InputError(
        "prices.transitions",
        `the probabilities from the price ${prices[at]} sum to ${Number(sum(row).toPrecision(6))}; make them sum to 1`,
      );
  return chainOf(
    prices,
    rounded(prices, (limit) => Number(limit >= start)),
    true,
    (price) => spreadOf(weights[nearest(prices, price)]!),
  );
}

/**
 * A desk has too few seasons to count moves by period and price. So the logarithm of the price has a mean for each period,
 * keeps a fitted share of its distance from that mean, and takes one of the shocks that the history shows in any period.
 */
function chainOfPaths(history: PricePaths, periods: number): PriceChain {
  const logs = history.paths.map(({ prices }) => prices.map(Math.log));
  const means = Array.from({ length: periods }, (_, period) => mean(logs.map((path) => path[period]!)));
  const pairs = logs.flatMap((path) =>
    path.slice(1).map((next, period) => ({ now: path[period]! - means[period]!, next: next - means[period + 1]! })),
  );
  const squares = sum(pairs.map(({ now }) => now * now));
  const kept = squares > 1e-12 ? Math.max(0, Math.min(1, sum(pairs.map(({ now, next }) => now * next)) / squares)) : 1;
  // Distances from a mean of the same few paths understate the shocks.
  const widening = Math.sqrt(logs.length / (logs.length - 1));
  const shocks = pairs.map(({ now, next }) => Math.exp(widening * (next - kept * now)));
  const deviation = Math.sqrt(sum(shocks.map((shock) => Math.log(shock) ** 2)) / Math.max(1, shocks.length));
  const seen = Float64Array.from(logs.flat()).sort();
  const margin = Math.min(1, Math.max(0.1, REACH * deviation));
  const prices = gridOf(
    history,
    Math.exp(seen[0]! - margin),
    Math.exp(seen.at(-1)! + margin),
    deviation * Math.exp(means[0]!),
  );
  const tally = (factors: readonly number[], base: number): Spread => {
    const weights = new Float64Array(prices.length);
    for (const factor of factors) weights[nearest(prices, base * factor)]!++;
    return spreadOf(weights);
  };
  return chainOf(
    prices,
    tally(
      history.paths.map((path) => path.prices[0]!),
      1,
    ),
    false,
    (price, period) => tally(shocks, Math.exp(means[period + 1]! + kept * (Math.log(price) - means[period]!))),
  );
}

export function priceChainOf({ prices, limits }: AcquisitionProblem): PriceChain {
  if (prices.kind === "transitions") return chainOfTransitions(prices);
  return prices.kind === "paths" ? chainOfPaths(prices, limits.length) : chainOfProcess(prices, limits.length);
}
