import type { RandomStream } from "@freightopt/foundation";

/** The chances of consecutive positions, from `first` on, with their running sums. */
export interface Spread {
  readonly first: number;
  readonly chances: Float64Array;
  readonly sums: Float64Array;
}

const NEGLIGIBLE = 1e-11;

export function spreadOf(weights: ArrayLike<number>): Spread {
  let [first, last, total] = [0, weights.length - 1, 0];
  while (first < last && weights[first]! < NEGLIGIBLE) first++;
  while (first < last && weights[last]! < NEGLIGIBLE) last--;
  const [chances, sums] = [new Float64Array(last - first + 1), new Float64Array(last - first + 1)];
  for (let at = first; at <= last; at++) total += weights[at]!;
  for (let at = 0; at < chances.length; at++) {
    chances[at] = weights[first + at]! / total;
    sums[at] = (at > 0 ? sums[at - 1]! : 0) + chances[at]!;
  }
  return { first, chances, sums };
}

/** The first position whose value is above `value`, in a rising list; the last if there is none. */
function firstAbove(rising: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = rising.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (rising[middle]! > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** By bisection, since a learner draws tens of millions. */
export const drawFrom = ({ first, sums }: Spread, random: RandomStream): number =>
  first + firstAbove(sums, random.next());

export function nearest(rising: readonly number[], value: number): number {
  const at = firstAbove(rising, value);
  return at > 0 && value - rising[at - 1]! < rising[at]! - value ? at - 1 : at;
}

/** The chance that a shock of mean 0 and deviation 1 is at most `limit`. The normal one is summed as its power series. */
export function chanceBelow(shape: "normal" | "uniform", limit: number): number {
  if (shape === "uniform") return Math.max(0, Math.min(1, 0.5 + limit / Math.sqrt(12)));
  if (Math.abs(limit) > 7) return limit > 0 ? 1 : 0;
  let total = limit;
  for (let odd = 3, term = limit; Math.abs(term) > 1e-16 * Math.abs(total); odd += 2) {
    term *= (limit * limit) / odd;
    total += term;
  }
  return 0.5 + (total * Math.exp((-limit * limit) / 2)) / Math.sqrt(2 * Math.PI);
}
