import { type BookingCurve, bookingProbability, type PostedLoad } from "@freightopt/mdp-pricing";
import { unitOf } from "@freightopt/mdp-pricing/internal";
import { normalPoints } from "./normal-points.js";

/** Scaled prices stay within what a curve may hold. */
const [LEAST_SPREAD, MOST_PRICE] = [1e-9, 1e18];
/** The logistic spread that best matches a normal standard deviation of 1. */
const LOGISTIC_PER_NORMAL = 0.58;
/** Less doubt than this about a level changes no price by much. */
const LEAST_DOUBT = 0.002;
const BLURRED_POINTS = 40;
const BLURRING_LEVELS = 21;

function scaled(curve: BookingCurve, priceLevel: number): BookingCurve {
  if (priceLevel === 1) return curve;
  const scale = (price: number): number => Math.min(MOST_PRICE, price * priceLevel);
  switch (curve.kind) {
    case "logistic":
      return {
        ...curve,
        medianPrice: scale(curve.medianPrice),
        priceSpread: Math.max(
          LEAST_SPREAD * unitOf({ ...curve, medianPrice: scale(curve.medianPrice) }),
          scale(curve.priceSpread),
        ),
      };
    case "uniform":
      return { ...curve, minPrice: scale(curve.minPrice), maxPrice: scale(curve.maxPrice) };
    case "points":
      return { ...curve, prices: curve.prices.map(scale) };
  }
}

/** The prices between which nearly all of a curve's rise lies. */
function riseOf(curve: Exclude<BookingCurve, { kind: "logistic" }>): [low: number, high: number] {
  if (curve.kind === "uniform") return [curve.minPrice, curve.maxPrice];
  const { prices, probabilities } = curve;
  const firstAt = (share: number): number => probabilities.findIndex((each) => each >= share * probabilities.at(-1)!);
  return [prices[Math.max(0, firstAt(0.001) - 1)]!, prices[firstAt(0.999)]!];
}

/** About the chance of a booking at each price, on average over a lognormal level with this spread. */
function blurred(curve: BookingCurve, spread: number): BookingCurve {
  if (spread < LEAST_DOUBT) return curve;
  if (curve.kind === "logistic") {
    const priceSpread = Math.hypot(curve.priceSpread, LOGISTIC_PER_NORMAL * spread * curve.medianPrice);
    return { ...curve, priceSpread: Math.min(MOST_PRICE, priceSpread) };
  }
  const [from, to] = riseOf(curve);
  const [low, high] = [from * Math.exp(-3 * spread), Math.min(MOST_PRICE, to * Math.exp(3 * spread))];
  if (!(high > low)) return curve;
  const levels = normalPoints(BLURRING_LEVELS).map((point) => ({ ...point, by: Math.exp(spread * point.deviations) }));
  const prices = Array.from({ length: BLURRED_POINTS + 1 }, (_, at) => low + ((high - low) * at) / BLURRED_POINTS);
  let most = 0;
  const probabilities = prices.map((price) => {
    const mean = levels.reduce(
      (sum, { probability, by }) => sum + probability * bookingProbability(curve, price / by),
      0,
    );
    most = Math.max(most, Math.min(1, mean));
    return most;
  });
  return { kind: "points", prices, probabilities };
}

/**
 * The loads on a day when carriers ask `priceLevelOf(position)` times as much. The desk's price rules stay as they are.
 * With `spreadOf`, that level is only the median of what they may ask, and the curves are flattened to match: they are
 * then good for choosing prices, but not for judging them.
 */
export function atPriceLevels(
  posted: readonly PostedLoad[],
  priceLevelOf: (position: number) => number,
  spreadOf: (position: number) => number = () => 0,
): PostedLoad[] {
  const shared = new Map<BookingCurve, Map<string, BookingCurve>>();
  return posted.map(({ curve, rounds, arrivalProbability, priceRules }, position) => {
    const [priceLevel, spread] = [priceLevelOf(position), spreadOf(position)];
    const move = (own: BookingCurve): BookingCurve => {
      if (own.kind === "logistic") return blurred(scaled(own, priceLevel), spread);
      if (!shared.has(own)) shared.set(own, new Map());
      const [known, key] = [shared.get(own)!, `${priceLevel} ${spread}`];
      if (!known.has(key)) known.set(key, blurred(scaled(own, priceLevel), spread));
      return known.get(key)!;
    };
    return { curve: "kind" in curve ? move(curve) : curve.map(move), rounds, arrivalProbability, priceRules };
  });
}

const MOST_LEVEL_POINTS = 201;

/** How many points it takes to average a load's bookings over a lognormal level. A sharper curve needs more. */
export function pointsToAverage({ curve }: PostedLoad, spread: number): number {
  if (spread === 0) return 1;
  const needOf = (own: BookingCurve): number => {
    if (own.kind === "points" && own.between === "step") return MOST_LEVEL_POINTS;
    if (own.kind === "logistic") return (5 * spread * own.medianPrice) / own.priceSpread;
    const [low, high] = riseOf(own);
    return (100 * spread * high) / (high - low);
  };
  const need = "kind" in curve ? needOf(curve) : Math.max(0, ...curve.map(needOf));
  return 2 * Math.ceil(Math.max(11, Math.min(MOST_LEVEL_POINTS, need || 0)) / 2 - 0.5) + 1;
}
