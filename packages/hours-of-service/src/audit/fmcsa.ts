import type { Driver, FmcsaRules, Segment } from "../trip.js";
import type { Report } from "./violation.js";

const HOUR = 60;
const DAY = 24 * HOUR;

/** An unbroken time off duty, with its longest unbroken time in the berth. */
interface TimeOff {
  readonly length: number;
  readonly inBerth: number;
}

/** One way to pair the split rests so far, with the 11- and 14-hour clocks that it gives. */
interface Reading {
  readonly driving: number;
  readonly window: number;
  /** The last part of a split, and the clocks since it ended. */
  readonly part?: TimeOff;
  readonly drivingSincePart: number;
  readonly windowSincePart: number;
  /** `part` is left out of `window` on the promise of a later partner. */
  readonly isOwed: boolean;
}

const RESTED: Reading = { driving: 0, window: 0, drivingSincePart: 0, windowSincePart: 0, isOwed: false };

/** 395.1(g)(1)(ii): any lengths that qualify, not only 8/2 and 7/3. */
const isPair = (a: TimeOff, b: TimeOff): boolean =>
  Math.min(a.length, b.length) >= 2 * HOUR &&
  ((a.inBerth >= 7 * HOUR && a.inBerth + b.length >= 10 * HOUR) ||
    (b.inBerth >= 7 * HOUR && b.inBerth + a.length >= 10 * HOUR));

const later = (reading: Reading, minutes: number, driving = 0): Reading => ({
  ...reading,
  driving: reading.driving + driving,
  window: reading.window + minutes,
  drivingSincePart: reading.drivingSincePart + driving,
  windowSincePart: reading.windowSincePart + minutes,
});

function afterTimeOff(reading: Reading, off: TimeOff, maySplit: boolean): Reading[] {
  const { part, isOwed } = reading;
  if (off.length >= 10 * HOUR) return isOwed && !isPair(part!, off) ? [] : [RESTED];
  const readings = [later(reading, off.length)];
  if (!maySplit || off.length < 2 * HOUR) return readings;
  if (!part) readings.push({ ...RESTED, driving: reading.driving, window: reading.window, part: off, isOwed: true });
  else if (isPair(part, off)) {
    readings.push({ ...RESTED, driving: reading.drivingSincePart, window: reading.windowSincePart, part: off });
  }
  return readings;
}

/** The time off that ends where segment `at` starts. Any service ends it, however short. */
function timeOffBefore(timeline: readonly Segment[], at: number): TimeOff {
  let [length, inBerth, run] = [0, 0, 0];
  for (let back = at - 1; back >= 0; back--) {
    const { activity, startMinute, endMinute } = timeline[back]!;
    if (activity === "drive" || activity === "service") break;
    length += endMinute - startMinute;
    run = activity === "sleeper" ? run + endMinute - startMinute : 0;
    inBerth = Math.max(inBerth, run);
  }
  return { length, inBerth };
}

/** 395.3(a)(2) and (a)(3)(i). The timeline passes if any pairing of its split rests does. */
function auditShifts(driver: Driver, maySplit: boolean, timeline: readonly Segment[], report: Report): void {
  const { drivingMinutes: driving = 0, dutyMinutes: window = driving } = driver;
  let readings: Reading[] = [{ ...RESTED, driving, window }];
  let hasBeenOnDuty = window > 0;
  for (const [at, { activity, startMinute, endMinute }] of timeline.entries()) {
    if (activity !== "drive" && activity !== "service") continue;
    const off = timeOffBefore(timeline, at);
    if (hasBeenOnDuty) readings = readings.flatMap((reading) => afterTimeOff(reading, off, maySplit));
    hasBeenOnDuty = true;
    if (readings.length === 0) {
      report("duty-limit", at, "earlier driving relied on a split rest that was never completed");
      readings = [RESTED];
    }
    if (off.length >= 10 * HOUR) readings = [RESTED];
    const length = endMinute - startMinute;
    readings = readings.map((reading) => later(reading, length, activity === "drive" ? length : 0));
    if (activity !== "drive" || length === 0) continue;
    const within11 = readings.filter((reading) => reading.driving <= 11 * HOUR);
    const legal = within11.filter((reading) => reading.window <= 14 * HOUR);
    if (within11.length === 0) report("driving-limit", at, "drives more than 11 hours without a rest");
    else if (legal.length === 0) report("duty-limit", at, "drives after the 14th hour since coming on duty");
    readings = legal.length > 0 ? legal : readings.slice(0, 1);
  }
}

/** 395.3(a)(3)(ii). */
function auditBreaks(driver: Driver, timeline: readonly Segment[], report: Report): void {
  let driving = driver.drivingSinceBreakMinutes ?? driver.drivingMinutes ?? 0;
  let standing = 0;
  for (const [at, { activity, startMinute, endMinute }] of timeline.entries()) {
    const length = endMinute - startMinute;
    if (activity !== "drive") standing += length;
    else if (length > 0) {
      driving = (standing >= 30 ? 0 : driving) + length;
      standing = 0;
      if (driving > 8 * HOUR) report("break", at, `${driving} minutes of driving without a 30-minute break`);
    }
  }
}

/** 395.3(b) and (c), on a log of each day's hours. */
function auditCycle(
  driver: Driver,
  available: number,
  { cycle }: FmcsaRules,
  timeline: readonly Segment[],
  report: Report,
): void {
  const [hours, days] = cycle === "60/7" ? [60, 7] : [70, 8];
  const { dayStartMinute = 0, onDutyMinutesByDay = [driver.dutyMinutes ?? driver.drivingMinutes ?? 0] } = driver;
  const dayOf = (minute: number): number => Math.floor((minute - dayStartMinute) / DAY);
  const log = new Map(onDutyMinutesByDay.map((minutes, back) => [dayOf(available) - back, minutes]));
  let offSince = available;
  for (const [at, { activity, startMinute, endMinute }] of timeline.entries()) {
    if (activity !== "drive" && activity !== "service") continue;
    if (startMinute - offSince >= 34 * HOUR) log.clear();
    offSince = endMinute;
    let worst = 0;
    for (let from = startMinute; from < endMinute; ) {
      const day = dayOf(from);
      const until = Math.min(endMinute, dayStartMinute + (day + 1) * DAY);
      log.set(day, (log.get(day) ?? 0) + until - from);
      let total = 0;
      for (let back = 0; back < days; back++) total += log.get(day - back) ?? 0;
      worst = Math.max(worst, total);
      from = until;
    }
    if (activity === "drive" && worst > hours * HOUR) {
      report("cycle", at, `drives after ${hours} hours on duty in ${days} days`);
    }
  }
}

export function auditFmcsa(
  driver: Driver,
  available: number,
  rules: FmcsaRules,
  timeline: readonly Segment[],
  report: Report,
): void {
  auditShifts(driver, rules.sleeperSplit ?? false, timeline, report);
  auditBreaks(driver, timeline, report);
  auditCycle(driver, available, rules, timeline, report);
}
