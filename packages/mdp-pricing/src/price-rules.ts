import { type InputCheck, type NumberRule, showValue } from "@freightopt/foundation";
import { inUnit, isRecord, PRICE } from "./curve.js";

/** What a desk allows on the board. Not posting is always allowed. */
export interface PriceRules {
  /** The lowest price. Default, and at least, 0.01; or 1% of the curve's prices, where those are below 1. */
  readonly floor?: number;
  /** The highest price. */
  readonly ceiling?: number;
  /** Prices are whole multiples of this. */
  readonly tick?: number;
  /** No price is below one posted earlier, even after a round without a post. */
  readonly neverFall?: boolean;
}

export const ONE_CENT = 0.01;
const FLOOR: NumberRule = { ...PRICE, optional: true };
const CEILING: NumberRule = { ...FLOOR, min: ONE_CENT };
const TICK: NumberRule = { ...FLOOR, min: 0.0001 };
/** A floor or ceiling that misses a tick by this share, as 1.1 × 100 misses 110, counts as on it. */
const DUST = 1e-15;

/** The prices that one round may post: from `lowest` to `highest`, both allowed, and on ticks if there are any. */
export class PriceRange {
  lowest = ONE_CENT;
  highest = Infinity;
  /** A tick is `tickUnits / tickScale`, two whole numbers, so that its multiples print cleanly. 0 means no tick. */
  tickUnits = 0;
  tickScale = 1;

  /** Takes on `rules`, and tells whether they allow any price. `unit` is that of the curve. */
  obey({ floor = 0, ceiling = Infinity, tick }: PriceRules = {}, unit = 1): boolean {
    this.lowest = Math.max(floor, ONE_CENT * unit);
    this.highest = ceiling;
    this.tickUnits = 0;
    if (tick !== undefined) {
      let scale = 1;
      while (scale < 1e9 && Math.abs(Math.round(tick * scale) / scale - tick) > DUST * tick) scale *= 10;
      this.tickScale = scale < 1e9 ? scale : 1;
      this.tickUnits = scale < 1e9 ? Math.round(tick * scale) : tick;
      this.lowest = this.priceOfTick(this.tickAtOrAbove(this.lowest * (1 - DUST)));
      this.highest = this.priceOfTick(this.tickAtOrBelow(ceiling * (1 + DUST)));
    }
    return this.lowest <= this.highest;
  }

  copy(range: PriceRange): void {
    this.lowest = range.lowest;
    this.highest = range.highest;
    this.tickUnits = range.tickUnits;
    this.tickScale = range.tickScale;
  }

  priceOfTick(tick: number): number {
    return (tick * this.tickUnits) / this.tickScale;
  }

  tickAtOrBelow(price: number): number {
    const nearest = Math.floor((price * this.tickScale) / this.tickUnits + 0.5);
    return this.priceOfTick(nearest) > price ? nearest - 1 : nearest;
  }

  tickAtOrAbove(price: number): number {
    const nearest = Math.floor((price * this.tickScale) / this.tickUnits + 0.5);
    return this.priceOfTick(nearest) < price ? nearest + 1 : nearest;
  }
}

const trial = new PriceRange();

export function allowsSomePrice(rules: PriceRules, unit: number): boolean {
  return trial.obey(rules, unit);
}

export function checkPriceRules(check: InputCheck, rules: PriceRules | undefined, unit = 1): void {
  if (rules === undefined) return;
  if (!isRecord(rules)) {
    check.fail("priceRules", `got ${showValue(rules)}, expected an object with floor, ceiling, tick or neverFall`);
    return;
  }
  const { floor, ceiling, tick, neverFall } = rules;
  if (neverFall !== undefined && typeof neverFall !== "boolean") {
    check.fail("priceRules.neverFall", `got ${showValue(neverFall)}, expected true or false`);
  }
  const floorValid = check.number("priceRules.floor", floor, FLOOR);
  const ceilingValid = check.number("priceRules.ceiling", ceiling, inUnit(CEILING, unit));
  const tickValid = check.number("priceRules.tick", tick, inUnit(TICK, unit));
  if (!floorValid || !ceilingValid || ceiling === undefined) return;
  if (floor !== undefined && floor > ceiling) {
    check.fail("priceRules.ceiling", `got ${ceiling}, expected at least the floor, ${floor}`);
  } else if (tickValid && !allowsSomePrice(rules, unit)) {
    const range = `${floor || ONE_CENT * unit} to ${ceiling}`;
    check.fail("priceRules.tick", `no multiple of ${tick} lies from ${range}; widen the range or use a smaller tick`);
  }
}
