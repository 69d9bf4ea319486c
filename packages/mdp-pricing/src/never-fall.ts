/*
 * The cheapest prices that never fall, for a load whose best unconstrained prices do.
 *
 * The allowed prices are cut into bands. A dynamic program over (round, band) lets the band never fall but leaves
 * the price free within it, which bounds the true cost from below. Raising each of its prices to the highest
 * before it gives a policy that obeys the rule, which bounds it from above. Bands in which the price still falls are
 * split until the bounds meet. No shape of curve is assumed, and ticks are never listed: the bands needed grow with
 * about the square root of their number.
 */
import { SolverError } from "@freightopt/foundation";
import type { CurveTable } from "./curve-table.js";
import { NO_POST, type Round } from "./round.js";

/** The proved relative gap at which to stop. On ticks it only absorbs rounding. */
const GAP_WITHOUT_TICKS = 1e-7;
const GAP_ON_TICKS = 1e-13;
/** Rounds × bands, summed over all passes: some seconds of work. There the wider gap will do on ticks too. */
const MAX_STEPS = 5e7;
const HIGHER_BAND = -1;
const HALVE = -1;

/** A copy with room for `length` entries, or the array itself if it has that. */
function withRoom(array: Float64Array, length: number): Float64Array {
  if (length <= array.length) return array;
  const grown = new Float64Array(2 * length);
  grown.set(array);
  return grown;
}

export class NeverFallSearch {
  readonly #curves: CurveTable;
  readonly #round: Round;
  /** The curve table's row for each round. The caller fills it. */
  readonly rows: Int32Array;
  /** The answer: the price of each round, or `NO_POST`. */
  readonly prices: Float64Array;
  readonly #trialPrices: Float64Array;
  #roundCount = 0;
  #bandCount = 0;
  /** The lowest and highest price of each band, in rising order. */
  #bands: Float64Array = new Float64Array(2);
  #spareBands: Float64Array = new Float64Array(2);
  /** Where to split each band: a price, `HALVE`, or 0 for nowhere. */
  #cuts: Float64Array = new Float64Array(0);
  /** For each band, about the most that raising its prices can cost. */
  #stakes: Float64Array = new Float64Array(0);
  /** The relaxed cost from the current round on, for each band as the lowest allowed. */
  #costs: Float64Array = new Float64Array(0);
  /** `choices[round * bandCount + band]`: a price, `NO_POST`, or `HIGHER_BAND`. */
  #choices: Float64Array = new Float64Array(0);

  constructor(curves: CurveTable, round: Round, maxRounds: number) {
    this.#curves = curves;
    this.#round = round;
    this.rows = new Int32Array(maxRounds);
    this.prices = new Float64Array(maxRounds);
    this.#trialPrices = new Float64Array(maxRounds);
  }

  /** Fills `prices`, taking the allowed prices from the shared round, whose range it overwrites. */
  run(roundCount: number, terminalCost: number): void {
    const round = this.#round;
    const target = round.tickUnits === 0 ? GAP_WITHOUT_TICKS : GAP_ON_TICKS;
    this.#roundCount = roundCount;
    this.#bandCount = 1;
    this.#bands[0] = round.lowest;
    this.#bands[1] = round.highest;
    let bestCost = Infinity;
    let gap = Infinity;
    let gapToBeat = Infinity;
    let reach = 0;
    for (let steps = 0; steps < MAX_STEPS; steps += roundCount * this.#bandCount) {
      this.#relax(terminalCost);
      const falls = this.#traceTrial();
      const cost = this.#costOfTrial(terminalCost);
      if (cost < bestCost) {
        bestCost = cost;
        for (let at = 0; at < roundCount; at++) this.prices[at] = this.#trialPrices[at]!;
      }
      gap = bestCost - this.#costs[0]!;
      if (!falls || gap <= target * bestCost) return;
      // Reach further while the gap stalls, and less far when it closes.
      reach = gap < gapToBeat ? reach >> 1 : Math.min(2 * reach + 1, this.#bandCount >> 2);
      if (gap < gapToBeat) gapToBeat = 0.8 * gap;
      this.#markNeighbours(reach);
      this.#splitBands();
    }
    if (gap <= GAP_WITHOUT_TICKS * bestCost) return;
    throw new SolverError(
      `Could not prove the best prices that never fall over ${roundCount} unlike rounds; use fewer rounds or a larger tick`,
    );
  }

  #relax(terminalCost: number): void {
    const round = this.#round;
    const curves = this.#curves;
    const bands = this.#bands;
    const bandCount = this.#bandCount;
    this.#costs = withRoom(this.#costs, bandCount).fill(terminalCost, 0, bandCount);
    this.#choices = withRoom(this.#choices, this.#roundCount * bandCount);
    const costs = this.#costs;
    const choices = this.#choices;
    for (let at = this.#roundCount - 1; at >= 0; at--) {
      const row = this.rows[at]!;
      const arrival = curves.arrivalProbability[row]!;
      let costAbove = Infinity;
      for (let band = bandCount - 1; band >= 0; band--) {
        round.lowest = bands[2 * band]!;
        round.highest = bands[2 * band + 1]!;
        round.costToGo = costs[band]!;
        curves.solve(row, round);
        const posts = arrival * round.saving > 0;
        const cost = posts ? round.costToGo - arrival * round.saving : round.costToGo;
        if (costAbove < cost) choices[at * bandCount + band] = HIGHER_BAND;
        else {
          choices[at * bandCount + band] = posts ? round.price : NO_POST;
          costAbove = cost;
        }
        costs[band] = costAbove;
      }
    }
  }

