/** Chances this far below the mode's cannot change a sum of doubles. */
const NEGLIGIBLE = 1e-18;

let weights = new Float64Array(64);

/** Fills `weights[low..high]` with the chances of those counts, in a unit that cannot underflow; returns their sum. */
function weighCounts(trials: number, probability: number): { low: number; high: number; total: number } {
  if (weights.length <= trials) weights = new Float64Array(2 * trials);
  const odds = probability / (1 - probability);
  const mode = Math.min(trials, Math.floor((trials + 1) * probability));
  weights[mode] = 1;
  let total = 1;
  let low = mode;
  let high = mode;
  for (; low > 0 && weights[low]! > NEGLIGIBLE; low--) {
    total += weights[low - 1] = (weights[low]! * low) / ((trials - low + 1) * odds);
  }
  for (; high < trials && weights[high]! > NEGLIGIBLE; high++) {
    total += weights[high + 1] = (weights[high]! * (trials - high) * odds) / (high + 1);
  }
  return { low, high, total };
}

/**
 * The number of successes at the quantile `level`, from 0 to 1. With a uniform `level` it is a binomial draw that
 * rises with `probability`, which is what common random numbers need. O(√trials).
 */
export function binomialQuantile(trials: number, probability: number, level: number): number {
  if (trials === 0) return 0;
  if (trials === 1) return level >= 1 - probability ? 1 : 0;
  const { low, high, total } = weighCounts(trials, probability);
  let count = low;
  for (let below = weights[low]!; count < high && below <= level * total; ) below += weights[++count]!;
  return count;
}

/**
 * Each likely number of successes, from `low` to `high`, has the chance `weights[count] / total`.
 * The next call here overwrites `weights`.
 */
export function binomialWeights(
  trials: number,
  probability: number,
): { low: number; high: number; total: number; weights: Float64Array } {
  const { low, high, total } = weighCounts(trials, probability);
  return { low, high, total, weights };
}

/** The mean of `valueAt[successes]`. */
export function binomialMean(trials: number, probability: number, valueAt: ArrayLike<number>): number {
  const { low, high, total } = weighCounts(trials, probability);
  let sum = 0;
  for (let count = low; count <= high; count++) sum += weights[count]! * valueAt[count]!;
  return sum / total;
}
