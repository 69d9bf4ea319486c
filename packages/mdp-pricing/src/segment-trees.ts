/*
 * The best price on points curves, which need not be concave.
 *
 * On one linear segment the saving is a parabola. Between two stretches of a curve, the dearer one gains on the
 * cheaper one as the cost to go rises, because it books more often: they cross once. So a binary tree over the
 * segments, holding the crossing of each node's two halves, is the upper envelope of every subtree at once, and
 * finds the best price in O(log points). Under a floor, ceiling or tick, those subtree maxima bound a search.
 */
import type { PointsCurve } from "./curve.js";
import { Round } from "./round.js";

// Segment `at` starts at `data[at * STRIDE]` and runs from its own price to the next segment's.
const PRICE = 0;
const CHANCE = 1;
const SLOPE = 2;
/** The price at which the segment's line has a chance of 0; −∞ if it is flat. */
const ROOT = 3;
/** For the node whose lower half ends at this segment: the cost to go above which the upper half is better. */
const CROSSING = 4;
const STRIDE = 5;
/** A node with this many segments or fewer is scanned. */
const LEAF_SIZE = 4;

/** All the points curves of an oracle in one array. A curve is the segments `first` to `last`, both included. */
export class SegmentTrees {
  #data = new Float64Array(0);
  #segmentCount = 0;
  readonly #firstSegment = new Map<PointsCurve, number>();
  /** The best price of a subtree when the rules are ignored. */
  readonly #free = new Round();

  /** Returns the curve's first segment. It has one for each point. A curve object is stored only once. */
  add(curve: PointsCurve): number {
    const known = this.#firstSegment.get(curve);
    if (known !== undefined) return known;
    const { prices, probabilities, between } = curve;
    const first = this.#segmentCount;
    const last = first + prices.length - 1;
    this.#segmentCount = last + 2;
    if (this.#segmentCount * STRIDE > this.#data.length) {
      const grown = new Float64Array(Math.max(this.#segmentCount * STRIDE, this.#data.length * 2));
      grown.set(this.#data);
      this.#data = grown;
    }
    const data = this.#data;
    for (let point = 0; point < prices.length; point++) {
      const at = (first + point) * STRIDE;
      const price = prices[point]!;
      const chance = probabilities[point]!;
      const flat = between === "step" || point === prices.length - 1;
      const slope = flat ? 0 : (probabilities[point + 1]! - chance) / (prices[point + 1]! - price);
      data[at + PRICE] = price;
      data[at + CHANCE] = chance;
      data[at + SLOPE] = Math.min(slope, Number.MAX_VALUE);
      data[at + ROOT] = slope > 0 ? price - chance / slope : -Infinity;
    }
    // One more record ends the last segment.
    data[(last + 1) * STRIDE + PRICE] = Infinity;
    data[(last + 1) * STRIDE + CHANCE] = 1;
    this.#findCrossings(first, last);
    this.#firstSegment.set(curve, first);
    return first;
  }

  /** Sets `round` to the best allowed price on a curve. */
  solve(first: number, last: number, round: Round): void {
    round.saving = 0;
    round.tickBelow = 0;
    round.tickAbove = 0;
    this.#improve(first, last, round);
  }

  #improve(first: number, last: number, round: Round): void {
    const data = this.#data;
    const start = data[first * STRIDE + PRICE]!;
    const end = data[(last + 1) * STRIDE + PRICE]!;
    if (start > round.highest || end <= round.lowest || (start > round.tickBelow && end <= round.tickAbove)) return;
    if (last - first < LEAF_SIZE) {
      for (let segment = first; segment <= last; segment++) this.#solveSegment(segment * STRIDE, round);
      return;
    }
    const free = this.#free;
    free.costToGo = round.costToGo;
    this.#solveFree(first, last);
    if (free.saving <= round.saving) return;
    if (round.tickUnits === 0 && free.price >= round.lowest && free.price <= round.highest) {
      round.price = free.price;
      round.chance = free.chance;
      round.saving = free.saving;
      return;
    }
    const middle = (first + last) >> 1;
    const upperFirst = free.price >= data[(middle + 1) * STRIDE + PRICE]!;
    if (upperFirst) this.#improve(middle + 1, last, round);
    this.#improve(first, middle, round);
    if (!upperFirst) this.#improve(middle + 1, last, round);
  }

  /** Sets `round.chance` to the curve's value at `round.price`. */
  evaluate(first: number, last: number, round: Round): void {
    const data = this.#data;
    while (first < last) {
      const middle = (first + last + 1) >> 1;
      if (data[middle * STRIDE + PRICE]! <= round.price) first = middle;
      else last = middle - 1;
    }
    round.candidate = round.price;
    round.chance = 0;
    round.saving = -Infinity;
    if (round.price >= data[first * STRIDE + PRICE]!) this.#consider(first * STRIDE, round);
  }

  /** Takes `round.candidate`, a price on the segment at `at`, if it saves more than the best so far. */
  #consider(at: number, round: Round): void {
    const data = this.#data;
    const price = round.candidate;
    const onLine = data[at + CHANCE]! + data[at + SLOPE]! * (price - data[at + PRICE]!);
    const chance = Math.min(onLine, data[at + STRIDE + CHANCE]!);
    const saving = chance * (round.costToGo - price);
    if (saving > round.saving) {
      round.price = price;
      round.chance = chance;
      round.saving = saving;
    }
  }

  #solveSegment(at: number, round: Round): void {
    const data = this.#data;
    const lowest = Math.max(data[at + PRICE]!, round.lowest);
    const highest = Math.min(data[at + STRIDE + PRICE]!, round.highest);
    if (lowest > highest) return;
    round.candidate = Math.min(Math.max((round.costToGo + data[at + ROOT]!) / 2, lowest), highest);
    if (round.tickUnits === 0) {
      this.#consider(at, round);
      return;
    }
    if (round.candidate < round.tickBelow || round.candidate >= round.tickAbove) round.bracketCandidate();
    round.candidate = round.tickBelow;
    if (round.candidate >= lowest) this.#consider(at, round);
    round.candidate = round.tickAbove;
    if (round.candidate <= highest) this.#consider(at, round);
  }

