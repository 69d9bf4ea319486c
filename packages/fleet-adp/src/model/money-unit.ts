import { relativeGap } from "@freightopt/foundation";

/** The tolerances are made for loads that earn between these, and mostly about `USUAL_PROFIT`. */
const ORDINARY = { least: 1, most: 1e6 };
const USUAL_PROFIT = 512;

/**
 * The amount that stands for 1 in every tolerance on money: 1 itself at ordinary sizes, and otherwise a power of two. It goes
 * by the median of the first list that has any amounts, so that one prohibitive cost does not sway it.
 */
export function moneyUnitOf(...lists: readonly (readonly (number | undefined)[] | Float64Array)[]): number {
  for (const list of lists) {
    const sizes = Float64Array.from(list, (amount) => Math.abs(amount ?? 0)).filter(
      (size) => size > 0 && size < Infinity,
    );
    const median = sizes.sort()[sizes.length >> 1];
    if (median === undefined) continue;
    return median >= ORDINARY.least && median <= ORDINARY.most ? 1 : 2 ** Math.round(Math.log2(median / USUAL_PROFIT));
  }
  return 1;
}

export const gapIn = (moneyUnit: number, profit: number, bound: number): number =>
  relativeGap(profit / moneyUnit, bound / moneyUnit);
