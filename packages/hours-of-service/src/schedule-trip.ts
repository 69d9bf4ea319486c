import { InputReader } from "@freightopt/foundation/internal";
import { areSound, checkRules, checkStops, startOf } from "./check-input.js";
import { openSplitParts } from "./fmcsa/search.js";
import type { Label } from "./labels.js";
import { layOut } from "./lay-out.js";
import { paperLimits } from "./paper/limits.js";
import { Smartrip } from "./paper/smartrip.js";
import { type RuleBook, ruleBook } from "./rule-book.js";
import { DRIVER, RULES, STOP, TRIP } from "./shapes.js";
import type { Driver, IllegalTrip, Rules, Stop, Trip, TripResult } from "./trip.js";

function explainFailure(stops: readonly Stop[], stop: number, book: RuleBook): Omit<IllegalTrip, "rules" | "warnings"> {
  const before = stops.slice(0, stop);
  const { earliestMinute, latestMinute } = stops[stop]!;
  const [rule] = book.ladder.find(
    ([, search]) => typeof search([...before, { earliestMinute, latestMinute }]) === "number",
  )!;
  const { time } = book.search([...before, { earliestMinute }]) as Label;
  return { feasible: false, stop, rule, lateMinutes: time - latestMinute! };
}

/** The legal timeline that finishes first, or the stop and the rule that leave none. */
export function scheduleTrip(trip: Trip, rules: Rules): TripResult {
  return scheduleWatched(trip, rules);
}

/** The same, for a caller who must show progress or break off, which `onStep` does by throwing. */
export function scheduleWatched(trip: Trip, rules: Rules, onStep?: () => void): TripResult {
  const input = new InputReader();
  const { stops, driver = {} } = input.read("", trip, TRIP);
  rules = input.read("rules", rules, RULES);
  const { warnings } = input;
  checkRules(rules, driver);
  checkStops(stops, driver);
  const book = ruleBook(rules, driver, onStep);
  const outcome = book.search(stops);
  if (typeof outcome === "number") return { ...explainFailure(stops, outcome, book), rules: rules.name, warnings };
  return {
    feasible: true,
    rules: rules.name,
    timeline: layOut(outcome, stops, book.timing),
    finishMinute: outcome.time,
    owesSplitRest: openSplitParts(outcome) === 1,
    warnings,
  };
}

/**
 * The verdict of `scheduleTrip` alone, for testing many routes of one driver. If a route fails, so does every route
 * that starts with it. It is fastest under the paper's rules with a rested driver and no service times.
 */
export function tripChecker(rules: Rules, driver: Driver = {}): (stops: readonly Stop[]) => boolean {
  const input = new InputReader();
  rules = input.read("rules", rules, RULES);
  driver = input.read("driver", driver ?? {}, DRIVER);
  checkRules(rules, driver);
  const { isLegal } = ruleBook(rules, driver);
  const isRested = !driver.dutyMinutes && !driver.drivingMinutes;
  const smartrip = rules.name === "paper" && !rules.minDutyMinutes && isRested && new Smartrip(paperLimits(rules));
  return (given) => {
    const isSound = areSound(given, driver);
    const stops = isSound ? given : input.read("stops", given, STOP);
    if (!isSound) checkStops(stops, driver);
    if (smartrip && !stops.some(hasService)) return smartrip.isFeasible(stops, startOf(stops, driver));
    return isLegal(stops);
  };
}

const hasService = ({ serviceMinutes = 0 }: Stop): boolean => serviceMinutes > 0;
