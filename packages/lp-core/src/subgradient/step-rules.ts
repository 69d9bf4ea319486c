import { dot } from "@freightopt/foundation/internal";
import type { StepRule } from "./ascend.js";

/** Steps along the last slope, of lengths that are set beforehand, such as `(step) => 2 / step`. */
export const presetSteps =
  (lengthOf: (step: number) => number): StepRule =>
  ({ step, last }) => ({ from: last.point, direction: last.slope, length: lengthOf(step) });

export interface PolyakOptions {
  /** A value that the function does not exceed, such as the cost of a plan. It is asked for at every step. */
  target(): number;
  /** Of the way to the target. Default 1. */
  readonly share?: number;
  /** The share is halved after this many steps without a better value. Default 5. */
  readonly patience?: number;
  /** In place of that, it is halved after every so many steps. */
  readonly halveEvery?: number;
}

/** Polyak's steps: as long as would reach the target if the function were straight. */
export function polyakSteps({ target, share: firstShare = 1, patience = 5, halveEvery }: PolyakOptions): StepRule {
  let [share, stalled] = [firstShare, 0];
  return ({ step, last, best, inward }) => {
    stalled = last === best ? 0 : stalled + 1;
    if (halveEvery ? step % halveEvery === 0 : stalled > 0 && stalled % patience === 0) share /= 2;
    const direction = inward(last.slope, last.point);
    const length = (share * (target() - last.value)) / dot(direction, direction);
    return length > 0 ? { from: last.point, direction, length } : undefined;
  };
}

const VOLUME = {
  firstShare: 0.02,
  mostShare: 2,
  leastShare: 1e-6,
  growth: 1.3,
  cut: 0.66,
  patience: 15,
  mostWeight: 0.2,
  leastWeight: 0.03,
};

/**
 * The volume algorithm of Barahona and Anbil. It steps from the best point along a running mean of the slopes, so it does not
 * zigzag. Prefer it where there are many prices.
 */
export function volumeSteps({ target }: Pick<PolyakOptions, "target">): StepRule {
  let mean: Float64Array | undefined;
  let [share, stalled] = [VOLUME.firstShare, 0];
  return ({ last, best, inward }) => {
    let weight = 1;
    if (mean) {
      const [old, fresh] = [inward(mean, best.point), inward(last.slope, best.point)];
      const [squared, crossed] = [dot(old, old), dot(old, fresh)];
      // The weight that leaves the shortest mean, within limits.
      const shortest = (squared - crossed) / (squared - 2 * crossed + dot(fresh, fresh)) || 0;
      weight = Math.min(VOLUME.mostWeight, Math.max(VOLUME.leastWeight, shortest));
      stalled = last === best ? 0 : stalled + 1;
      if (stalled === 0 && crossed >= 0) share = Math.min(VOLUME.mostShare, share * VOLUME.growth);
      else if (stalled > 0 && stalled % VOLUME.patience === 0) share *= VOLUME.cut;
    }
    mean ??= new Float64Array(last.slope.length);
    for (let at = 0; at < mean.length; at++) mean[at]! += weight * (last.slope[at]! - mean[at]!);
    const direction = inward(mean, best.point);
    const length = (share * (target() - best.value)) / dot(direction, direction);
    return length > 0 && share > VOLUME.leastShare ? { from: best.point, direction, length } : undefined;
  };
}
