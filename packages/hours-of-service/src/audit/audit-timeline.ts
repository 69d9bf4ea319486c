// The auditor reads a finished timeline as an inspector would. It shares only types with the schedulers.
import { InputCheck } from "@freightopt/foundation";
import type { Rules, Segment, Trip } from "../trip.js";
import { auditFmcsa } from "./fmcsa.js";
import { auditItinerary } from "./itinerary.js";
import { auditPaper } from "./paper.js";
import type { Report, Violation } from "./violation.js";

/** Everything that is wrong with a timeline for this trip, earliest first. Empty if it is legal. */
export function auditTimeline(trip: Trip, rules: Rules, timeline: readonly Segment[]): Violation[] {
  const check = new InputCheck();
  check.oneOf("rules.name", rules?.name, ["paper", "fmcsa"]);
  for (const [at, { activity, startMinute, endMinute }] of timeline.entries()) {
    check.within("timeline", at);
    check.oneOf("activity", activity, ["drive", "service", "wait", "break", "rest", "sleeper"]);
    if (check.number("startMinute", startMinute)) check.number("endMinute", endMinute, { min: startMinute });
  }
  check.finish();

  const violations: Violation[] = [];
  const report: Report = (rule, segment, message) => void violations.push({ rule, segment, message });
  const { stops, driver = {} } = trip;
  const available = driver.availableMinute ?? stops[0]?.earliestMinute ?? 0;
  auditItinerary(trip, available, rules.name === "paper", timeline, report);
  if (rules.name === "paper") auditPaper(driver, rules, timeline, report);
  else auditFmcsa(driver, available, rules, timeline, report);
  return violations.sort((a, b) => a.segment - b.segment);
}
