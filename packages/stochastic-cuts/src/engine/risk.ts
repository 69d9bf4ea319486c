import { sum } from "@freightopt/foundation/internal";

/** At every stage, what follows is valued at (1 − weight) × its mean + weight × the mean of its worst `tailShare`. */
export interface MeanCvar {
  /** From 0 to 1. */
  readonly weight: number;
  /** Above 0, up to 1. 0.05 is the worst 5% of outcomes. */
  readonly tailShare: number;
}

/** The chances under which the plain mean of these costs is their risk-adjusted value. */
export function riskWeights(
  probabilities: readonly number[],
  costs: readonly number[],
  risk: MeanCvar | undefined,
): readonly number[] {
  if (!risk) return probabilities;
  const weights = probabilities.map((probability) => (1 - risk.weight) * probability);
  let tail = risk.tailShare * sum(probabilities);
  for (const at of [...costs.keys()].sort((a, b) => costs[b]! - costs[a]!)) {
    const taken = Math.min(tail, probabilities[at]!);
    weights[at]! += (risk.weight * taken) / risk.tailShare;
    tail -= taken;
  }
  return weights;
}
