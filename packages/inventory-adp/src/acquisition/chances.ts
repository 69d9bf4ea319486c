import type { RandomStream } from "@freightopt/foundation";
import { firstAbove } from "@freightopt/foundation/internal";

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

/** By bisection, since a learner draws tens of millions. */
export const drawFrom = ({ first, sums }: Spread, random: RandomStream): number =>
  first + firstAbove(sums, random.next());

export function nearest(rising: readonly number[], value: number): number {
  const at = firstAbove(rising, value);
  return at > 0 && value - rising[at - 1]! < rising[at]! - value ? at - 1 : at;
}
