import type { InputCheck } from "@freightopt/foundation";
import type { LevelSpread, MarketLevel, MarketShock } from "../problem.js";

export const SPREAD = { min: 0, max: 0.5, hint: "write 10% as 0.1" };
export const PRICE_LEVEL = { min: 0.01, max: 100, hint: "1.1 means that carriers ask 10% more" };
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

export function checkMarketShock(check: InputCheck, shock: MarketShock | undefined, owner = ""): void {
  const place = owner ? `${owner}.marketShock` : "marketShock";
  if (typeof shock !== "object" || shock === null)
    check.within(owner).number("marketShock", shock, { ...SPREAD, optional: true });
  else if (!isLevelList(shock)) {
    check.within(place).number("priceLevel", shock.priceLevel, PRICE_LEVEL);
    check.number("spread", shock.spread, SPREAD);
  } else {
    for (const [at, level] of shock.entries()) {
      check.within(place, at).number("priceLevel", level?.priceLevel, PRICE_LEVEL);
      check.number("probability", level?.probability, { min: 0, max: 1 });
    }
    const sum = shock.reduce((total, level) => total + level?.probability, 0);
    check.within(place);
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

/** The standard deviation of the logarithm of some levels that are centred on 1. */
export const spreadOf = (levels: readonly MarketLevel[]): number =>
  Math.sqrt(levels.reduce((sum, { priceLevel, probability }) => sum + probability * Math.log(priceLevel) ** 2, 0));
