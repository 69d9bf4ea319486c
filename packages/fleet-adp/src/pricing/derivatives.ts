import type { Impacts } from "./impacts.js";
import type { Market } from "./market.js";
import type { Offer } from "./offer.js";
import { volumeSlopeAt } from "./rate-curve.js";

/** By quote. With exact impacts, the mean of each of the first three is the slope of the expected profit in the rate. */
export interface Derivatives {
  /** Equations (30) and (31) of the paper, which are (18) and (19) summed over a block. */
  readonly left: Float64Array;
  readonly right: Float64Array;
  /** Our blend of them, for lanes that seldom see a load. */
  readonly smoothed: Float64Array;
  /** An unbiased sample of the share of loads that are hauled. */
  readonly hauledShare: Float64Array;
}

/**
 * For a Poisson count D with mean λ, E[x(D)] = λ E[x(D + 1) / (D + 1)]. So the left derivative can count the loads hauled
 * by what would become of one more, which every sample tells, even one without a load. The right derivative says nothing
 * until a load comes and then divides by λ, so its weight in the blend falls from a half to 0 with λ.
 */
export function derivativesOf(
  { quotes, streams }: Market,
  { rates, means }: Offer,
  counts: Int32Array,
  { hauled, hauledWithExtra, extra, last }: Impacts,
): Derivatives {
  const byQuote = (): Float64Array => new Float64Array(quotes.length);
  const [left, right, smoothed, hauledShare] = [byQuote(), byQuote(), byQuote(), byQuote()];
  for (let at = 0; at < quotes.length; at++) {
    const { curve, streams: own } = quotes[at]!;
    const volumeSlope = volumeSlopeAt(curve, rates[at]!);
    let loadsNow = 0;
    for (const stream of own) {
      const count = counts[stream]!;
      const mean = means[stream]!;
      const meanNow = streams[stream]!.load.mean;
      const slope = meanNow * volumeSlope;
      const share = hauledWithExtra[stream]! / (count + 1);
      const fromRight = count === 0 ? 0 : curve.miles * hauled[stream]! + (slope * count * last[stream]!) / mean;
      const weight = Math.min(1, mean) / 2;
      left[at]! += curve.miles * hauled[stream]! + slope * extra[stream]!;
      right[at]! += fromRight;
      smoothed[at]! += (1 - weight) * (curve.miles * mean * share + slope * extra[stream]!) + weight * fromRight;
      hauledShare[at]! += meanNow * share;
      loadsNow += meanNow;
    }
    hauledShare[at]! /= loadsNow;
  }
  return { left, right, smoothed, hauledShare };
}
