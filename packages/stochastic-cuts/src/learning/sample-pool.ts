import { dot } from "@freightopt/foundation/internal";
import type { Cut } from "../engine/cuts.js";
import type { Solved } from "../engine/node-solver.js";
import type { Stage, Target } from "../model/program.js";
import { priceOf } from "../multistage/dual-pool.js";

/** Each dual holds a number for each outcome, so beyond this many the ones that no outcome wants are dropped. */
const MOST_DUALS = 1000;

interface Dual {
  /** The tangent for the outcome at which it was found. */
  readonly cut: Cut;
  readonly values: Float64Array;
  /** By target. For a state's coefficient, the rise in that state's slope; otherwise in the intercept. */
  readonly prices: Float64Array;
  /** By outcome. */
  readonly intercepts: number[];
  isWanted: boolean;
}

/**
 * The outcomes drawn so far and the duals met so far. Unlike CUPPS's pool its outcomes are not known in advance, and
 * chance may also change the coefficients of the incoming state.
 */
export class SamplePool {
  readonly #targets: readonly Target[];
  /** The targets that are coefficients, each with its state. */
  readonly #coefficients: { readonly target: number; readonly state: number }[];
  readonly #outcomes: { readonly values: Float64Array; count: number }[] = [];
  readonly #outcomeByKey = new Map<string, number>();
  readonly #duals = new Map<string, Dual>();
  #samples = 0;

  constructor({ stateIn }: Stage, targets: readonly Target[]) {
    this.#targets = targets;
    this.#coefficients = targets.flatMap((each, target) =>
      each.kind === "entry" && stateIn.includes(each.column) ? [{ target, state: stateIn.indexOf(each.column) }] : [],
    );
  }

  get samples(): number {
    return this.#samples;
  }

  #interceptFor({ cut, prices, values: own }: Dual, values: Float64Array): number {
    let { intercept } = cut;
    for (let at = 0; at < prices.length; at++)
      if (prices[at] !== 0 && this.#targets[at]!.kind !== "entry") intercept += prices[at]! * (values[at]! - own[at]!);
    return intercept;
  }

  /** Counts one sample, with its solves at any states. */
  add(values: Float64Array, solves: readonly Solved[]): void {
    const key = values.join();
    if (!this.#outcomeByKey.has(key)) {
      this.#outcomeByKey.set(key, this.#outcomes.push({ values, count: 0 }) - 1);
      for (const dual of this.#duals.values()) dual.intercepts.push(this.#interceptFor(dual, values));
    }
    this.#outcomes[this.#outcomeByKey.get(key)!]!.count++;
    this.#samples++;
    if (this.#duals.size > MOST_DUALS) {
      for (const [name, dual] of this.#duals) {
        if (!dual.isWanted) this.#duals.delete(name);
        dual.isWanted = false;
      }
    }
    for (const solved of solves) this.#addDual(values, solved);
  }

  #addDual(values: Float64Array, solved: Solved): void {
    const prices = Float64Array.from(this.#targets, (target, at) => {
      if (target.kind === "entry") return -solved.rowDuals![target.row]!;
      return Number.isFinite(values[at]) ? priceOf(target, solved) : 0;
    });
    const dual: Dual = { cut: solved.cut!, values, prices, intercepts: [], isWanted: true };
    const { intercept, slopes } = this.#cutFor(dual, this.#outcomes[0]!.values);
    const key = [intercept, ...slopes, ...prices].map((value) => value.toPrecision(11)).join();
    if (this.#duals.has(key)) return;
    for (const outcome of this.#outcomes) dual.intercepts.push(this.#interceptFor(dual, outcome.values));
    this.#duals.set(key, dual);
  }

  #cutFor(dual: Dual, values: Float64Array): Cut {
    const slopes = dual.cut.slopes.slice();
    for (const { target, state } of this.#coefficients)
      slopes[state]! += dual.prices[target]! * (values[target]! - dual.values[target]!);
    return { intercept: this.#interceptFor(dual, values), slopes };
  }

  /** The mean, over all the samples, of each one's highest cut at a state. */
  meanCutAt(state: Float64Array): Cut {
    const outcomes = this.#outcomes;
    const coefficients = this.#coefficients;
    const duals = [...this.#duals.values()];
    const highest = new Float64Array(outcomes.length).fill(-Infinity);
    const chosen = new Int32Array(outcomes.length);
    for (const [at, { cut, intercepts, prices, values: own }] of duals.entries()) {
      const rise = dot(cut.slopes, state);
      for (let outcome = 0; outcome < highest.length; outcome++) {
        let height = intercepts[outcome]! + rise;
        for (let each = 0; each < coefficients.length; each++) {
          const { target, state: column } = coefficients[each]!;
          height += prices[target]! * (outcomes[outcome]!.values[target]! - own[target]!) * state[column]!;
        }
        if (height <= highest[outcome]!) continue;
        highest[outcome] = height;
        chosen[outcome] = at;
      }
    }
    const slopes = new Float64Array(state.length);
    let intercept = 0;
    for (const [outcome, { values, count }] of outcomes.entries()) {
      const dual = duals[chosen[outcome]!]!;
      const own = coefficients.length > 0 ? this.#cutFor(dual, values).slopes : dual.cut.slopes;
      const weight = count / this.#samples;
      dual.isWanted = true;
      intercept += weight * dual.intercepts[outcome]!;
      for (let at = 0; at < slopes.length; at++) slopes[at]! += weight * own[at]!;
    }
    return { intercept, slopes };
  }
}
