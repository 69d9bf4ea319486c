import type { Derivatives } from "./derivatives.js";
import type { Market } from "./market.js";
import type { PricingOptions } from "./problem.js";
import { allowedRate, volumeSlopeAt } from "./rate-curve.js";

/** Gives the next rates. It remembers the steps that it has made. */
export type StepRule = (rates: Float64Array, derivatives: Derivatives) => Float64Array;

/** Of the newest sample, in the running share of loads hauled. */
const SHARE_WEIGHT = 0.03;
const FEW_SAMPLES = 20;
const LEAST_SHARE = 0.03;
/** Where next to no load is hauled the profit is flat, and only a higher rate can make one worth hauling. */
const IDLE = { share: 0.01, drift: 0.3 };

/**
 * Shrinking Newton steps. The profit's curvature is taken from the demand curve and from the share of loads that earlier
 * samples hauled. It never depends on the current sample, so the steps have a mean of 0 at the optimum.
 */
function newtonSteps({ quotes, streams }: Market, isSmoothed: boolean, warmUp: number): StepRule {
  const shares = new Float64Array(quotes.length);
  const scales = Float64Array.from(quotes, ({ curve, streams: own }) => {
    const loads = own.reduce((sum, stream) => sum + streams[stream]!.load.mean, 0);
    return (curve.miles * loads * (curve.curvature + 3)) / 2;
  });
  let samples = 0;
  return (rates, { left, right, smoothed, hauledShare }) => {
    const step = ++samples > warmUp ? 3 / (30 + samples - warmUp) : 0;
    const weight = Math.max(SHARE_WEIGHT, 1 / samples);
    return rates.map((rate, at) => {
      const { curve } = quotes[at]!;
      const share = samples > FEW_SAMPLES ? shares[at]! : 1;
      shares[at]! += weight * (hauledShare[at]! - shares[at]!);
      const slope = isSmoothed ? smoothed[at]! : (left[at]! + right[at]!) / 2;
      const bend = -volumeSlopeAt(curve, Math.max(rate, curve.currentRate)) * scales[at]!;
      const drift = share < IDLE.share ? IDLE.drift * curve.currentRate : 0;
      return allowedRate(curve, rate + step * (slope / (bend * Math.max(LEAST_SHARE, share)) + drift));
    });
  };
}

/** Step 6 of the paper's Figure 2, with the normalised Kesten steps of its section 4.3. They assume rates near 1. */
function printedSteps({ quotes }: Market, warmUp: number): StepRule {
  const [turns, lastMove] = [new Int32Array(quotes.length), new Float64Array(quotes.length)];
  let samples = 0;
  return (rates, derivatives) => {
    if (++samples <= warmUp) return rates;
    return rates.map((rate, at) => {
      const [left, right] = [derivatives.left[at]!, derivatives.right[at]!];
      const slope = left < 0 && -left > right ? left : Math.max(0, right);
      const move = slope === 0 ? 0 : ((2 / (3 + turns[at]!)) * slope) / (Math.abs(left) + Math.abs(right));
      const next = allowedRate(quotes[at]!.curve, rate + move);
      if ((next - rate) * lastMove[at]! < 0) turns[at]!++;
      lastMove[at] = next - rate;
      return next;
    });
  };
}

/** The rates stand still for the first `warmUp` samples. */
export const stepRuleOf = (market: Market, name: PricingOptions["stepRule"], warmUp: number): StepRule =>
  name === "printed" ? printedSteps(market, warmUp) : newtonSteps(market, name !== "mean", warmUp);
