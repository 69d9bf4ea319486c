import { InputCheck, showValue } from "@freightopt/foundation";
import { type BookingCurve, isRecord, PRICE } from "./curve.js";
import { compileFormula, RESERVED_NAMES, refuseFormula } from "./formula.js";

export interface TabulateOptions {
  /** The curve is 0 below this price. */
  readonly minPrice: number;
  /** The curve is flat above this price. */
  readonly maxPrice: number;
  /** Values of the other names in the formula, such as `miles`. */
  readonly variables?: Readonly<Record<string, number>>;
}

interface Sample {
  /** The price in whole steps of the price grid. */
  readonly step: number;
  readonly price: number;
  readonly chance: number;
}

/** The grid is in cents, or in a smaller power of ten where that gives fewer steps than this. */
const MIN_GRID_STEPS = 10_000;
/** A stretch is split while it is wider than this share of the range, rises by more than this, or bends. */
const MAX_WIDTH = 1 / 600;
const MAX_RISE = 1e-3;
const MAX_BEND = 1e-6;
/** Off the centre, where evenly spaced stairs would cross the line and pass for straight. */
const SPLIT = Math.sqrt(0.2);
/** A sample this close to the line between its kept neighbours is dropped. */
const TOLERANCE = 1e-5;
const ROUNDING = 1e-12;
const MAX_SAMPLES = 50_000;

function checkOptions(options: TabulateOptions): void {
  const check = new InputCheck();
  const hasMin = check.number("minPrice", options?.minPrice, PRICE);
  if (check.number("maxPrice", options?.maxPrice, PRICE) && hasMin && options.maxPrice <= options.minPrice) {
    check.fail("maxPrice", `got ${options.maxPrice}, expected more than the lowest price, ${options.minPrice}`);
  }
  const variables = options?.variables ?? {};
  if (!isRecord(variables)) check.fail("variables", `got ${showValue(variables)}, expected numbers by name`);
  else {
    for (const [name, value] of Object.entries(variables)) {
      if (RESERVED_NAMES.includes(name)) check.fail(`variables.${name}`, "this name is taken; choose another");
      else check.number(`variables.${name}`, value);
    }
  }
  check.finish();
}

function distanceFromLine(sample: Sample, left: Sample, right: Sample): number {
  const share = (sample.price - left.price) / (right.price - left.price);
  return Math.abs(sample.chance - left.chance - share * (right.chance - left.chance));
}

/** Refuses a fall, after narrowing it to one step so that the message points at the cause. */
function checkRises(left: Sample, right: Sample, sampleBetween: (left: Sample, right: Sample) => Sample): void {
  if (right.chance >= left.chance - ROUNDING) return;
  while (right.step - left.step >= 2) {
    const middle = sampleBetween(left, right);
    if (left.chance - middle.chance > middle.chance - right.chance) right = middle;
    else left = middle;
  }
  refuseFormula(
    `falls from ${left.chance} at price ${left.price} to ${right.chance} at price ${right.price}; ` +
      "paying more cannot make booking less likely",
  );
}

/** Samples in rising order, dense wherever the curve climbs or bends, down to one step of the grid at a jump. */
function sampleCurve(curve: (price: number) => number, { minPrice, maxPrice }: TabulateOptions): Sample[] {
  let stepsPerUnit = 100;
  while ((maxPrice - minPrice) * stepsPerUnit < MIN_GRID_STEPS && Math.max(1, maxPrice) * stepsPerUnit < 1e13) {
    stepsPerUnit *= 10;
  }
  const sampleAt = (price: number): Sample => {
    const chance = curve(price);
    if (!(chance >= -ROUNDING && chance <= 1 + ROUNDING)) {
      const remedy = Number.isNaN(chance) ? "mend it or narrow the price range" : "wrap it in min(1, max(0, ...))";
      refuseFormula(`gives ${chance} at price ${price}, expected a probability from 0 to 1; ${remedy}`);
    }
    return { step: Math.round(price * stepsPerUnit), price, chance: Math.min(1, Math.max(0, chance)) };
  };
  const sampleBetween = (left: Sample, right: Sample): Sample =>
    sampleAt(Math.round(left.step + SPLIT * (right.step - left.step)) / stepsPerUnit);
  const samples = [sampleAt(minPrice)];
  const fill = (left: Sample, right: Sample): void => {
    if (right.step - left.step < 2) return;
    if (samples.length > MAX_SAMPLES) refuseFormula("has too many jumps to tabulate; smooth it or give points");
    const middle = sampleBetween(left, right);
    checkRises(left, middle, sampleBetween);
    checkRises(middle, right, sampleBetween);
    const rough =
      right.price - left.price > MAX_WIDTH * (maxPrice - minPrice) ||
      right.chance - left.chance > MAX_RISE ||
      distanceFromLine(middle, left, right) > MAX_BEND;
    if (rough) fill(left, middle);
    samples.push(middle);
    if (rough) fill(middle, right);
  };
  const last = sampleAt(maxPrice);
  fill(samples[0]!, last);
  checkRises(samples.at(-1)!, last, sampleBetween);
  return [...samples, last];
}

/** The Douglas-Peucker method: keep the sample farthest from the line, which is a kink if there is one, and recurse. */
function thin(samples: readonly Sample[]): Sample[] {
  const kept = [samples[0]!];
  const keepUpTo = (first: number, last: number, depth: number): void => {
    let farthest = -1;
    let farthestDistance = TOLERANCE;
    for (let at = first + 1; at < last; at++) {
      const distance = distanceFromLine(samples[at]!, samples[first]!, samples[last]!);
      if (distance > farthestDistance) [farthest, farthestDistance] = [at, distance];
    }
    if (farthest < 0) {
      kept.push(samples[last]!);
      return;
    }
    // A staircase peels off one stair at a time, which would take quadratic time.
    const split = depth < 64 ? farthest : (first + last) >> 1;
    keepUpTo(first, split, depth + 1);
    keepUpTo(split, last, depth + 1);
  };
  keepUpTo(0, samples.length - 1, 0);
  return kept;
}

/**
 * Turns an arithmetic formula in `price` into a points curve, with jumps and kinks kept to the cent.
 * A smooth formula is matched to about 1e-5, and any rising one to 1e-3 at every whole cent.
 * The formula is checked where it is sampled, so a dip narrower than 1/1000 of the range can pass unseen.
 */
export async function tabulateFormula(formula: string, options: TabulateOptions): Promise<BookingCurve> {
  checkOptions(options);
  const points = thin(sampleCurve(await compileFormula(formula, options.variables ?? {}), options));
  const probabilities: number[] = [];
  for (const { chance } of points) probabilities.push(Math.max(chance, probabilities.at(-1) ?? 0));
  return { kind: "points", prices: points.map(({ price }) => price), probabilities };
}
