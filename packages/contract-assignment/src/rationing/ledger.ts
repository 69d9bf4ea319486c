import type { Capacity, RequestOption } from "./problem.js";

/** Sums carry rounding error, so three uses of 0.1 must still fit into 0.3. */
const SLACK = 1 + 1e-12;

/** How much of each capacity has been used. */
export class Ledger {
  readonly positionOf: ReadonlyMap<string, number>;
  readonly amounts: Float64Array;
  readonly used: Float64Array;
  reward = 0;

  constructor(capacity: readonly Capacity[]) {
    this.positionOf = new Map(capacity.map(({ id }, at) => [id, at]));
    this.amounts = Float64Array.from(capacity, ({ amount }) => amount);
    this.used = new Float64Array(capacity.length);
  }

  fits(option: RequestOption): boolean {
    return this.#fitsBeside(option, this.used);
  }

  /** Whether the option would fit if nothing were used yet. */
  couldFit(option: RequestOption): boolean {
    return this.#fitsBeside(option, undefined);
  }

  #fitsBeside({ uses }: RequestOption, used: Float64Array | undefined): boolean {
    return Object.keys(uses).every((id) => {
      const at = this.positionOf.get(id)!;
      return (used?.[at] ?? 0) + uses[id]! <= this.amounts[at]! * SLACK;
    });
  }

  take({ reward, uses }: RequestOption): void {
    this.reward += reward;
    for (const id of Object.keys(uses)) this.used[this.positionOf.get(id)!]! += uses[id]!;
  }

  /** What an option's uses are worth at `prices`. */
  priceOf({ uses }: RequestOption, prices: ArrayLike<number>): number {
    let price = 0;
    for (const id of Object.keys(uses)) price += uses[id]! * prices[this.positionOf.get(id)!]!;
    return price;
  }

  /** The first of the options with the most reward less price. */
  best(options: readonly RequestOption[], prices: ArrayLike<number>): RequestOption | undefined {
    let best: RequestOption | undefined;
    let bestMargin = -Infinity;
    for (const option of options) {
      const margin = option.reward - this.priceOf(option, prices);
      if (margin > bestMargin) [best, bestMargin] = [option, margin];
    }
    return best;
  }
}
