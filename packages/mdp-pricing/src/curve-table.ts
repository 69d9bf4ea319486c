import { type BookingCurve, logisticChance, uniformChance } from "./curve.js";
import type { Round } from "./round.js";
import { SegmentTrees } from "./segment-trees.js";
import { TABLE_END, wrightOmega } from "./wright-omega.js";

const LOGISTIC = 0;
const UNIFORM = 1;
const POINTS = 2;
const NEAR = 0.25;

/** eˣ to 4e-13 for |x| ≤ `NEAR`. It gives a logistic curve's odds at the ticks beside the peak, from the peak's. */
function expNearZero(x: number): number {
  const square = x * x;
  const even = 1 + square * (1 / 2 + square * (1 / 24 + square * (1 / 720 + square * (1 / 40_320))));
  const odd = 1 + square * (1 / 6 + square * (1 / 120 + square * (1 / 5040 + square * (1 / 362_880))));
  return even + x * odd;
}

/** Checked curves, each with an arrival probability, in flat arrays; and the best price of one round on each. */
export class CurveTable {
  readonly arrivalProbability: Float64Array;
  readonly #kind: Uint8Array;
  /** Two for each row: median and spread, lowest and highest price, or first and last segment. */
  readonly #parameters: Float64Array;
  readonly #trees = new SegmentTrees();

  constructor(rowCount: number) {
    this.arrivalProbability = new Float64Array(rowCount);
    this.#kind = new Uint8Array(rowCount);
    this.#parameters = new Float64Array(2 * rowCount);
  }

  set(row: number, curve: BookingCurve, arrivalProbability: number): void {
    const parameters = this.#parameters;
    this.arrivalProbability[row] = arrivalProbability;
    if (curve.kind === "logistic") {
      this.#kind[row] = LOGISTIC;
      parameters[2 * row] = curve.medianPrice;
      parameters[2 * row + 1] = curve.priceSpread;
    } else if (curve.kind === "uniform") {
      this.#kind[row] = UNIFORM;
      parameters[2 * row] = curve.minPrice;
      parameters[2 * row + 1] = curve.maxPrice;
    } else {
      const first = this.#trees.add(curve);
      this.#kind[row] = POINTS;
      parameters[2 * row] = first;
      parameters[2 * row + 1] = first + curve.prices.length - 1;
    }
  }

  /** Sets the round's `price`, `chance` and `saving` to the best that its range allows. */
  solve(row: number, round: Round): void {
    const kind = this.#kind[row];
    if (round.costToGo <= round.lowest) round.saving = 0;
    else if (kind === LOGISTIC) this.#solveLogistic(row, round);
    else if (kind === UNIFORM) this.#solveUniform(row, round);
    else this.#trees.solve(this.#parameters[2 * row]! | 0, this.#parameters[2 * row + 1]! | 0, round);
  }

  /** Sets the round's `chance` and `saving` to those of its `price`. */
  evaluate(row: number, round: Round): void {
    const kind = this.#kind[row];
    const first = this.#parameters[2 * row]!;
    const second = this.#parameters[2 * row + 1]!;
    if (kind === LOGISTIC) round.chance = logisticChance(first, second, round.price);
    else if (kind === UNIFORM) round.chance = uniformChance(first, second, round.price);
    else this.#trees.evaluate(first | 0, second | 0, round);
    round.saving = round.chance * (round.costToGo - round.price);
  }

  /** At the peak, the odds of booking solve odds + ln(odds) = (costToGo − median) / spread − 1. */
  #solveLogistic(row: number, round: Round): void {
    const median = this.#parameters[2 * row]!;
    const spread = this.#parameters[2 * row + 1]!;
    const margin = Math.min((round.costToGo - median) * (1 / spread) - 1, 1e300);
    const odds = wrightOmega(margin);
    // The form without a logarithm cancels when the cost to go dwarfs the price.
    const peak = margin < TABLE_END ? round.costToGo - spread * (1 + odds) : median + spread * Math.log(odds);
    round.price = peak;
    if (round.tickUnits === 0 && peak >= round.lowest && peak <= round.highest) {
      round.chance = odds / (1 + odds);
      round.saving = spread * odds;
    } else if (peak >= round.lowest && peak < round.highest && round.tickUnits <= NEAR * spread * round.tickScale) {
      round.candidate = peak;
      round.bracketCandidate();
      round.saving = -Infinity;
      for (let side = 0; side < 2; side++) {
        const price = side === 0 ? round.tickBelow : round.tickAbove;
        const chance = odds / (odds + expNearZero((peak - price) / spread));
        if (chance * (round.costToGo - price) <= round.saving) break;
        round.price = price;
        round.chance = chance;
        round.saving = chance * (round.costToGo - price);
      }
    } else this.#moveIntoRange(row, round);
  }

  #solveUniform(row: number, round: Round): void {
    const minPrice = this.#parameters[2 * row]!;
    const maxPrice = this.#parameters[2 * row + 1]!;
    const peak = Math.min((round.costToGo + minPrice) / 2, maxPrice);
    round.price = peak;
    if (round.tickUnits === 0 && peak >= round.lowest && peak <= round.highest) {
      round.chance = uniformChance(minPrice, maxPrice, peak);
      round.saving = round.chance * (round.costToGo - peak);
    } else this.#moveIntoRange(row, round);
  }

  /** On both formulas the saving has one peak, now in `round.price`, so the best allowed price is next to it. */
  #moveIntoRange(row: number, round: Round): void {
    const peak = round.price;
    if (peak <= round.lowest || peak >= round.highest) {
      round.price = peak <= round.lowest ? round.lowest : round.highest;
      this.evaluate(row, round);
      return;
    }
    round.candidate = peak;
    round.bracketCandidate();
    round.price = round.tickBelow;
    this.evaluate(row, round);
    const { chance, saving } = round;
    round.price = round.tickAbove;
    this.evaluate(row, round);
    if (saving >= round.saving) {
      round.price = round.tickBelow;
      round.chance = chance;
      round.saving = saving;
    }
  }
}