  /** Follows the relaxed policy, raises the prices that fall, and marks a cut midway down the deepest fall in each band. */
  #traceTrial(): boolean {
    const bandCount = this.#bandCount;
    this.#cuts = withRoom(this.#cuts, bandCount).fill(0, 0, bandCount);
    this.#stakes = withRoom(this.#stakes, bandCount).fill(0, 0, bandCount);
    const round = this.#round;
    let band = 0;
    let highest = 0;
    let deepestFall = 0;
    let falls = false;
    let open = 1;
    for (let at = 0; at < this.#roundCount; at++) {
      for (; this.#choices[at * bandCount + band] === HIGHER_BAND; band++) deepestFall = 0;
      const price = this.#choices[at * bandCount + band]!;
      highest = Math.max(highest, price);
      this.#trialPrices[at] = price === NO_POST ? NO_POST : highest;
      if (price === NO_POST) continue;
      round.price = price;
      this.#curves.evaluate(this.rows[at]!, round);
      const booked = open * this.#curves.arrivalProbability[this.rows[at]!]! * round.chance;
      open -= booked;
      this.#stakes[band]! += booked * (highest - price);
      if (highest - price > deepestFall) {
        deepestFall = highest - price;
        this.#cuts[band] = price + deepestFall / 2;
        falls = true;
      }
    }
    return falls;
  }

  /** Also withdraws the posts that raising has made useless. */
  #costOfTrial(terminalCost: number): number {
    const round = this.#round;
    round.costToGo = terminalCost;
    for (let at = this.#roundCount - 1; at >= 0; at--) {
      round.price = this.#trialPrices[at]!;
      if (round.price === NO_POST) continue;
      this.#curves.evaluate(this.rows[at]!, round);
      if (round.saving > 0) round.costToGo -= this.#curves.arrivalProbability[this.rows[at]!]! * round.saving;
      else this.#trialPrices[at] = NO_POST;
    }
    return round.costToGo;
  }

  /**
   * Around a smooth optimum the relaxed policy would only move next door, so wide neighbours are halved too.
   * Only the cuts with the most at stake do this, or bands would multiply where the price is already settled.
   */
  #markNeighbours(reach: number): void {
    const bands = this.#bands;
    const cuts = this.#cuts;
    let highestStake = 0;
    for (let band = 0; band < this.#bandCount; band++) highestStake = Math.max(highestStake, this.#stakes[band]!);
    for (let band = 0; band < this.#bandCount; band++) {
      if (cuts[band]! <= 0 || this.#stakes[band]! < highestStake / 4) continue;
      const width = bands[2 * band + 1]! - bands[2 * band]!;
      const end = Math.min(this.#bandCount - 1, band + reach + 1);
      for (let near = Math.max(0, band - reach); near < end; near++) {
        if (cuts[near] === 0 && bands[2 * near + 1]! - bands[2 * near]! > 0.75 * width) cuts[near] = HALVE;
      }
    }
  }

  #splitBands(): void {
    const round = this.#round;
    const bands = this.#bands;
    const split = withRoom(this.#spareBands, 4 * this.#bandCount);
    const onTicks = round.tickUnits !== 0;
    let end = 0;
    for (let band = 0; band < this.#bandCount; band++) {
      const cut = this.#cuts[band] === HALVE ? (bands[2 * band]! + bands[2 * band + 1]!) / 2 : this.#cuts[band]!;
      split[end++] = bands[2 * band]!;
      if (cut > 0) {
        round.candidate = cut;
        if (onTicks) round.bracketCandidate();
        split[end++] = onTicks ? round.tickBelow : cut;
        split[end++] = onTicks ? round.tickAbove : cut;
      }
      split[end++] = bands[2 * band + 1]!;
    }
    this.#spareBands = bands;
    this.#bands = split;
    this.#bandCount = end / 2;
  }
}
