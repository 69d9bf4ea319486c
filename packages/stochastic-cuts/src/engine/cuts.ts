import { dot } from "@freightopt/foundation/internal";

/** The linear function `intercept + slopes · state`. */
export interface Cut {
  readonly intercept: number;
  readonly slopes: Float64Array;
}

/** Constraints that cannot all hold. */
export interface Conflict {
  /** The name of the node. */
  readonly stage: string;
  /** What chance had done there, such as "demand = 300". Empty if nothing is random. */
  readonly outcome: string;
  readonly constraints: readonly string[];
}

/** A state is of no use unless this is 0 or less at it. */
export interface FeasibilityCut extends Cut {
  /** What would go wrong in the end. */
  readonly conflict: Conflict;
}

/** All that is known of what follows one node. No future cost is below an optimality cut. */
export interface NodeCuts {
  readonly optimality: readonly Cut[];
  readonly feasibility: readonly FeasibilityCut[];
}

export const heightAt = ({ intercept, slopes }: Cut, state: Float64Array): number => intercept + dot(slopes, state);

/** The cut with this height and these slopes at a state. */
export const cutThrough = (state: Float64Array, height: number, slopes: Float64Array): Cut => ({
  intercept: height - dot(slopes, state),
  slopes,
});

export function weightedSum(cuts: readonly Cut[], weights: ArrayLike<number>): Cut {
  const slopes = new Float64Array(cuts[0]!.slopes.length);
  let intercept = 0;
  for (const [at, cut] of cuts.entries()) {
    intercept += weights[at]! * cut.intercept;
    for (let state = 0; state < slopes.length; state++) slopes[state]! += weights[at]! * cut.slopes[state]!;
  }
  return { intercept, slopes };
}
