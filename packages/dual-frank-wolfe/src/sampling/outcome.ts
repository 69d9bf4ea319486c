import { type Estimate, estimateWithControl, sumEstimates } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import type { Day } from "../day.js";
import type { Odds } from "./odds.js";
import type { SimulatedDays } from "./simulate.js";

/** The days of one market level. A day costs `known` and its entry of `sampled`; `surprise` is the control variate. */
interface Stratum {
  readonly probability: number;
  readonly known: number;
  readonly sampled: readonly number[];
  readonly surprise: readonly number[];
}

/** How one cluster fared under one posting. */
export interface Outcome {
  readonly days: number;
  readonly cost: Estimate;
  /** What is behind `cost`. Empty where that is exact. */
  readonly strata: readonly Stratum[];
  /** By market level. They leave out the board's spend unless the odds have payments or a script. */
  readonly dayCosts: readonly (readonly number[])[];
  /** By fleet, on an average day. */
  readonly trucksUsed: readonly number[];
  readonly loadsCarried: number;
  /** What the board took on an average day, where booking limits keep that from being known exactly. */
  readonly board?: { readonly loads: number; readonly cost: number };
  readonly isProved: boolean;
}

const costOver = (strata: readonly Stratum[]): Estimate =>
  sumEstimates(
    strata.map(({ probability, known, sampled, surprise }) => {
      const { mean, standardError } = estimateWithControl(sampled, surprise);
      return { mean: probability * (known + mean), standardError: probability * standardError };
    }),
  );

/** Both lists are by market level. Undefined if a level has too few days. */
export function outcomeOf(odds: readonly Odds[], blocks: readonly (readonly SimulatedDays[])[]): Outcome | undefined {
  const byDay = (figure: "coverCost" | "spend" | "surprise"): number[][] =>
    blocks.map((some) => some.flatMap((block) => block[figure]));
  const [coverCost, spend, surprise] = [byDay("coverCost"), byDay("spend"), byDay("surprise")];
  if (coverCost.some(({ length }) => length < 2)) return undefined;
  const dayCosts = coverCost.map((some, level) => some.map((cost, date) => cost + spend[level]![date]!));
  const isLimited = odds[0]!.script?.limits !== undefined;
  const strata = odds.map(({ probability, expectedSpend }, level) => ({
    probability,
    known: isLimited ? 0 : expectedSpend,
    sampled: (isLimited ? dayCosts : coverCost)[level]!,
    surprise: surprise[level]!,
  }));
  const perDay = (total: (block: SimulatedDays) => number): number =>
    odds.reduce(
      (mean, { probability }, level) =>
        mean + (probability * sum(blocks[level]!.map(total))) / coverCost[level]!.length,
      0,
    );
  return {
    days: sum(coverCost.map(({ length }) => length)),
    cost: costOver(strata),
    strata,
    dayCosts,
    trucksUsed: blocks[0]![0]!.trucksUsed.map((_, fleet) => perDay(({ trucksUsed }) => trucksUsed[fleet]!)),
    isProved: blocks.flat().every(({ isProved }) => isProved),
    loadsCarried: perDay(({ loadsCarried }) => loadsCarried),
    ...(isLimited && {
      board: { loads: perDay(({ loadsBooked }) => loadsBooked), cost: perDay((block) => sum(block.spend)) },
    }),
  };
}

/** The cost of all clusters. Two that share a lane share its level, so with lane levels the error is that of whole days. */
export function totalCost({ clusters }: Day, outcomes: readonly Outcome[]): Estimate {
  const total = sumEstimates(outcomes.map(({ cost }) => cost));
  const sampled = outcomes.filter(({ strata }, at) => strata.length > 0 && clusters[at]!.lanes);
  if (sampled.length < 2) return total;
  const wholeDays = sampled[0]!.strata.map(({ probability }, level) => {
    const parts = sampled.map(({ strata }) => strata[level]!);
    const length = parts.reduce((fewest, part) => Math.min(fewest, part.sampled.length), Infinity);
    const added = (figure: "sampled" | "surprise"): number[] =>
      Array.from({ length }, (_, date) => sum(parts.map((part) => part[figure][date]!)));
    return { probability, known: 0, sampled: added("sampled"), surprise: added("surprise") };
  });
  return { ...total, standardError: costOver(wholeDays).standardError };
}
