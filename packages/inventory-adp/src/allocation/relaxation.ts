/**
 * The Lagrangian relaxation of Topaloglu and Kunnumkal (2006), §3. Once each slot of a market has a price, and any number of
 * plants may fill it, a plant faces a recursion over its own stock alone. Its values are concave, so one sort of a unit's uses
 * solves a period at every stock. Symbols: λ = prices, f = slots, V(r + 1) − V(r) = marginals.
 */

import { sum } from "@freightopt/foundation/internal";
import type { Pace } from "../model/pace.js";
import type { Chances } from "../model/random-quantity.js";
import type { KeepValues } from "./shipping.js";
import type { Horizon, Stage } from "./stages.js";

/** What one plant can do with a unit in one period. */
export interface Outlets {
  /** The slots that earn more than dumping, by their numbers, and what each earns after the lane's cost. */
  readonly slots: Int32Array;
  readonly gains: Float64Array;
  /** The best salvage after the lane's cost. It takes any number of units. */
  readonly dumpGain: number;
  readonly mostKept: number;
  readonly holdingCost: number;
  readonly arrivals: Chances;
  readonly mostStock: number;
}

const STEPS_TO_RANK = 50;

/** Stand for the uses that are no slot. */
export const KEEP = -1;
export const DUMP = -2;

/** By unit on hand from the first: what it adds, and its use, as a position in `slots` or one of the two above. */
export interface Ranking {
  readonly marginals: Float64Array;
  readonly uses: Int32Array;
}

function outletsOf({ terms, firstSlot, arrivals, mostStock, mostKept }: Stage): Outlets[] {
  const lanesOf = terms.plants.map((): (typeof terms.lanes)[number][] => []);
  for (const lane of terms.lanes) lanesOf[lane.plant]!.push(lane);
  return lanesOf.map((lanes, plant) => {
    const dumpGain = Math.max(...lanes.map(({ market, cost }) => terms.markets[market]!.salvage - cost));
    const [slots, gains]: [number[], number[]] = [[], []];
    for (const { market, cost } of lanes)
      for (const [unit, revenue] of terms.markets[market]!.slots.entries()) {
        if (revenue - cost <= dumpGain) break;
        slots.push(firstSlot[market]! + unit);
        gains.push(revenue - cost);
      }
    return {
      holdingCost: terms.plants[plant]!.holdingCost,
      mostKept: mostKept[plant]!,
      slots: Int32Array.from(slots),
      gains: Float64Array.from(gains),
      dumpGain,
      arrivals: arrivals[plant]!,
      mostStock: mostStock[plant]!,
    };
  });
}

export function rankUses(outlets: Outlets, prices: Float64Array, keepValues: ArrayLike<number>): Ranking {
  const { slots, gains, dumpGain, mostKept, holdingCost, mostStock } = outlets;
  // Gains are negated and sorted bare, which is far quicker than with a comparator; each use then looks up its rank.
  const losses = new Float64Array(slots.length + mostKept);
  for (let at = 0; at < slots.length; at++) losses[at] = prices[slots[at]!]! - gains[at]!;
  for (let unit = 0; unit < mostKept; unit++) losses[slots.length + unit] = holdingCost - keepValues[unit]!;
  const sorted = losses.slice().sort();
  const marginals = new Float64Array(mostStock).fill(dumpGain);
  const uses = new Int32Array(mostStock).fill(DUMP);
  const ties = new Int32Array(mostStock);
  const last = Math.min(mostStock, sorted.length) - 1;
  for (let at = 0; at < losses.length && last >= 0; at++) {
    const loss = losses[at]!;
    if (loss > sorted[last]! || -loss <= dumpGain) continue;
    let low = 0;
    for (let high = last; low < high; ) {
      const middle = (low + high) >> 1;
      if (sorted[middle]! < loss) low = middle + 1;
      else high = middle;
    }
    const rank = low + ties[low]!++;
    if (rank > last) continue;
    marginals[rank] = -loss;
    uses[rank] = at < slots.length ? at : KEEP;
  }
  return { marginals, uses };
}

export interface PlantSolution {
  /** Expected over today's stock. */
  readonly value: number;
  /** By stage. */
  readonly rankings: readonly Ranking[];
  readonly keepValues: readonly Float64Array[];
}

/** About those of ranking a stage's uses and of spreading its stock over what may arrive. */
export const stepsOf = ({ slots, arrivals, mostStock }: Outlets): number =>
  STEPS_TO_RANK * (slots.length + mostStock) + arrivals.length * (mostStock - arrivals.length + 2);

