import { type Estimate, type RandomStream, randomStream } from "@freightopt/foundation";
import { estimateOfFew, sum } from "@freightopt/foundation/internal";
import type { Pace } from "../model/pace.js";
import { Dispatch, stepsToDispatch, transferCostOf } from "./dispatch.js";
import type { Grid } from "./grid.js";

export const SAMPLES = 3000;
const MOST_LISTED_BANKS = 12;

/** The banks that keep a spare. */
export type Placement = readonly number[];

export interface Scenarios {
  readonly isExact: boolean;
  readonly list: readonly { readonly failed: readonly number[]; readonly weight: number }[];
}

export function drawFailures({ chances, isSingleFailure }: Grid, random: RandomStream): number[] {
  const failed: number[] = [];
  let rest = isSingleFailure ? random.next() : 0;
  for (let bank = 0; bank < chances.length; bank++) {
    if (isSingleFailure) {
      rest -= chances[bank]!;
      if (rest < 0) return [bank];
    } else if (random.next() < chances[bank]!) failed.push(bank);
  }
  return failed;
}

/** Every set of failures with its chance, if they are few enough. */
export function listScenarios({ chances, isSingleFailure }: Grid): Scenarios | undefined {
  if (isSingleFailure) {
    const none = { failed: [], weight: Math.max(0, 1 - sum(chances)) };
    return { isExact: true, list: [none, ...chances.map((weight, bank) => ({ failed: [bank], weight }))] };
  }
  if (chances.filter((chance) => chance > 0 && chance < 1).length > MOST_LISTED_BANKS) return undefined;
  let list: Scenarios["list"] = [{ failed: [], weight: 1 }];
  for (const [bank, chance] of chances.entries())
    list = list
      .flatMap(({ failed, weight }) => [
        { failed, weight: weight * (1 - chance) },
        { failed: [...failed, bank], weight: weight * chance },
      ])
      .filter(({ weight }) => weight > 0);
  return { isExact: true, list };
}

/** All of them if they can be listed, and else samples. Each `purpose` has samples of its own, and "evaluation" those of `playPolicies`. */
export function scenariosFor(grid: Grid, seed: number, purpose: string): Scenarios {
  const draw = (_: unknown, sample: number): Scenarios["list"][number] => ({
    failed: drawFailures(grid, randomStream(seed, purpose, sample)),
    weight: 1 / SAMPLES,
  });
  return listScenarios(grid) ?? { isExact: false, list: Array.from({ length: SAMPLES }, draw) };
}

/** From a value for each scenario. */
export const expectation = ({ isExact, list }: Scenarios, values: readonly number[]): Estimate =>
  estimateOfFew(isExact ? [sum(values.map((value, at) => value * list[at]!.weight))] : values);

/** `cost` is that of owning and sending the spares, less the congestion that they end. */
export function outcomeOf(
  grid: Grid,
  placement: Placement,
  failed: readonly number[],
): { cost: number; transferCost: number } {
  const { sent, saving } = new Dispatch(grid.savings, failed, placement);
  let transferCost = 0;
  for (const [at, bank] of failed.entries())
    if (sent[at]! >= 0)
      transferCost += transferCostOf(grid.moves[sent[at]!]![bank]!, grid.congestionCosts[bank]!, grid);
  return { cost: placement.length * (grid.purchasePrice + grid.holdingCost) - saving, transferCost };
}

/** By placement and scenario. Samples that are overdue are left out, all but the first two. */
export function outcomesOf(grid: Grid, placements: readonly Placement[], { isExact, list }: Scenarios, pace: Pace) {
  const outcomes = placements.map((): ReturnType<typeof outcomeOf>[] => []);
  for (const [at, { failed }] of list.entries()) {
    const isInTime = pace.allows(sum(placements.map((placement) => stepsToDispatch(failed, placement))));
    if (!isInTime && !isExact && at >= 2) break;
    for (const [own, placement] of placements.entries()) outcomes[own]!.push(outcomeOf(grid, placement, failed));
  }
  return outcomes;
}

export function expectedOutcome(
  grid: Grid,
  placement: Placement,
  scenarios: Scenarios,
  pace?: Pace,
): { cost: Estimate; transferCost: Estimate } {
  const outcomes = scenarios.list.map(({ failed }) => {
    pace?.spend(stepsToDispatch(failed, placement));
    return outcomeOf(grid, placement, failed);
  });
  return meanOutcome(scenarios, outcomes);
}

export function meanOutcome(
  scenarios: Scenarios,
  outcomes: readonly ReturnType<typeof outcomeOf>[],
): { cost: Estimate; transferCost: Estimate } {
  return {
    cost: expectation(
      scenarios,
      outcomes.map(({ cost }) => cost),
    ),
    transferCost: expectation(
      scenarios,
      outcomes.map(({ transferCost }) => transferCost),
    ),
  };
}
