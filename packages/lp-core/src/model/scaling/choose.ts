/** When to scale. HiGHS's tolerances are absolute, so it needs numbers of a moderate size; those that have it are left. */
import type { CompleteProblem } from "../stored-problem.js";
import { fitScaling } from "./fit.js";
import { fitsHighs, type Scaling, scaled } from "./scaling.js";

/** The sizes that are moderate. */
const ENTRY = { least: 2 ** -10, most: 2 ** 14 };
const COST_OR_BOUND = { least: 2 ** -4, most: 2 ** 17 };
/** A number that is further out than this many bits counts no more, since it may well be meant as 0 or as no limit. */
const FURTHEST_BITS = 12;
/** Large numbers cost digits, which does less harm than the tolerances do to small ones. */
const LARGE_WEIGHT = 0.25;
/** A scaling must lower the strain by this much, and to this share. */
export const WORTHWHILE = { gain: 4, share: 0.75 };
/** No check can show that a MIP's search went wrong, so there a few numbers count however many others there are. */
const MOST_SHARERS_IN_MIP = 30;

function strainOfSize(size: number, least: number, most: number): number {
  if (size < least) return size === 0 ? 0 : Math.min(FURTHEST_BITS, Math.log2(least / size)) ** 2;
  return size <= most || size === Infinity ? 0 : LARGE_WEIGHT * Math.min(FURTHEST_BITS, Math.log2(size / most)) ** 2;
}

/** The most that writing these numbers into a model can add to its strain. */
export function addedStrain(values: ArrayLike<number>, areEntries = false): number {
  const { least, most } = areEntries ? ENTRY : COST_OR_BOUND;
  let total = 0;
  for (let at = 0; at < values.length; at++) total += strainOfSize(Math.abs(values[at]!), least, most);
  return total;
}

/** The mean square of the bits by which some numbers lie outside the moderate sizes. */
class Strain {
  #total = 0;
  #count = 0;

  add(value: number, least: number, most: number): void {
    const size = Math.abs(value);
    if (size === 0 || size === Infinity) return;
    this.#count++;
    this.#total += strainOfSize(size, least, most);
  }

  mean(isMip: boolean): number {
    return this.#total / Math.max(1, isMip ? Math.min(this.#count, MOST_SHARERS_IN_MIP) : this.#count);
  }
}

export function strainOfEntries({ entries: { value } }: CompleteProblem, isMip: boolean): number {
  const strain = new Strain();
  for (let at = 0; at < value.length; at++) strain.add(value[at]!, ENTRY.least, ENTRY.most);
  return strain.mean(isMip);
}

export function strainOfCostsAndBounds({ columns, rows }: CompleteProblem, isMip: boolean): number {
  const { least, most } = COST_OR_BOUND;
  const [costs, bounds] = [new Strain(), new Strain()];
  for (let at = 0; at < rows.lower.length; at++) {
    bounds.add(rows.lower[at]!, least, most);
    bounds.add(rows.upper[at]!, least, most);
  }
  for (let at = 0; at < columns.cost.length; at++) {
    costs.add(columns.cost[at]!, least, most);
    if (columns.integer[at]) continue;
    // A large bound that 0 meets mostly stands for no bound.
    if (columns.lower[at]! > -most) bounds.add(columns.lower[at]!, least, most);
    if (columns.upper[at]! < most) bounds.add(columns.upper[at]!, least, most);
  }
  return costs.mean(isMip) + bounds.mean(isMip);
}

const strainOf = (problem: CompleteProblem, isMip: boolean): number =>
  strainOfEntries(problem, isMip) + strainOfCostsAndBounds(problem, isMip);

/** A scaling that clearly helps, if there is one. */
export function chooseScaling(problem: CompleteProblem, isMip: boolean): Scaling | undefined {
  const before = strainOf(problem, isMip);
  if (before < WORTHWHILE.gain) return undefined;
  const scaling = fitScaling(problem);
  const changed = scaled(problem, scaling);
  const most = Math.min(before - WORTHWHILE.gain, before * WORTHWHILE.share);
  return strainOf(changed, isMip) <= most && fitsHighs(changed) ? scaling : undefined;
}
