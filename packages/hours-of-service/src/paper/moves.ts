// What a driver can do next under the paper's rules.
import { startOf } from "../check-input.js";
import type { Label, Step } from "../labels.js";
import type { Driver, Stop } from "../trip.js";
import type { PaperLimits } from "./limits.js";

export class PaperLabel implements Label {
  parent: PaperLabel | undefined;
  step: Step;
  minutes: number;
  time: number;
  elapsed: number;
  latestStart: number;
  driven: number;
  /** The earliest that the minimum duty can be over. */
  mayRestAt: number;
  /** Service goes on while the driver rests, and ends at max(readyAt, start + readyElapsed). */
  readyAt: number;
  readyElapsed: number;

  constructor(parent: PaperLabel | undefined, step: Step, minutes = 0) {
    this.parent = parent;
    this.step = step;
    this.minutes = minutes;
    this.time = parent?.time ?? 0;
    this.elapsed = parent?.elapsed ?? 0;
    this.latestStart = parent?.latestStart ?? Infinity;
    this.driven = parent?.driven ?? 0;
    this.mayRestAt = parent?.mayRestAt ?? -Infinity;
    this.readyAt = parent?.readyAt ?? -Infinity;
    this.readyElapsed = parent?.readyElapsed ?? -Infinity;
  }
}

export const dominates = (a: PaperLabel, b: PaperLabel): boolean =>
  a.time <= b.time &&
  a.elapsed <= b.elapsed &&
  a.latestStart >= b.latestStart &&
  a.driven <= b.driven &&
  a.mayRestAt <= Math.max(b.mayRestAt, b.time) &&
  a.readyAt <= Math.max(b.readyAt, b.time) &&
  a.readyElapsed <= Math.max(b.readyElapsed, b.elapsed);

/** A rested driver's duty starts with the first pickup. */
export function begin(stops: readonly Stop[], driver: Driver, { minDuty }: PaperLimits): PaperLabel {
  const label = new PaperLabel(undefined, "begin");
  label.driven = driver.drivingMinutes ?? 0;
  label.elapsed = driver.dutyMinutes ?? label.driven;
  label.time = startOf(stops, driver);
  if (label.elapsed > 0) label.latestStart = label.time - label.elapsed;
  else label.time = Math.max(label.time, stops[0]!.earliestMinute ?? -Infinity);
  label.mayRestAt = label.time - label.elapsed + minDuty;
  return label;
}

export const drivingLeft = ({ driven, elapsed }: PaperLabel, { maxDriving, maxDuty }: PaperLimits): number =>
  Math.min(maxDriving - driven, maxDuty - elapsed);

export function drive(from: PaperLabel, minutes: number): PaperLabel {
  const label = new PaperLabel(from, "drive", minutes);
  label.time += minutes;
  label.elapsed += minutes;
  label.driven += minutes;
  return label;
}

export function rest(from: PaperLabel, { minRest, maxRest, minDuty, maxDuty }: PaperLimits): PaperLabel {
  const label = new PaperLabel(from, "rest", minRest);
  label.time = Math.max(from.time, from.mayRestAt) + minRest;
  label.elapsed = 0;
  label.driven = 0;
  label.latestStart += maxDuty + maxRest;
  label.readyElapsed -= maxDuty + maxRest;
  label.mayRestAt = label.time + minDuty;
  return label;
}

/** Starts the stop's service, if its window and the duty limit allow. */
export function serve(from: PaperLabel, stop: Stop, { maxDuty }: PaperLimits): PaperLabel | undefined {
  const { earliestMinute = -Infinity, latestMinute = Infinity, serviceMinutes = 0 } = stop;
  if (from.time > latestMinute) return undefined;
  const label = new PaperLabel(from, "serve");
  label.time = Math.max(from.time, earliestMinute);
  label.latestStart = Math.min(from.latestStart, latestMinute - from.elapsed);
  label.elapsed = Math.max(from.elapsed, label.time - label.latestStart);
  label.readyAt = label.time + serviceMinutes;
  label.readyElapsed = label.elapsed + serviceMinutes;
  return label.elapsed <= maxDuty ? label : undefined;
}

/** Waits for the service to end, if the duty limit allows. */
export function depart(from: PaperLabel, { maxDuty }: PaperLimits): PaperLabel | undefined {
  const label = new PaperLabel(from, "depart");
  label.time = Math.max(from.time, from.readyAt);
  label.elapsed = Math.max(from.elapsed, from.readyElapsed, label.time - from.latestStart);
  return label.elapsed <= maxDuty ? label : undefined;
}
