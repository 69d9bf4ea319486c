import { type Chances, reachOf } from "../model/random-quantity.js";
import type { Sales } from "./problem.js";

/** All that a history tells: for each quantity in rising order, the periods that ended on it with some left over, and with none. */
export type SalesCounts = readonly (readonly [quantity: number, seen: number, soldOut: number])[];

/** The chance that demand exceeds `quantity`, and all quantities up to the next step's. Before the first it is 1. */
export interface Step {
  readonly quantity: number;
  readonly beyond: number;
  /** As many periods without any sell-out would tell this as well, by Peto's rule. */
  readonly evidence: number;
  /** The periods that sold out at just this quantity, for each that showed whether demand stops there. */
  readonly blindShare: number;
  /** The periods whose demand was seen to be this. */
  readonly seen: number;
}

export interface DemandCurve {
  readonly steps: readonly Step[];
  /** Nothing is known of demand from here up, except how likely it is. Infinite if all is known. */
  readonly knownBelow: number;
  readonly isWhole: boolean;
}

export function countSales(history: readonly Sales[], earlier: SalesCounts = []): SalesCounts {
  const counts = new Map(
    earlier.map(([quantity, seen, soldOut]): [number, [number, number, number]] => [
      quantity,
      [quantity, seen, soldOut],
    ]),
  );
  for (const { provided, used } of history) {
    if (!counts.has(used)) counts.set(used, [used, 0, 0]);
    counts.get(used)![used < provided ? 1 : 2]++;
  }
  return [...counts.values()].sort((a, b) => a[0] - b[0]);
}

/**
 * The estimate of Kaplan and Meier. A period that sold out at a quantity shows that demand passed
 * every smaller one, and says nothing of whether it stopped there.
 */
export function curveOfSales(counts: SalesCounts): DemandCurve {
  let atRisk = counts.reduce((periods, [, seen, soldOut]) => periods + seen + soldOut, 0);
  let beyond = 1;
  const steps: Step[] = [];
  for (const [quantity, seen, soldOut] of counts) {
    atRisk -= soldOut;
    if (seen === 0) continue;
    const evidence = atRisk / beyond;
    beyond *= 1 - seen / atRisk;
    steps.push({ quantity, beyond, seen, evidence, blindShare: soldOut / atRisk });
    atRisk -= seen;
  }
  return {
    steps,
    knownBelow: beyond > 0 ? (counts.at(-1)?.[0] ?? 0) : Infinity,
    isWhole: counts.every(([quantity]) => Number.isInteger(quantity)),
  };
}

export function curveOfChances(chances: Chances): DemandCurve {
  const reach = reachOf(chances);
  const steps = chances.flatMap((chance, quantity) =>
    chance > 0 ? [{ quantity, beyond: reach[quantity] ?? 0, evidence: Infinity, blindShare: 0, seen: 0 }] : [],
  );
  return { steps, knownBelow: Infinity, isWhole: true };
}

/** Of so many provided. Units beyond what is known count as unsold. */
export function expectedSales({ steps, knownBelow }: DemandCurve, provided: number): number {
  const end = Math.min(provided, knownBelow);
  let [sales, from, beyond] = [0, 0, 1];
  for (const step of steps) {
    if (step.quantity >= end) break;
    sales += beyond * (step.quantity - from);
    [from, beyond] = [step.quantity, step.beyond];
  }
  return sales + beyond * (end - from);
}
