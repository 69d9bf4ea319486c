import { sum } from "./sums.js";

/** The position at which a share `level` of the weights is passed. With a uniform `level` it is a draw by weight. */
export function pickByWeight(weights: ArrayLike<number>, level: number): number {
  let rest = level * sum(weights);
  let last = 0;
  for (let at = 0; at < weights.length; at++) {
    if (weights[at]! > 0) last = at;
    rest -= weights[at]!;
    if (rest < 0) break;
  }
  return last;
}

/** The first position from `low` on whose value is above `value`, in a rising list; the last if there is none. */
export function firstAbove(rising: ArrayLike<number>, value: number, low = 0): number {
  for (let high = rising.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (rising[middle]! > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
