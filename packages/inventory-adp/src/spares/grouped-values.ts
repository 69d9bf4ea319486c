import { type Run, randomStream } from "@freightopt/foundation";
import { ConcaveFunction, harmonicStep, updateSpar } from "@freightopt/value-functions";
import { Dispatch } from "./dispatch.js";
import type { Grid } from "./grid.js";
import { drawFailures, type Placement } from "./scenarios.js";

export interface BankGroup {
  readonly banks: number[];
  /** What its spares save, by their number. */
  readonly curve: ConcaveFunction;
}

/** Solves (47)-(50) by pairing each group's slopes with its sorted corrections. The least valuable spare comes last. */
export function placeByGroups(groups: readonly BankGroup[], corrections: Float64Array, count: number): number[] {
  const worths = new Float64Array(corrections.length);
  const chosen: number[] = [];
  for (const { banks, curve } of groups) {
    if (banks.length > 1) banks.sort((one, other) => corrections[other]! - corrections[one]! || one - other);
    for (let rank = 0; rank < banks.length && rank < count; rank++) {
      const bank = banks[rank]!;
      const worth = curve.rightSlope(rank) + corrections[bank]!;
      worths[bank] = worth;
      let at = chosen.length;
      while (at > 0 && worths[chosen[at - 1]!]! < worth) at--;
      if (at < count) chosen.splice(at, 0, bank);
      if (chosen.length > count) chosen.pop();
    }
  }
  return chosen;
}

/**
 * Figure 7 of Enders, Powell and Egan, in savings and not costs: a concave curve for each group of banks and a correction
 * for each bank. With a group for each bank it is their linear approximation.
 */
export async function learnByGroups(
  grid: Grid,
  groupOf: readonly number[],
  count: number,
  iterations: number,
  run: Run,
): Promise<Placement> {
  const groups = [...new Set(groupOf)].map((group): BankGroup => {
    const banks = [...groupOf.keys()].filter((bank) => groupOf[bank] === group);
    return { banks, curve: new ConcaveFunction({ slope: 0, limit: banks.length }) };
  });
  const corrections = new Float64Array(groupOf.length);
  const [random, stepAt] = [randomStream(run.seed, "training"), harmonicStep(5, 4)];
  for (let iteration = 1; iteration <= iterations && !run.interruption; iteration++) {
    const placement = placeByGroups(groups, corrections, count);
    const isPlaced = new Uint8Array(groupOf.length);
    for (const bank of placement) isPlaced[bank] = 1;
    // An empty bank is valued in place of the marginal spare, and not as one more (22).
    const dispatch = new Dispatch(grid.savings, drawFailures(grid, random), placement.slice(0, -1));
    const instead = dispatch.worths();
    dispatch.add(placement.at(-1)!);
    const [kept, step] = [dispatch.worths(), stepAt(iteration)];
    for (const { banks, curve } of groups) {
      let [held, left, right] = [0, 0, 0];
      for (const bank of banks) {
        held += isPlaced[bank]!;
        if (isPlaced[bank]) left = Math.max(left, kept[bank]!);
        else right = Math.max(right, instead[bank]!);
      }
      for (const bank of banks)
        corrections[bank]! +=
          step * ((isPlaced[bank] ? kept[bank]! - left : instead[bank]! - right) - corrections[bank]!);
      updateSpar(curve, held, held > 0 ? left : undefined, held < banks.length ? right : undefined, step);
    }
    run.report({ stage: `placing ${count}`, iteration, fraction: iteration / iterations });
    await run.breathe();
  }
  return placeByGroups(groups, corrections, count);
}
