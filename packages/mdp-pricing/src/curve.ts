import { InputCheck, type NumberRule, showValue } from "@freightopt/foundation";

export interface LogisticCurve {
  readonly kind: "logistic";
  /** The price that half of all carriers accept. */
  readonly medianPrice: number;
  /** How far above the median 73% accept. */
  readonly priceSpread: number;
}

/** Rises in a line from 0 to 1. Equal prices make a step. */
interface UniformCurve {
  readonly kind: "uniform";
  readonly minPrice: number;
  readonly maxPrice: number;
}

/** 0 below the first price and flat above the last. */
export interface PointsCurve {
  readonly kind: "points";
  /** Strictly rising. */
  readonly prices: readonly number[];
  /** Never falling. */
  readonly probabilities: readonly number[];
  /** Default "linear". A "step" curve keeps each probability until the next price. */
  readonly between?: "linear" | "step";
}

/** The chance that a carrier who sees the load books it at a price. Plain data, safe to store as JSON. */
export type BookingCurve = LogisticCurve | UniformCurve | PointsCurve;

export const PRICE: NumberRule = { min: 0, max: 1e18 };
/** Up to this price, doubles still count a tick of 0.0001 exactly. */
const LARGE_PRICE = 1e11;
export const PROBABILITY: NumberRule = { min: 0, max: 1, hint: "write 85% as 0.85" };
const SPREAD: NumberRule = { ...PRICE, min: 1e-9, hint: "for a step, use a uniform curve with equal prices" };
const FALLING_SPREAD: NumberRule = {
  above: 0,
  hint: "a negative spread means that acceptance falls as the price rises, but carriers book more when offered more",
};
const KINDS = ["logistic", "uniform", "points"];

/** `Array.isArray` for read-only lists, which the built-in typing does not narrow. */
export const isList: (value: unknown) => value is readonly unknown[] = Array.isArray;

export function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !isList(value);
}

/** The names of a curve's fields in messages. Made once for each place, since a million loads share them. */
export function curveFields(curve: string) {
  return {
    curve,
    kind: `${curve}.kind`,
    medianPrice: `${curve}.medianPrice`,
    priceSpread: `${curve}.priceSpread`,
    minPrice: `${curve}.minPrice`,
    maxPrice: `${curve}.maxPrice`,
  };
}
type CurveFields = ReturnType<typeof curveFields>;
export const CURVE_FIELDS = curveFields("curve");

function checkPoints(check: InputCheck, field: string, { prices, probabilities, between }: PointsCurve): void {
  if (between !== undefined) check.oneOf(`${field}.between`, between, ["linear", "step"]);
  if (!isList(prices) || prices.length === 0) {
    check.fail(`${field}.prices`, `got ${showValue(prices)}, expected a list of one price or more`);
    return;
  }
  if (!isList(probabilities) || probabilities.length !== prices.length) {
    const got = isList(probabilities) ? `a list of ${probabilities.length}` : showValue(probabilities);
    check.fail(`${field}.probabilities`, `got ${got}, expected a list of ${prices.length}, one for each price`);
    return;
  }
  let lastPrice = -1;
  let lastProbability = 0;
  for (let at = 0; at < prices.length; at++) {
    const price = prices[at]!;
    const probability = probabilities[at]!;
    if (check.number(`${field}.prices[${at}]`, price, PRICE)) {
      if (price <= lastPrice) {
        check.fail(`${field}.prices[${at}]`, `got ${price} after ${lastPrice}; list each price once, in rising order`);
      }
      lastPrice = price;
    }
    if (check.number(`${field}.probabilities[${at}]`, probability, PROBABILITY)) {
      if (probability < lastProbability) {
        check.fail(
          `${field}.probabilities[${at}]`,
          `falls from ${lastProbability} to ${probability} at price ${price}; paying more cannot make booking less likely`,
        );
      }
      lastProbability = probability;
    }
  }
}

/**
 * 1, unless a curve's prices are below 1, as when money is counted in millions. Then it is their size, and the limits
 * that stand for a cent shrink by as much. They grow likewise with huge prices. The curve need not have been checked.
 */
