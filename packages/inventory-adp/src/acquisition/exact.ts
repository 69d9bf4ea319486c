import type { Run } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import type { Spread } from "./chances.js";
import { heldAfter, lastSlopes, levelOf, type Season, type Slopes, worthOnEntry } from "./season.js";

function expectation({ first, chances }: Spread, values: readonly number[]): number {
  let total = 0;
  for (let at = 0; at < chances.length; at++) total += chances[at]! * values[first + at]!;
  return total;
}

function addScaled(total: Float64Array, part: Float64Array, scale: number, from: number, to: number): void {
  for (let at = from; at <= to; at++) total[at]! += scale * part[at]!;
}

/**
 * Backward recursion on slopes (Nascimento and Powell 2009, Proposition 2.1); O(periods × prices × next prices × units).
 * If it is cut short, the earlier periods take the slopes of the earliest that was finished, and `optimum` is null.
 */
export async function solveExactly(season: Season, run: Run): Promise<{ slopes: Slopes; optimum: number | null }> {
  const { prices, limits, mostUnits } = season;
  const slopes: Slopes = new Array(limits.length).fill(lastSlopes(season));
  let fromNothing = prices.map(() => 0);
  for (let period = limits.length - 1; ; period--) {
    const limit = limits[period]!;
    const onEntry = slopes[period]!.map((own, at) => {
      const bought = Math.min(limit, levelOf(own, prices[at]!));
      return fromNothing[at]! + sum([...own.subarray(1, bought + 1)]) - bought * prices[at]!;
    });
    if (period === 0) return { slopes, optimum: expectation(season.start, onEntry) };
    const worths = slopes[period]!.map((own, at) => own.map((_, unit) => worthOnEntry(own, unit, prices[at]!, limit)));
    const earlier: Float64Array[] = [];
    for (const price of prices.keys()) {
      await run.breathe();
      if (run.interruption) return { slopes, optimum: null };
      const { first, chances } = season.moveFrom(period - 1, price);
      const own = new Float64Array(mostUnits + 2);
      for (let at = 0; at < chances.length; at++) addScaled(own, worths[first + at]!, chances[at]!, 1, mostUnits);
      earlier.push(own);
    }
    slopes.fill(earlier, 0, period);
    fromNothing = prices.map((_, price) => expectation(season.moveFrom(period - 1, price), onEntry));
    const done = limits.length - period;
    run.report({ stage: "working backwards", iteration: done, fraction: done / (limits.length - 1) });
  }
}

/**
 * The expected profit of booking up to `levels[period][price]`, by carrying forward the chances of price and holdings.
 * Undefined if the run is interrupted.
 */
export async function exactProfit(
  season: Season,
  levels: readonly (readonly number[])[],
  run: Run,
): Promise<number | undefined> {
  const { prices, limits, start } = season;
  const most = levels.flat().reduce((high, level) => Math.max(high, level), 0);
  const empty = (): Float64Array[] => prices.map(() => new Float64Array(most + 1));
  let [chances, profit] = [empty(), 0];
  for (const [at, chance] of start.chances.entries()) chances[start.first + at]![0] = chance;
  for (const [period, limit] of limits.entries()) {
    const next = empty();
    for (const [price, before] of chances.entries()) {
      const after = new Float64Array(most + 1);
      let [low, high] = [most + 1, -1];
      for (let held = 0; held <= most; held++) {
        if (before[held] === 0) continue;
        high = heldAfter(held, levels[period]![price]!, limit);
        low = Math.min(low, high);
        after[high]! += before[held]!;
        profit -= before[held]! * (high - held) * prices[price]!;
      }
      if (high < 0) continue;
      if (period === limits.length - 1) {
        const earnings = season.earnings(price);
        for (let held = 1, earned = 0; held <= high; held++) {
          earned += earnings[held - 1] ?? 0;
          profit += after[held]! * earned;
        }
      } else {
        const move = season.moveFrom(period, price);
        for (let at = 0; at < move.chances.length; at++)
          addScaled(next[move.first + at]!, after, move.chances[at]!, low, high);
      }
      await run.breathe();
      if (run.interruption) return undefined;
    }
    chances = next;
  }
  return profit;
}
