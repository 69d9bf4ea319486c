import { type RateCurve, volumeAt, volumeSlopeAt } from "./rate-curve.js";

/** A rate, and a figure that no allowed rate earns more than. */
export interface BestRate {
  readonly rate: number;
  readonly most: number;
}

const BISECTIONS = 30;
const TOLERANCE = 1e-9;
const MOST_SPLITS = 30;

/** The best of volume times a rising line of 0 or more, which is concave. The tangent there bounds it. */
function underChord(curve: RateCurve, from: number, to: number, atFrom: number, atTo: number): BestRate {
  const rise = to > from ? (atTo - atFrom) / (to - from) : 0;
  const line = (rate: number): number => atFrom + rise * (rate - from);
  const slope = (rate: number): number => volumeSlopeAt(curve, rate) * line(rate) + volumeAt(curve, rate) * rise;
  let [low, high] = slope(to) >= 0 ? [to, to] : [from, to];
  for (let bisection = 0; bisection < BISECTIONS && low < high; bisection++) {
    const middle = (low + high) / 2;
    if (slope(middle) > 0) low = middle;
    else high = middle;
  }
  return { rate: low, most: volumeAt(curve, low) * line(low) + Math.max(0, slope(low)) * (high - low) };
}

/**
 * The allowed rate with the most volume times `margin`. The margin is 0 up to `breakEven`, and convex and rising after it,
 * so a chord lies above it; ranges are halved until their chords are exact, or cannot beat the best rate found.
 */
export function bestRate(curve: RateCurve, breakEven: number, margin: (rate: number) => number): BestRate {
  if (breakEven >= curve.highest) return { rate: curve.highest, most: 0 };
  let [rate, earned, most] = [curve.highest, 0, 0];
  const explore = (from: number, to: number, splits: number): void => {
    const relaxed = underChord(curve, from, to, margin(from), margin(to));
    const real = volumeAt(curve, relaxed.rate) * margin(relaxed.rate);
    if (real > earned) [rate, earned] = [relaxed.rate, real];
    if (relaxed.most <= earned * (1 + TOLERANCE) || splits === MOST_SPLITS) most = Math.max(most, relaxed.most);
    else {
      explore(from, (from + to) / 2, splits + 1);
      explore((from + to) / 2, to, splits + 1);
    }
  };
  explore(Math.max(curve.lowest, breakEven), curve.highest, 0);
  return { rate, most };
}
