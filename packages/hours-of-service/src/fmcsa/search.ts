// The earliest finish under 49 CFR 395.3 and 395.1(g), by a forward label search.
// Putting a pause off along a leg leaves every clock as good or better, so pauses are tried only at stops and where a
// limit is reached. Waiting is moved into the last rest as far as the windows since then allow, which costs nothing.
// The trip's own hours leave the cycle only by a restart. That is exact for trips within the cycle's 7 or 8 days.
import { startOf } from "../check-input.js";
import { crossLeg, type Label, type Outcome, offer } from "../labels.js";
import type { Driver, Stop } from "../trip.js";
import { type FmcsaLimits, FULL_REST, RESTART, SPLIT_PARTS } from "./limits.js";
import {
  awaitCycleHours,
  begin,
  dominates,
  drive,
  drivingLeft,
  type FmcsaLabel,
  rest,
  serve,
  takeBreak,
} from "./moves.js";
import { PastDuty } from "./past-duty.js";

/** The parts of split rests since the last full rest. */
export function openSplitParts(last: Label): number {
  let parts = 0;
  for (let label: Label | undefined = last; label && !(label.step === "sleeper" && label.minutes >= FULL_REST); ) {
    if (label.step === "sleeper") parts++;
    label = label.parent;
  }
  return parts;
}

/** Among equal finishes, one that leaves the driver no split to complete. */
const finishesBetter = (a: FmcsaLabel, b: FmcsaLabel): boolean =>
  a.time < b.time || (a.time === b.time && a.nextSplit < b.nextSplit);

export function searchFmcsa(stops: readonly Stop[], driver: Driver, limits: FmcsaLimits): Outcome {
  const start = startOf(stops, driver);
  const past = new PastDuty(driver, start, limits.cycleDays);
  /** On-duty time from the end of the present leg to the end of the trip. */
  let workAhead = stops.reduce((sum, stop) => sum + (stop.driveMinutes ?? 0) + (stop.serviceMinutes ?? 0), 0);
  workAhead -= stops.at(-1)!.driveMinutes ?? 0;

  const withRests = (labels: FmcsaLabel[], work: number): FmcsaLabel[] => {
    limits.onStep?.();
    const front: FmcsaLabel[] = [];
    const add = (label: FmcsaLabel): void => {
      if (label.worked + label.pastDuty + work <= limits.cycleMinutes) {
        label.worked = -Infinity;
        label.pastDuty = 0;
      }
      offer(front, label, dominates);
    };
    for (const label of labels) add(label);
    for (const label of labels) {
      add(rest(label, FULL_REST, limits));
      if (label.worked !== -Infinity) add(rest(label, RESTART, limits));
      if (!limits.sleeperSplit) continue;
      for (const part of SPLIT_PARTS) if (part >= label.nextSplit) add(rest(label, part, limits));
    }
    return front;
  };

  const advance = (labels: FmcsaLabel[], left: number, halt: (label: FmcsaLabel, left: number) => void): void => {
    const front = withRests(labels, workAhead + left);
    for (const label of labels) if (label.drivenSinceBreak > 0) offer(front, takeBreak(label), dominates);
    for (const paused of front) {
      const label = awaitCycleHours(paused, past, limits);
      const reach = Math.min(left, drivingLeft(label, limits));
      if (reach > 0) halt(drive(label, reach), left - reach);
    }
  };

  let labels = [begin(driver, start, past)];
  for (const [at, stop] of stops.entries()) {
    const arrived = withRests(labels, workAhead);
    labels = [];
    for (const label of arrived) {
      const next = serve(label, stop);
      if (next) offer(labels, next, dominates);
    }
    if (labels.length === 0) return at;
    if (at === stops.length - 1) break;
    workAhead -= (stop.serviceMinutes ?? 0) + (stop.driveMinutes ?? 0);
    labels = crossLeg(labels, stop.driveMinutes ?? 0, dominates, advance);
  }
  return labels.reduce((best, label) => (finishesBetter(label, best) ? label : best));
}
