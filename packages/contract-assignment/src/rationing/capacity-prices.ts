// The dual side of Algorithm 1 of Balseiro, Kroer and Kumar, and the additive term of their Theorem 2.
// Each capacity has a step of its own, which is their method with the reference function weighted by capacity.
// Symbols: μ = values, η = step, f̄ = largestReward, b̄ = largestUse, C1 = runOut, C2·η = jitter, C3/η = travel.
import { sum } from "@freightopt/foundation/internal";
import type { Ledger } from "./ledger.js";
import type { PacingStep, RationingOptions, RationingProblem, RequestOption } from "./problem.js";

/** A multiplicative price must stay where it can come back from. */
const [LEAST_PRICE, MOST_PRICE] = [1e-100, 1e100];
/** No day can earn more, so a larger allowance would say no more. */
const MOST_ALLOWANCE = 1e18;

export interface Allowance {
  /** The expected reward is at least `share` of the expected hindsight optimum, less this. */
  readonly allowance: number;
  /** False if `maxReward` was left out or passed, or a capacity's largest use changed. The allowance is then a guide. */
  readonly isProved: boolean;
  /** The `priceStep` with the least allowance, which is for the worst case. Null for the multiplicative update, or if no number holds it. */
  readonly safestStep: number | null;
}

const withinReach = (price: number): number => Math.min(MOST_PRICE, Math.max(LEAST_PRICE, price));

const most = (terms: readonly number[]): number => terms.reduce((largest, term) => Math.max(largest, term), 0);

export class CapacityPrices {
  readonly values: Float64Array;
  readonly #starts: Float64Array;
  readonly #steps: Float64Array;
  /** The use of the option that is wanted, and 0 between requests. */
  readonly #wantedUse: Float64Array;
  readonly #ledger: Ledger;
  readonly #isMultiplicative: boolean;
  readonly #givenStep: number | undefined;
  /** 0 while unknown. */
  readonly #largestUse: Float64Array;
  #largestReward: number;
  #scalesHeld: boolean;

  constructor({ capacity, maxReward }: RationingProblem, options: RationingOptions, ledger: Ledger) {
    this.#ledger = ledger;
    this.#isMultiplicative = options.update === "multiplicative";
    this.#givenStep = options.priceStep;
    this.#largestUse = Float64Array.from(capacity, ({ maxUse = 0 }) => maxUse);
    this.#largestReward = maxReward ?? 0;
    this.#scalesHeld = maxReward !== undefined;
    this.#starts = Float64Array.from(
      capacity,
      ({ maxUse = 1 }) => options.startPrice ?? (this.#isMultiplicative ? withinReach(maxReward! / (2 * maxUse)) : 0),
    );
    this.values = this.#starts.slice();
    this.#steps = this.values.map((_, at) => this.#step(at));
    this.#wantedUse = new Float64Array(capacity.length);
  }

  /** Widens the scales to take in a request's options. Nothing may depend on requests that are still to come. */
  observe(options: readonly RequestOption[]): void {
    for (const { reward, uses } of options) {
      if (reward > this.#largestReward) {
        [this.#largestReward, this.#scalesHeld] = [reward, false];
        for (let at = 0; at < this.#steps.length; at++) this.#steps[at] = this.#step(at);
      }
      for (const id of Object.keys(uses)) {
        const at = this.#ledger.positionOf.get(id)!;
        if (uses[id]! <= this.#largestUse[at]!) continue;
        if (uses[id] !== this.#useScale(at)) this.#scalesHeld = false;
        this.#largestUse[at] = uses[id]!;
        this.#steps[at] = this.#step(at);
      }
    }
  }

  #useScale(at: number): number {
    return this.#largestUse[at] || 1;
  }

  /** By default a price crosses its whole range when use is off pace by the square root of the capacity: its own noise. */
  #step(at: number): number {
    if (this.#givenStep !== undefined) return this.#givenStep;
    const use = this.#useScale(at);
    const range = this.#isMultiplicative ? 2 : this.#largestReward / use;
    const step = range / use / Math.sqrt(Math.max(1, this.#ledger.amounts[at]! / use));
    // A use that is next to nothing makes both sides of the fraction infinite.
    return Number.isNaN(step) ? MOST_PRICE : Math.min(MOST_PRICE, step);
  }

  /** Raises the prices of what `wanted` uses faster than `pace`, and lowers the others. */
  move(pace: number, wanted: RequestOption | undefined): void {
    const { amounts, positionOf } = this.#ledger;
    const [values, steps, uses] = [this.values, this.#steps, this.#wantedUse];
    for (const [id, use] of Object.entries(wanted?.uses ?? {})) uses[positionOf.get(id)!] = use;
    for (let at = 0; at < values.length; at++) {
      const change = steps[at]! * (uses[at]! - pace * amounts[at]!);
      values[at] = this.#isMultiplicative
        ? withinReach(values[at]! * Math.exp(change))
        : Math.min(MOST_PRICE, Math.max(0, values[at]! + change));
    }
    uses.fill(0);
  }

  allowance(steps: readonly PacingStep[], requests: number): Allowance {
    const { amounts } = this.#ledger;
    const open = [...amounts.keys()].filter((at) => amounts[at]! > 0);
    const isProved = this.#scalesHeld;
    if (open.length === 0 || this.#largestReward === 0) return { allowance: 0, isProved, safestStep: null };
    const slowestPace = steps.at(-1)!.share / most(open.map((at) => 1 / amounts[at]!));
    const fastestPace = steps[0]!.share * most(open.map((at) => amounts[at]!));
    const largestUse = most(open.map((at) => this.#useScale(at)));
    const topPrice = this.#largestReward / slowestPace;

    const distance = (price: number, start: number): number =>
      this.#isMultiplicative ? (price && price * Math.log(price / start)) - price + start : (price - start) ** 2 / 2;
    // The entropy is strongly convex only up to the highest price, and no price rises from above `topPrice`.
    const softness = (at: number, step: number): number =>
      this.#isMultiplicative ? step * Math.max(this.#starts[at]!, topPrice * Math.exp(step * largestUse)) : step;
    const termsAt = (stepOf: (at: number) => number): [jitter: number, travel: number] => {
      const toZero = (at: number): number => distance(0, this.#starts[at]!) / stepOf(at);
      const toTop = (at: number): number => distance(topPrice, this.#starts[at]!) / stepOf(at);
      return [
        (requests * (largestUse + fastestPace) ** 2 * sum(open.map((at) => softness(at, stepOf(at))))) / 2,
        sum(open.map(toZero)) + most(open.map((at) => toTop(at) - toZero(at))),
      ];
    };
    const runOut = topPrice * largestUse;
    const allowance = runOut + sum(termsAt((at) => this.#step(at)));
    const [jitter, travel] = termsAt(() => 1);
    const safestStep = Math.sqrt(travel / jitter);
    return {
      allowance: Number.isFinite(allowance) ? Math.min(allowance, MOST_ALLOWANCE) : MOST_ALLOWANCE,
      isProved,
      safestStep: this.#isMultiplicative || !Number.isFinite(safestStep) ? null : safestStep,
    };
  }
}
