import { InputError } from "./errors.js";

/** A figure from sampling. It is never a bound. A figure known exactly has a standard error of 0. */
export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
  /** Given where the samples are so few that an interval must be wider than the normal one. */
  readonly degreesOfFreedom?: number;
}

/** The mean of two or more independent samples. To compare policies, pass their paired differences. */
export function estimateMean(samples: ArrayLike<number>): Estimate {
  const count = samples.length;
  if (count < 2) throw new InputError("samples", `got ${count}, but a standard error needs 2 or more`);
  let total = 0;
  for (let at = 0; at < count; at++) total += samples[at]!;
  const mean = total / count;
  let squares = 0;
  for (let at = 0; at < count; at++) squares += (samples[at]! - mean) ** 2;
  return { mean, standardError: Math.sqrt(squares / (count - 1) / count) };
}

/** The sum of estimates whose samples are independent of each other. */
export function sumEstimates(estimates: Iterable<Estimate>): Estimate {
  let mean = 0;
  let variance = 0;
  for (const estimate of estimates) {
    mean += estimate.mean;
    variance += estimate.standardError ** 2;
  }
  return { mean, standardError: Math.sqrt(variance) };
}

/** Student's t at 97.5%, from 1 degree of freedom on. */
const STUDENT = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];

/** The 95% interval. Without `degreesOfFreedom` it is the normal one, which is too narrow below some 20 samples. */
export function interval95({
  mean,
  standardError,
  degreesOfFreedom = Infinity,
}: Estimate): [low: number, high: number] {
  const reach = STUDENT[degreesOfFreedom - 1] ?? 1.96 + 2.372 / degreesOfFreedom + 2.823 / degreesOfFreedom ** 2;
  return [mean - reach * standardError, mean + reach * standardError];
}

/**
 * The mean of `samples`, made sharper by `controls`: figures from the same samples whose true mean is 0 and which move
 * with them. Each half of the samples uses the slope fitted on the other, so the estimate stays unbiased.
 */
export function estimateWithControl(samples: ArrayLike<number>, controls: ArrayLike<number>): Estimate {
  const slopes = [1, 0].map((half) => {
    let [count, sampleSum, controlSum, products, squares] = [0, 0, 0, 0, 0];
    for (let at = half; at < samples.length; at += 2) {
      const sample = samples[at]! - samples[half]!;
      count++;
      sampleSum += sample;
      controlSum += controls[at]!;
      products += sample * controls[at]!;
      squares += controls[at]! ** 2;
    }
    const slope = (products - (sampleSum * controlSum) / count) / (squares - controlSum ** 2 / count);
    // Too few samples give a wild slope; a control is meant to have a slope near 1.
    return count < 4 || !Number.isFinite(slope) ? 1 : Math.max(0, Math.min(2, slope));
  });
  return estimateMean(Float64Array.from(samples, (sample, at) => sample - slopes[at % 2]! * controls[at]!));
}

/** A mean whose interval is Student's. One sample has no known error: it is given as 0, with no `degreesOfFreedom`. */
export const estimateOfFew = (samples: ArrayLike<number>): Estimate =>
  samples.length === 1
    ? { mean: samples[0]!, standardError: 0 }
    : { ...estimateMean(samples), degreesOfFreedom: samples.length - 1 };

/** The ratio of two means over the same samples, with its standard error by the delta method. Null if the whole is nil. */
export function estimateRatio(parts: readonly number[], wholes: readonly number[]): Estimate | null {
  const whole = estimateMean(wholes).mean;
  if (!(whole > 1e-6)) return null;
  const mean = estimateMean(parts).mean / whole;
  return { ...estimateOfFew(parts.map((part, at) => (part - mean * wholes[at]!) / whole)), mean };
}
