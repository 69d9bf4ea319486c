// What a driver can do next under the US rules. A duty period here runs from any rest, full or split, to the next.
import type { Label, Step } from "../labels.js";
import type { Driver, Stop } from "../trip.js";
import { BREAK, type FmcsaLimits, FULL_REST, RESTART } from "./limits.js";
import type { PastDuty } from "./past-duty.js";

export class FmcsaLabel implements Label {
  parent: FmcsaLabel | undefined;
  step: Step;
  minutes: number;
  time: number;
  elapsed: number;
  latestStart: number;
  driven: number;
  drivenSinceBreak: number;
  /** The halt since the last drive has become a break at max(breakAt, start + breakElapsed). */
  breakAt: number;
  breakElapsed: number;
  /** After a split rest the period before it still counts toward the 11 and 14 hours. */
  carriedDriving: number;
  carriedElapsed: number;
  /** The shortest split rest that pairs with the last one; 0 after a full rest. */
  nextSplit: number;
  /** On duty since the trip began or the last restart; −∞ once the cycle can no longer bind. */
  worked: number;
  /** What still counts of the duty before the trip. */
  pastDuty: number;

  constructor(parent: FmcsaLabel | undefined, step: Step, minutes = 0) {
    this.parent = parent;
    this.step = step;
    this.minutes = minutes;
    this.time = parent?.time ?? 0;
    this.elapsed = parent?.elapsed ?? 0;
    this.latestStart = parent?.latestStart ?? Infinity;
    this.driven = parent?.driven ?? 0;
    this.drivenSinceBreak = parent?.drivenSinceBreak ?? 0;
    this.breakAt = parent?.breakAt ?? -Infinity;
    this.breakElapsed = parent?.breakElapsed ?? -Infinity;
    this.carriedDriving = parent?.carriedDriving ?? 0;
    this.carriedElapsed = parent?.carriedElapsed ?? 0;
    this.nextSplit = parent?.nextSplit ?? 0;
    this.worked = parent?.worked ?? 0;
    this.pastDuty = parent?.pastDuty ?? 0;
  }
}

export const dominates = (a: FmcsaLabel, b: FmcsaLabel): boolean =>
  a.time <= b.time &&
  a.elapsed <= b.elapsed &&
  a.latestStart >= b.latestStart &&
  a.driven <= b.driven &&
  a.drivenSinceBreak <= b.drivenSinceBreak &&
  a.carriedDriving + a.driven <= b.carriedDriving + b.driven &&
  a.carriedElapsed <= b.carriedElapsed &&
  a.nextSplit <= b.nextSplit &&
  a.worked <= b.worked &&
  a.pastDuty <= b.pastDuty &&
  (a.drivenSinceBreak === 0 ||
    (a.breakAt <= Math.max(b.breakAt, b.time) && a.breakElapsed <= Math.max(b.breakElapsed, b.elapsed)));

function halted(label: FmcsaLabel): FmcsaLabel {
  label.breakAt = label.time + BREAK;
  label.breakElapsed = label.elapsed + BREAK;
  return label;
}

export function begin(driver: Driver, start: number, past: PastDuty): FmcsaLabel {
  const label = new FmcsaLabel(undefined, "begin");
  label.time = start;
  label.driven = driver.drivingMinutes ?? 0;
  label.drivenSinceBreak = driver.drivingSinceBreakMinutes ?? label.driven;
  label.elapsed = driver.dutyMinutes ?? label.driven;
  if (label.elapsed > 0) label.latestStart = start - label.elapsed;
  label.pastDuty = past.countedAt(start);
  return halted(label);
}

export const drivingLeft = (label: FmcsaLabel, limits: FmcsaLimits): number =>
  Math.min(
    limits.maxDriving - label.carriedDriving - label.driven,
    limits.drivingWindow - label.carriedElapsed - label.elapsed,
    limits.drivingBeforeBreak - label.drivenSinceBreak,
    limits.cycleMinutes - label.worked - label.pastDuty,
  );

export function drive(from: FmcsaLabel, minutes: number): FmcsaLabel {
  const label = new FmcsaLabel(from, "drive", minutes);
  label.time += minutes;
  label.elapsed += minutes;
  label.driven += minutes;
  label.drivenSinceBreak += minutes;
  label.worked += minutes;
  return halted(label);
}

/** Service is on duty, and is legal past every limit: only driving is barred. */
export function serve(from: FmcsaLabel, stop: Stop): FmcsaLabel | undefined {
  const { earliestMinute = -Infinity, latestMinute = Infinity, serviceMinutes = 0 } = stop;
  if (from.time > latestMinute) return undefined;
  const label = new FmcsaLabel(from, "serve");
  label.time = Math.max(from.time, earliestMinute) + serviceMinutes;
  label.latestStart = Math.min(from.latestStart, latestMinute - from.elapsed);
  label.elapsed = Math.max(from.elapsed + serviceMinutes, label.time - label.latestStart);
  label.worked += serviceMinutes;
  return label;
}

/** Stretches the present halt, waits and service included, to 30 minutes. */
export function takeBreak(from: FmcsaLabel): FmcsaLabel {
  const label = new FmcsaLabel(from, "break", BREAK);
  label.time = Math.max(from.time, from.breakAt);
  label.elapsed = Math.max(from.elapsed, from.breakElapsed);
  label.drivenSinceBreak = 0;
  return label;
}

/** One part of a split, a full rest or a restart, by its length. With a berth, a full rest completes any open pair. */
export function rest(from: FmcsaLabel, minutes: number, { sleeperSplit }: FmcsaLimits): FmcsaLabel {
  const label = new FmcsaLabel(from, sleeperSplit ? "sleeper" : "rest", minutes);
  const isSplit = minutes < FULL_REST;
  label.time += minutes;
  label.elapsed = 0;
  label.latestStart = Infinity;
  label.driven = 0;
  label.drivenSinceBreak = 0;
  label.carriedDriving = isSplit ? from.driven : 0;
  label.carriedElapsed = isSplit ? from.elapsed : 0;
  label.nextSplit = isSplit ? FULL_REST - minutes : 0;
  if (minutes >= RESTART) {
    label.worked = 0;
    label.pastDuty = 0;
  }
  return label;
}

/** If the cycle is used up, waits until a past day's hours leave it. */
export function awaitCycleHours(from: FmcsaLabel, past: PastDuty, { cycleMinutes }: FmcsaLimits): FmcsaLabel {
  const room = cycleMinutes - from.worked;
  if (from.pastDuty < room || room <= 0) return from;
  const label = new FmcsaLabel(from, "hold");
  label.time = past.fallsBelow(room, from.time);
  label.elapsed = Math.max(from.elapsed, label.time - from.latestStart);
  label.pastDuty = past.countedAt(label.time);
  return label;
}
