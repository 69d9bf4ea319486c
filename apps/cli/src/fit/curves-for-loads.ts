import type { BookingCurve, LoadTraits } from "@freightopt/mdp-pricing";
import type { FittedHistory } from "./read-history.js";

/**
 * A load's fitted curve, or one for each round where the curves depend on the lead time. The rounds are spread evenly
 * over the load's own lead time, or, if it has none, over the history's lead times from the longest to the shortest.
 */
export function fittedCurves({ fit }: FittedHistory, load: LoadTraits, rounds: number): BookingCurve | BookingCurve[] {
  if (fit.kind !== "offers" || fit.leadTimesHours.length === 0 || rounds <= 1) return fit.curveGivenShocks(load);
  const bands = fit.leadTimesHours;
  return Array.from({ length: rounds }, (_, round) => {
    const usual = bands[Math.floor(((rounds - round - 0.5) / rounds) * bands.length)];
    const leadTimeHours = load.leadTimeHours === undefined ? usual : (load.leadTimeHours * (rounds - round)) / rounds;
    return fit.curveGivenShocks({ ...load, leadTimeHours });
  });
}

/** The shocks that go with a load's fitted curve. They are rounded, so that a table carries them unchanged. */
export function fittedShocks({ fit }: FittedHistory, load: LoadTraits): { marketShock: number; laneShock: number } {
  const rounded = (shock: number): number => Math.round(shock * 1e4) / 1e4;
  return { marketShock: rounded(fit.marketShock), laneShock: rounded(fit.laneShockFor(load)) };
}