  /** Negative savings count here, or two stretches could tie at 0 away from their crossing. */
  #solveFree(first: number, last: number): void {
    const data = this.#data;
    const free = this.#free;
    while (last - first >= LEAF_SIZE) {
      const middle = (first + last) >> 1;
      if (free.costToGo > data[middle * STRIDE + CROSSING]!) first = middle + 1;
      else last = middle;
    }
    free.saving = -Infinity;
    for (let at = first * STRIDE; at <= last * STRIDE; at += STRIDE) {
      const vertex = (free.costToGo + data[at + ROOT]!) / 2;
      free.candidate = Math.min(Math.max(vertex, data[at + PRICE]!), data[at + STRIDE + PRICE]!);
      this.#consider(at, free);
    }
  }

  #findCrossings(first: number, last: number): void {
    if (last - first < LEAF_SIZE) return;
    const middle = (first + last) >> 1;
    this.#findCrossings(first, middle);
    this.#findCrossings(middle + 1, last);
    const free = this.#free;
    let below = 0;
    let above = Infinity;
    let trial = this.#data[(middle + 1) * STRIDE + PRICE]!;
    // Newton's method on the upper half's lead, whose slope is the difference of the chances, within a bracket.
    for (let step = 0; trial > below && trial < above; step++) {
      free.costToGo = trial;
      this.#solveFree(first, middle);
      const { saving, chance } = free;
      this.#solveFree(middle + 1, last);
      const lead = free.saving - saving;
      if (lead < 0) below = trial;
      else above = trial;
      if (Math.abs(lead) <= Number.EPSILON * Math.abs(saving)) break;
      const newton = trial - lead / (free.chance - chance);
      const widened = Math.max(2 * below, 1);
      if (step < 12 && newton > below && newton < Math.min(above, 2 * widened)) trial = newton;
      else trial = above === Infinity ? widened : (below + above) / 2;
    }
    this.#data[middle * STRIDE + CROSSING] = trial;
  }
}
