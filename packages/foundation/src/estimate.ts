import { InputError } from "./errors.js";

/** A figure from sampling. It is never a bound. A figure known exactly has a standard error of 0. */
export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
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

/** The 95% interval by the normal approximation, which is too narrow below some 20 samples. */
export function interval95({ mean, standardError }: Estimate): [low: number, high: number] {
  return [mean - 1.96 * standardError, mean + 1.96 * standardError];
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
