/**
 * Checks of HiGHS's answers against our own copy of the problem, which keeps the entries that HiGHS drops. The copy may
 * be scaled, but only by powers of two, so each sum has the digits that it has in the user's units. A miss is weighed
 * against the terms of its own sum, and only that of a sum near 0 against an absolute tolerance.
 */
import { SUM, sizeLines, sumLines, TERMS, WIDTH } from "./line-sums.js";
import type { Scaling } from "./scaling/scaling.js";
import type { CompleteProblem } from "./stored-problem.js";

/** Why an answer is not proved. */
export interface Doubt {
  /** Whether the values meet the rows and bounds all the same. */
  readonly isFeasible: boolean;
  /** In words, which the name of the row or column `at` fault completes. */
  readonly cause: string;
  readonly at?: { readonly axis: "rows" | "columns"; readonly index: number };
}

/** A sum may miss by this share of its terms. */
const SHARE = 1e-9;
/** A sum near 0 may miss by `most`, and by less where its row, the solution or the user's unit is small. */
const NEAR_ZERO = { most: 1e-6, least: 1e-12, leastIfTight: 1e-9 };
/** A price of the wrong sign may promise this share of the objective's terms, or be this share of its own. */
const GAIN_SHARE = 1e-7;
/** Below this share of the largest of its kind, a number is rounding. */
const DUST = 1e-13;

function largestOf(values: Float64Array, first = 0, step = 1, end = values.length): number {
  let largest = 0;
  for (let at = first; at < end; at += step) if (Math.abs(values[at]!) > largest) largest = Math.abs(values[at]!);
  return largest;
}

const doubt = (isFeasible: boolean, axis: "rows" | "columns", index: number, cause: string): Doubt => ({
  isFeasible,
  cause,
  at: { axis, index },
});

/** Whether nothing misses by more than the rounding of its own sum. It is quick, and true of nearly every solution. */
function isClean(
  { sense, rows, columns }: CompleteProblem,
  sums: Float64Array,
  values: Float64Array,
  duals?: Float64Array,
): boolean {
  const rowCount = rows.lower.length;
  const sign = sense === "min" ? 1 : -1;
  for (let at = 0; at < rowCount; at++) {
    const rounding = NEAR_ZERO.least + SHARE * sums[WIDTH * at + TERMS]!;
    const above = sums[WIDTH * at + SUM]! - rows.lower[at]!;
    const below = rows.upper[at]! - sums[WIDTH * at + SUM]!;
    if (!(above >= -rounding && below >= -rounding)) return false;
    const price = duals ? sign * duals[at]! : 0;
    if (price !== 0 && (price > 0 ? above : below) > rounding) return false;
  }
  const { cost, lower, upper } = columns;
  for (let at = 0; at < values.length; at++) {
    const above = values[at]! - lower[at]!;
    const below = upper[at]! - values[at]!;
    if (!(above >= -NEAR_ZERO.least && below >= -NEAR_ZERO.least)) return false;
    if (!duals) continue;
    const line = WIDTH * (rowCount + at);
    const price = sign * (cost[at]! - sums[line + SUM]!);
    const rounding = GAIN_SHARE * sums[line + TERMS]!;
    if ((above > 0 && price > rounding) || (below > 0 && price < -rounding)) return false;
  }
  return true;
}

