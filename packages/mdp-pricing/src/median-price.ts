import { type BookingCurve, bookingProbability } from "./curve.js";

/** The lowest price that half of the carriers who would ever book accept. 0 for a curve that none accepts. */
export function medianPrice(curve: BookingCurve): number {
  if (curve.kind === "logistic") return curve.medianPrice;
  if (curve.kind === "uniform") return (curve.minPrice + curve.maxPrice) / 2;
  const { prices, probabilities, between } = curve;
  const half = bookingProbability(curve, prices.at(-1) ?? 0) / 2;
  if (half === 0) return 0;
  const at = probabilities.findIndex((probability) => probability >= half);
  if (at === 0 || between === "step") return prices[at]!;
  const share = (half - probabilities[at - 1]!) / (probabilities[at]! - probabilities[at - 1]!);
  return prices[at - 1]! + share * (prices[at]! - prices[at - 1]!);
}
