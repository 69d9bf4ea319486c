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
  /** A price under consideration. */
  candidate = 0.5;
  /** Two neighbouring ticks, set by `bracketCandidate`. */
  tickBelow = 0.5;
  tickAbove = 0.5;

  /** Finds the last tick at or below `candidate`, and the one after it. */
  bracketCandidate(): void {
    const { candidate, tickUnits, tickScale } = this;
    let tick = Math.floor(candidate * (tickScale / tickUnits));
    if ((tick * tickUnits) / tickScale > candidate) tick--;
    else if (((tick + 1) * tickUnits) / tickScale <= candidate) tick++;
    this.tickBelow = (tick * tickUnits) / tickScale;
    this.tickAbove = ((tick + 1) * tickUnits) / tickScale;
  }
}
