import type { Pace } from "../model/pace.js";
import type { Chances } from "../model/random-quantity.js";

/** A convex cost of a whole position: `curve[position + 1]`, from −1 up to a cap. Below 0 it is a straight line. */
export type Curve = Float64Array;

/** A demand whose chance is below this is skipped. */
const NEGLIGIBLE = 1e-18;

export const valueAt = (curve: Curve, position: number): number =>
  position >= -1 ? curve[position + 1]! : curve[0]! + (position + 1) * (curve[1]! - curve[0]!);

/** Adds to `sums`, by position, the mean of a curve at what the demand leaves of that position. */
export function addMeanAfter(sums: Curve, curve: Curve, demand: Chances, pace: Pace): void {
  const [size, first, slope] = [sums.length, curve[0]!, curve[1]! - curve[0]!];
  for (let units = 0; units < demand.length; units++) {
    const chance = demand[units]!;
    if (chance < NEGLIGIBLE) continue;
    pace.spend(size);
    for (let at = Math.min(units, size) - 1; at >= 0; at--) sums[at]! += chance * (first + (at - units) * slope);
    for (let at = units; at < size; at++) sums[at]! += chance * curve[at - units]!;
  }
}

/**
 * The chances of a position, laid out as a curve is, after a demand. A position below −1 becomes two weights, on −1 and 0,
 * with the same sum and mean: no curve can tell the difference.
 */
export function spreadAfter(weights: Float64Array, demand: Chances, pace: Pace): Float64Array {
  const after = new Float64Array(weights.length);
  for (let at = 0; at < weights.length; at++) {
    const weight = weights[at]!;
    if (Math.abs(weight) < NEGLIGIBLE) continue;
    pace.spend(demand.length);
    for (let units = 0; units < demand.length; units++) {
      const [share, left] = [weight * demand[units]!, at - units];
      if (left >= 0) after[left]! += share;
      else {
        after[0]! += share * (1 - left);
        after[1]! += share * left;
      }
    }
  }
  return after;
}

/** A position above the cap counts as the cap. */
export function certainly(position: number, size: number): Float64Array {
  const weights = new Float64Array(size);
  weights[Math.min(size - 1, Math.max(0, position) + 1)] = 1;
  if (position < 0) weights.set([-position, 1 + position]);
  return weights;
}

/** The lowest position whose cost is within `tolerance` of the least. It is −1 if no rise from a backlog pays. */
export function bestPosition(curve: Curve, tolerance = 0): number {
  let least = Infinity;
  for (let at = 0; at < curve.length; at++) if (curve[at]! < least) least = curve[at]!;
  let best = 0;
  while (curve[best]! > least + tolerance) best++;
  return best - 1;
}

export function tilted(curve: Curve, slope: number): Curve {
  const result = new Float64Array(curve.length);
  for (let at = 0; at < curve.length; at++) result[at] = curve[at]! + slope * (at - 1);
  return result;
}

/** The chances of the sum of two independent demands, with a tail of under 1e-13 folded into the last. */
export function convolve(first: Chances, second: Chances, pace: Pace): Chances {
  const total = new Array<number>(first.length + second.length - 1).fill(0);
  for (let one = 0; one < first.length; one++) {
    if (first[one]! < NEGLIGIBLE) continue;
    pace.spend(second.length);
    for (let other = 0; other < second.length; other++) total[one + other]! += first[one]! * second[other]!;
  }
  while (total.length > 1 && total.at(-1)! < 1e-13) total.push(total.pop()! + total.pop()!);
  return total;
}
