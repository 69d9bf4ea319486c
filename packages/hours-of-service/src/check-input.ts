import { InputCheck, type NumberRule, showValue } from "@freightopt/foundation";
import type { Driver, Rules, Stop } from "./trip.js";

const DAY = 1440;
const LONGEST_LEG = 10 * DAY;
const LONGEST_TRIP = 366 * DAY;
const FURTHEST_MINUTE = 2 ** 32;

const MOMENT: NumberRule = { whole: true, optional: true, min: -FURTHEST_MINUTE, max: FURTHEST_MINUTE };
const SPAN: NumberRule = { whole: true, optional: true, min: 0, max: LONGEST_LEG };
const LIMIT: NumberRule = { ...SPAN, min: 60 };

export function checkRules(rules: Rules, driver: Driver): void {
  const check = new InputCheck().within("rules");
  check.oneOf("name", rules?.name, ["paper", "fmcsa"]);
  check.finish();
  let longestDuty = LONGEST_LEG;
  if (rules.name === "fmcsa") {
    if (rules.cycle !== undefined) check.oneOf("cycle", rules.cycle, ["60/7", "70/8"]);
    if (typeof (rules.sleeperSplit ?? false) !== "boolean") {
      check.fail("sleeperSplit", `got ${showValue(rules.sleeperSplit)}, expected true or false`);
    }
  } else {
    const { maxDrivingMinutes = 660, maxDutyMinutes = 840, minRestMinutes = 600, maxRestMinutes } = rules;
    if (check.number("maxDrivingMinutes", maxDrivingMinutes, LIMIT)) {
      check.number("maxDutyMinutes", maxDutyMinutes, { ...LIMIT, min: maxDrivingMinutes });
    }
    if (check.number("minRestMinutes", minRestMinutes, LIMIT) && maxRestMinutes !== Infinity) {
      check.number("maxRestMinutes", maxRestMinutes, { ...LIMIT, min: minRestMinutes });
    }
    check.finish();
    longestDuty = maxDutyMinutes;
    check.number("minDutyMinutes", rules.minDutyMinutes, { ...SPAN, max: longestDuty });
  }
  check.within("driver");
  check.number("availableMinute", driver.availableMinute, MOMENT);
  check.number("dayStartMinute", driver.dayStartMinute, MOMENT);
  if (check.number("drivingMinutes", driver.drivingMinutes, { ...SPAN, max: longestDuty })) {
    const driven = driver.drivingMinutes ?? 0;
    check.number("dutyMinutes", driver.dutyMinutes, { ...SPAN, min: driven, max: longestDuty });
    check.number("drivingSinceBreakMinutes", driver.drivingSinceBreakMinutes, { ...SPAN, max: driven });
  }
  const days = driver.onDutyMinutesByDay ?? [];
  if (!Array.isArray(days)) check.fail("onDutyMinutesByDay", `got ${showValue(days)}, expected a list`);
  else for (const [at, minutes] of days.entries()) check.number(`onDutyMinutesByDay[${at}]`, minutes, SPAN);
  check.finish();
}

export const startOf = (stops: readonly Stop[], driver: Driver): number =>
  driver.availableMinute ?? stops[0]!.earliestMinute ?? 0;

const isMoment = (minute: number): boolean => Number.isInteger(minute) && Math.abs(minute) <= FURTHEST_MINUTE;
const isSpan = (minutes: number): boolean => Number.isInteger(minutes) && minutes >= 0 && minutes <= LONGEST_LEG;

/** The same conditions as in `checkStops`, without the cost of preparing to report on them. */
function isSound(stop: Stop, start: number): boolean {
  if (!stop) return false;
  const { earliestMinute: opens, latestMinute: closes, driveMinutes = 0, serviceMinutes = 0 } = stop;
  if (opens !== undefined && !(isMoment(opens) && opens <= start + LONGEST_TRIP)) return false;
  if (closes !== undefined && !(isMoment(closes) && closes >= (opens ?? closes))) return false;
  return isSpan(driveMinutes) && isSpan(serviceMinutes);
}

export function areSound(stops: readonly Stop[], driver: Driver): boolean {
  if (!Array.isArray(stops) || !stops[0]) return false;
  const start = startOf(stops, driver);
  return stops.every((stop) => isSound(stop, start));
}

export function checkStops(stops: readonly Stop[], driver: Driver): void {
  if (areSound(stops, driver)) return;
  const start = Array.isArray(stops) && stops[0] ? startOf(stops, driver) : undefined;
  const check = new InputCheck();
  if (start === undefined) check.fail("stops", "expected a list of one stop or more");
  check.finish();
  for (const [at, stop] of stops.entries()) {
    check.within("stops", at);
    if (!stop) {
      check.fail("", `got ${showValue(stop)}, expected a stop`);
      continue;
    }
    const { earliestMinute: opens, latestMinute: closes } = stop;
    check.number("driveMinutes", stop.driveMinutes, SPAN);
    check.number("serviceMinutes", stop.serviceMinutes, SPAN);
    const isClosingSound = check.number("latestMinute", closes, MOMENT);
    if (!check.number("earliestMinute", opens, MOMENT) || opens === undefined) continue;
    if (isClosingSound && closes !== undefined && closes < opens) {
      check.fail("latestMinute", `the window closes ${opens - closes} minutes before it opens; check both times`);
    }
    if (opens > start! + LONGEST_TRIP) {
      check.fail("earliestMinute", "is over a year after the trip starts; check it, and give the first stop a time");
    }
  }
  check.finish();
}