function solvePlant(stages: readonly Outlets[], prices: Float64Array, pace?: Pace): PlantSolution {
  const keepValues = stages.map(({ mostKept }) => new Float64Array(mostKept));
  const rankings = new Array<Ranking>(stages.length);
  let value = 0;
  for (let stage = stages.length - 1; stage >= 0; stage--) {
    pace?.spend(STEPS_TO_RANK * (stages[stage]!.slots.length + stages[stage]!.mostStock));
    rankings[stage] = rankUses(stages[stage]!, prices, keepValues[stage]!);
    const [{ arrivals }, { marginals }, before] = [stages[stage]!, rankings[stage]!, keepValues[stage - 1]];
    for (let arrived = 0, worth = 0; arrived < arrivals.length; arrived++) {
      if (arrived > 0) worth += marginals[arrived - 1]!;
      const chance = arrivals[arrived]!;
      value += chance * worth;
      if (!before || chance === 0) continue;
      pace?.spend(before.length);
      for (let unit = 0; unit < before.length; unit++) before[unit]! += chance * marginals[arrived + unit]!;
    }
  }
  return { value, rankings, keepValues };
}

/** Pushes the distribution of a plant's stock forward, and tells the chance that it fills each slot. */
function visitFills(
  stages: readonly Outlets[],
  rankings: readonly Ranking[],
  visit: (slot: number, chance: number) => void,
  pace?: Pace,
): void {
  let kept = Float64Array.of(1);
  for (const [stage, { arrivals, mostStock, mostKept, slots }] of stages.entries()) {
    const stock = new Float64Array(mostStock + 1);
    for (let arrived = 0; arrived < arrivals.length; arrived++) {
      if (arrivals[arrived] === 0) continue;
      pace?.spend(kept.length);
      for (let unit = 0; unit < kept.length; unit++) stock[arrived + unit]! += arrivals[arrived]! * kept[unit]!;
    }
    const { uses } = rankings[stage]!;
    kept = new Float64Array(mostKept + 1);
    kept[0] = stock[0]!;
    for (let unit = 0, keeping = 0, reach = 1 - stock[0]!; unit < mostStock; unit++) {
      if (uses[unit] === KEEP) keeping++;
      else if (uses[unit] !== DUMP && reach > 0) visit(slots[uses[unit]!]!, reach);
      kept[keeping]! += stock[unit + 1]!;
      reach -= stock[unit + 1]!;
    }
  }
}

export interface Relaxed {
  readonly prices: Float64Array;
  readonly bound: number;
  readonly plants: readonly PlantSolution[];
}

/** By stage. */
export const keepValuesOf = ({ plants }: Relaxed): KeepValues[] =>
  plants[0]!.keepValues.map((_, stage) => plants.map(({ keepValues }) => Array.from(keepValues[stage]!)));

export class Relaxation {
  /** By plant and stage. */
  readonly outlets: readonly (readonly Outlets[])[];
  /** By slot, the price at which salvage is as good. No higher one can lower the bound. */
  readonly ceilings: Float64Array;
  readonly pace: Pace | undefined;
  /** Of the solves that were finished, the one with the lowest bound, and their number. */
  lowest: Relaxed | undefined;
  solves = 0;

  constructor({ stages, plants }: Horizon, pace?: Pace) {
    this.pace = pace;
    const byStage = stages.map(outletsOf);
    this.outlets = plants.map((_, plant) => byStage.map((own) => own[plant]!));
    this.ceilings = Float64Array.from(
      stages.flatMap(({ terms }) => terms.markets.flatMap(({ slots, salvage }) => slots.map((own) => own - salvage))),
    );
  }

  /** The bound holds at any prices of 0 or more. It leaves out the idle penalty. */
  solve(prices: Float64Array): Relaxed {
    const plants = this.outlets.map((stages) => solvePlant(stages, prices, this.pace));
    const bound = prices.reduce((total, price) => total + price, sum(plants.map(({ value }) => value)));
    const relaxed = { prices, plants, bound };
    if (bound < (this.lowest?.bound ?? Infinity)) this.lowest = relaxed;
    this.solves++;
    return relaxed;
  }

  visitFills(plant: number, { rankings }: PlantSolution, visit: (slot: number, chance: number) => void): void {
    visitFills(this.outlets[plant]!, rankings, visit, this.pace);
  }
}
