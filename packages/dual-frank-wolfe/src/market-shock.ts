import type { InputCheck } from "@freightopt/foundation";
import type { BookingCurve, PostedLoad } from "@freightopt/mdp-pricing";
import type { LevelSpread, MarketLevel, MarketShock } from "./problem.js";

const SPREAD = { min: 0, max: 0.5, hint: "write 10% as 0.1" };
const PRICE_LEVEL = { min: 0.01, max: 100, hint: "1.1 means that carriers ask 10% more" };
const MOST_LEVELS = 100;
/** A spread gets two more levels for each of these, up to `MOST_STEPS` + 1 in all. */
const SPREAD_PER_PAIR = 0.016;
const MOST_STEPS = 12;
/** Less likely levels than this are left out of a plan. */
const NEGLIGIBLE = 1e-6;

const STEADY: readonly MarketLevel[] = [{ priceLevel: 1, probability: 1 }];

export const isLevelList = (shock: MarketShock): shock is readonly MarketLevel[] => Array.isArray(shock);

export const asSpread = (shock: number | LevelSpread): LevelSpread =>
  typeof shock === "number" ? { priceLevel: 1, spread: shock } : shock;

export function checkMarketShock(check: InputCheck, shock: MarketShock | undefined): void {
  if (typeof shock !== "object" || shock === null)
    check.within("").number("marketShock", shock, { ...SPREAD, optional: true });
  else if (!isLevelList(shock)) {
    check.within("marketShock").number("priceLevel", shock.priceLevel, PRICE_LEVEL);
    check.number("spread", shock.spread, SPREAD);
  } else {
    for (const [at, level] of shock.entries()) {
      check.within("marketShock", at).number("priceLevel", level?.priceLevel, PRICE_LEVEL);
      check.number("probability", level?.probability, { min: 0, max: 1 });
    }
    const sum = shock.reduce((total, level) => total + level?.probability, 0);
    check.within("marketShock");
    if (Math.abs(sum - 1) > 1e-6) check.fail("", `the probabilities sum to ${sum}; make them sum to 1`);
    if (shock.length > MOST_LEVELS)
      check.fail("", `got ${shock.length} levels; merge them into ${MOST_LEVELS} at most`);
  }
}

/** Evenly spaced logarithms with binomial chances, which have the spread's mean and variance exactly. */
function levelsOfSpread({ priceLevel, spread }: LevelSpread): MarketLevel[] {
  const steps = Math.min(MOST_STEPS, 2 * Math.ceil(spread / SPREAD_PER_PAIR));
  const levels: MarketLevel[] = [];
  for (let ups = 0, probability = 2 ** -steps; ups <= steps; ups++) {
    const deviations = (2 * ups - steps) / Math.sqrt(Math.max(1, steps));
    levels.push({ priceLevel: priceLevel * Math.exp(spread * deviations), probability });
    probability *= (steps - ups) / (ups + 1);
  }
  return levels;
}

/** The level that prices are worked out for, and the day's levels as multiples of it, cheapest first. */
export function marketOutlook(shock: MarketShock = 0): { typicalLevel: number; levels: readonly MarketLevel[] } {
  const likely = (isLevelList(shock) ? shock : levelsOfSpread(asSpread(shock)))
    .filter(({ probability }) => probability >= NEGLIGIBLE)
    .sort((a, b) => a.priceLevel - b.priceLevel);
  if (likely.length === 1) return { typicalLevel: likely[0]!.priceLevel, levels: STEADY };
  const sum = likely.reduce((total, { probability }) => total + probability, 0);
  const typicalLevel = isLevelList(shock)
    ? Math.exp(likely.reduce((total, level) => total + level.probability * Math.log(level.priceLevel), 0) / sum)
    : asSpread(shock).priceLevel;
  const levels = likely.map((level) => ({
    priceLevel: level.priceLevel / typicalLevel,
    probability: level.probability / sum,
  }));
  return { typicalLevel, levels };
}

/** The level below which a share of days lie. */
export function levelAt(levels: readonly MarketLevel[], share: number): MarketLevel {
  let below = 0;
  for (const level of levels) {
    below += level.probability;
    if (below > share) return level;
  }
  return levels.at(-1)!;
}

/** Scaled prices stay within what a curve may hold. */
const [LEAST_SPREAD, MOST_PRICE] = [1e-9, 1e10];

function scaledCurve(curve: BookingCurve, priceLevel: number): BookingCurve {
  const scaled = (price: number): number => Math.min(MOST_PRICE, price * priceLevel);
  switch (curve.kind) {
    case "logistic":
      return {
        ...curve,
        medianPrice: scaled(curve.medianPrice),
        priceSpread: Math.max(LEAST_SPREAD, scaled(curve.priceSpread)),
      };
    case "uniform":
      return { ...curve, minPrice: scaled(curve.minPrice), maxPrice: scaled(curve.maxPrice) };
    case "points":
      return { ...curve, prices: curve.prices.map(scaled) };
  }
}

/** The loads on a day when carriers ask `priceLevel` times as much. The desk's price rules stay as they are. */
export function atPriceLevel(posted: readonly PostedLoad[], priceLevel: number): readonly PostedLoad[] {
  if (priceLevel === 1) return posted;
  const shared = new Map<BookingCurve, BookingCurve>();
  const scale = (curve: BookingCurve): BookingCurve => {
    if (curve.kind !== "points") return scaledCurve(curve, priceLevel);
    if (!shared.has(curve)) shared.set(curve, scaledCurve(curve, priceLevel));
    return shared.get(curve)!;
  };
  return posted.map(({ curve, rounds, arrivalProbability, priceRules }) => ({
    curve: "kind" in curve ? scale(curve) : curve.map(scale),
    rounds,
    arrivalProbability,
    priceRules,
  }));
}