/** Checks that values meet every row and bound, and that duals, if given, prove them optimal. */
export function doubtOfSolution(
  problem: CompleteProblem,
  { values, rowDuals }: { readonly values: Float64Array; readonly rowDuals?: Float64Array },
  scaling: Scaling | undefined,
  isTight: boolean,
): Doubt | undefined {
  const { rows, columns } = problem;
  const rowCount = rows.lower.length;
  const sums = sumLines(problem, values, rowDuals);
  if (isClean(problem, sums, values, rowDuals)) return undefined;
  const sizes = sizeLines(problem);
  const largestValue = largestOf(values);
  const largestTerms = largestOf(sums, TERMS, WIDTH, WIDTH * rowCount);
  const least = isTight ? NEAR_ZERO.leastIfTight : NEAR_ZERO.least;
  const allowed = (terms: number, size: number, unit = 1): number =>
    SHARE * terms + Math.max(least, NEAR_ZERO.most * Math.min(1, size, unit));

  for (let at = 0; at < rowCount; at++) {
    const activity = sums[WIDTH * at + SUM]!;
    const miss = Math.max(rows.lower[at]! - activity, activity - rows.upper[at]!);
    if (miss <= least) continue;
    if (!(miss <= allowed(sums[WIDTH * at + TERMS]!, sizes[at]! * largestValue, scaling?.row[at])))
      return doubt(false, "rows", at, "the solution breaks the row");
  }
  let objectiveTerms = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at]!;
    objectiveTerms += Math.abs(columns.cost[at]! * value);
    const miss = Math.max(columns.lower[at]! - value, value - columns.upper[at]!);
    if (miss <= least) continue;
    const size = Math.min(largestValue, Math.max(1, largestTerms) / sizes[rowCount + at]!);
    if (!(miss <= allowed(Math.abs(value), size, scaling?.column[at])))
      return doubt(false, "columns", at, "the solution breaks a bound of the column");
  }
  if (!rowDuals) return undefined;

  // A price of the wrong sign gains its size times the way that its column or row could go, as far as values go here.
  const sign = problem.sense === "min" ? 1 : -1;
  const largestDual = largestOf(rowDuals);
  const [leastPrice, leastGain] = [isTight ? least : 0, GAIN_SHARE * objectiveTerms];
  for (let at = 0; at < values.length; at++) {
    const line = WIDTH * (rowCount + at);
    const price = sign * (columns.cost[at]! - sums[line + SUM]!);
    const room = price > 0 ? values[at]! - columns.lower[at]! : columns.upper[at]! - values[at]!;
    if (room <= 0) continue;
    const size = sizes[rowCount + at]!;
    const rounding = GAIN_SHARE * (Math.abs(columns.cost[at]!) + sums[line + TERMS]!) + DUST * largestDual * size;
    if (Math.abs(price) <= rounding + leastPrice) continue;
    if (!(Math.abs(price) * Math.min(room, Math.max(largestValue, (largestTerms || 1) / size)) <= leastGain))
      return doubt(true, "columns", at, "the objective may still improve by moving the column");
  }
  for (let at = 0; at < rowCount; at++) {
    const price = sign * rowDuals[at]!;
    if (Math.abs(price) <= leastPrice) continue;
    const activity = sums[WIDTH * at + SUM]!;
    const room = price > 0 ? activity - rows.lower[at]! : rows.upper[at]! - activity;
    if (room <= least + SHARE * sums[WIDTH * at + TERMS]!) continue;
    const size = sizes[at]!;
    if (Math.abs(price) * size <= DUST * largestDual) continue;
    if (!(Math.abs(price) * Math.min(room, size * (largestValue || 1)) <= leastGain))
      return doubt(true, "rows", at, "the objective may still improve by leaving the bound of the row");
  }
  return undefined;
}

export const hasCrossedBounds = ({ rows, columns }: CompleteProblem): boolean =>
  [rows, columns].some(({ lower, upper }) => lower.some((own, at) => own > upper[at]!));

/** Whether the rows' weighted bounds exceed the most that the same sum of rows can reach. */
export function provesInfeasible(problem: CompleteProblem, ray: Float64Array): boolean {
  const { rows, columns } = problem;
  const largest = largestOf(ray);
  const boundOf = (weight: number, at: number): number => (weight > 0 ? rows.lower : rows.upper)[at]!;
  const weights = ray.map((weight, at) => (Number.isFinite(boundOf(weight, at)) ? weight : 0));
  const sums = sumLines(problem, undefined, weights);
  const sizes = sizeLines(problem);
  let margin = 0;
  for (const [at, weight] of weights.entries()) if (weight !== 0) margin += weight * boundOf(weight, at);
  for (let at = 0; at < columns.cost.length; at++) {
    const line = WIDTH * (ray.length + at);
    const weight = sums[line + SUM]!;
    const bound = (weight > 0 ? columns.upper : columns.lower)[at]!;
    const isRounding = Math.abs(weight) <= SHARE * sums[line + TERMS]! + DUST * largest * sizes[ray.length + at]!;
    if (Number.isFinite(bound) || !isRounding) margin -= weight * bound;
  }
  return margin > 0;
}

/** Whether a direction improves the objective and never meets a bound. */
export function provesUnbounded(problem: CompleteProblem, ray: Float64Array): boolean {
  const { rows, columns } = problem;
  const largest = largestOf(ray);
  const steps = ray.map((step, at) => (Number.isFinite((step > 0 ? columns.upper : columns.lower)[at]) ? 0 : step));
  const sums = sumLines(problem, steps);
  const sizes = sizeLines(problem);
  for (let at = 0; at < rows.lower.length; at++) {
    const step = sums[WIDTH * at + SUM]!;
    const isRounding = Math.abs(step) <= SHARE * sums[WIDTH * at + TERMS]! + DUST * largest * sizes[at]!;
    if (!isRounding && Number.isFinite((step > 0 ? rows.upper : rows.lower)[at])) return false;
  }
  let [change, terms] = [0, 0];
  for (const [at, step] of steps.entries()) {
    change += columns.cost[at]! * step;
    terms += Math.abs(columns.cost[at]! * step);
  }
  return (problem.sense === "min" ? -change : change) > DUST * terms;
}
