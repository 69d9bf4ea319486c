/** A value of a standard normal variable that stands for those around it. */
export interface NormalPoint {
  readonly deviations: number;
  readonly probability: number;
}

const known = new Map<number, readonly NormalPoint[]>();

/**
 * An odd number of evenly spaced points, weighed by the normal density. On smooth functions this rule's error falls
 * exponentially with the count, and unlike Gauss's it spends no points on the far tails.
 */
export function normalPoints(count: number): readonly NormalPoint[] {
  if (!known.has(count)) {
    const side = (count - 1) / 2;
    const step = side === 0 ? 0 : Math.min(4.5, 1.6 * Math.sqrt(side)) / side;
    const deviations = Array.from({ length: count }, (_, at) => (at - side) * step);
    const densities = deviations.map((value) => Math.exp(-(value ** 2) / 2));
    const total = densities.reduce((sum, density) => sum + density, 0);
    const points = deviations.map((value, at) => ({ deviations: value, probability: densities[at]! / total }));
    known.set(count, points);
  }
  return known.get(count)!;
}

/** The mean and standard deviation of some points under new weights. */
export function momentsOf(
  points: readonly NormalPoint[],
  weights: ArrayLike<number>,
): { mean: number; deviation: number } {
  let [total, sum, squares] = [0, 0, 0];
  for (const [at, { deviations }] of points.entries()) {
    total += weights[at]!;
    sum += weights[at]! * deviations;
    squares += weights[at]! * deviations ** 2;
  }
  if (!(total > 1e-12)) return { mean: 0, deviation: 1 };
  return { mean: sum / total, deviation: Math.sqrt(Math.max(0, squares / total - (sum / total) ** 2)) };
}