export function unitOf(curve: BookingCurve | undefined): number {
  const size =
    curve?.kind === "logistic"
      ? curve.medianPrice
      : curve?.kind === "uniform"
        ? curve.maxPrice
        : curve?.prices?.at?.(-1);
  return size! > 0 && size! < 1 ? size! : size! > LARGE_PRICE && size! <= PRICE.max! ? size! / LARGE_PRICE : 1;
}

export const inUnit = (rule: NumberRule, unit: number): NumberRule =>
  unit === 1 ? rule : { ...rule, min: rule.min! * unit };

/** A points curve is checked once, where it first appears, and then added to `seenPoints`. */
export function checkCurve(
  check: InputCheck,
  fields: CurveFields,
  curve: BookingCurve,
  seenPoints: Set<PointsCurve>,
): void {
  if (!isRecord(curve)) {
    check.fail(fields.curve, `got ${showValue(curve)}, expected a curve whose kind is one of ${KINDS.join(", ")}`);
  } else if (curve.kind === "logistic") {
    check.number(fields.medianPrice, curve.medianPrice, PRICE);
    const rule = curve.priceSpread < 0 ? FALLING_SPREAD : inUnit(SPREAD, unitOf(curve));
    check.number(fields.priceSpread, curve.priceSpread, rule);
  } else if (curve.kind === "uniform") {
    const hasMin = check.number(fields.minPrice, curve.minPrice, PRICE);
    if (check.number(fields.maxPrice, curve.maxPrice, PRICE) && hasMin && curve.maxPrice < curve.minPrice) {
      check.fail(fields.maxPrice, `got ${curve.maxPrice}, expected at least the lowest price, ${curve.minPrice}`);
    }
  } else if (check.oneOf(fields.kind, curve.kind, KINDS) && !seenPoints.has(curve)) {
    seenPoints.add(curve);
    checkPoints(check, fields.curve, curve);
  }
}

export function logisticChance(medianPrice: number, priceSpread: number, price: number): number {
  return 1 / (1 + Math.exp((medianPrice - price) / priceSpread));
}

export function uniformChance(minPrice: number, maxPrice: number, price: number): number {
  if (price >= maxPrice) return 1;
  return price <= minPrice ? 0 : (price - minPrice) / (maxPrice - minPrice);
}

function pointsChance({ prices, probabilities, between }: PointsCurve, price: number): number {
  if (price < prices[0]!) return 0;
  let below = 0;
  let above = prices.length;
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (prices[middle]! <= price) below = middle;
    else above = middle;
  }
  if (between === "step" || above === prices.length) return probabilities[below]!;
  const share = (price - prices[below]!) / (prices[above]! - prices[below]!);
  return probabilities[below]! + share * (probabilities[above]! - probabilities[below]!);
}

function uncheckedChance(curve: BookingCurve, price: number): number {
  switch (curve?.kind) {
    case "logistic":
      return curve.priceSpread > 0 ? logisticChance(curve.medianPrice, curve.priceSpread, price) : Number.NaN;
    case "uniform":
      return curve.minPrice <= curve.maxPrice ? uniformChance(curve.minPrice, curve.maxPrice, price) : Number.NaN;
    case "points":
      return isList(curve.prices) && isList(curve.probabilities) ? pointsChance(curve, price) : Number.NaN;
    default:
      return Number.NaN;
  }
}

/**
 * The chance that a carrier who sees the load books it at `price`: that the carrier's value is at most the price.
 * To stay cheap in loops, it checks the curve in full only when the answer is no probability.
 */
export function bookingProbability(curve: BookingCurve, price: number): number {
  const chance = uncheckedChance(curve, price);
  if (chance >= 0 && chance <= 1 && Number.isFinite(price)) return chance;
  const check = new InputCheck();
  checkCurve(check, CURVE_FIELDS, curve, new Set());
  check.number("price", price);
  check.finish();
  return Math.min(1, chance);
}
