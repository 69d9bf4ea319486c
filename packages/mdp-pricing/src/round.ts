import { PriceRange } from "./price-rules.js";

/** Marks a round without a post, where a price would stand. */
export const NO_POST = 0;

/**
 * The pricing problem of one round: among the allowed prices, maximise `chance × (costToGo − price)`.
 * Question and answer live in one reused object because V8 allocates for doubles passed between functions.
 */
export class Round extends PriceRange {
  /** The expected cost of the load if this round leaves it open. */
  costToGo = 0.5;
  price = 0.5;
  /** The curve's value at `price`, before the arrival probability. */
  chance = 0.5;
  /** `chance × (costToGo − price)`. Unless it is above 0, no price is worth posting and the other two are void. */
  saving = 0.5;

  /** Keeps the price if it saves more than the best so far. */
  consider(price: number, chance: number): void {
    const saving = chance * (this.costToGo - price);
    if (saving > this.saving) {
      this.price = price;
      this.chance = chance;
      this.saving = saving;
    }
  }
}
