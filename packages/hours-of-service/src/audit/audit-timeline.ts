// The auditor reads a finished timeline as an inspector would. It shares only types and their shapes with the schedulers.

import { InputCheck, showValue } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { RULES, TRIP } from "../shapes.js";
import type { Rules, Segment, Trip } from "../trip.js";
import { auditFmcsa } from "./fmcsa.js";
import { auditItinerary } from "./itinerary.js";
import { auditPaper } from "./paper.js";
import type { Report, Violation } from "./violation.js";

const FURTHEST_MINUTE = 2 ** 33;
const LONGEST_WORK = 366 * 24 * 60;

function checkArguments(trip: Trip, rules: Rules, timeline: readonly Segment[]): void {
  const check = new InputCheck();
  check.oneOf("rules.name", rules?.name, ["paper", "fmcsa"]);
  if (rules?.name === "fmcsa") check.oneOf("rules.cycle", rules.cycle ?? "70/8", ["60/7", "70/8"]);
  if (!Array.isArray(trip?.stops)) check.fail("stops", `got ${showValue(trip?.stops)}, expected a list of stops`);
  if (!Array.isArray(timeline)) check.fail("timeline", `got ${showValue(timeline)}, expected a list of segments`);
  check.finish();
  for (const [at, segment] of timeline.entries()) {
    check.within("timeline", at);
    if (!check.oneOf("activity", segment?.activity, ["drive", "service", "wait", "break", "rest", "sleeper"])) continue;
    const { activity, startMinute, endMinute } = segment;
    if (!check.number("startMinute", startMinute, { min: -FURTHEST_MINUTE, max: FURTHEST_MINUTE })) continue;
    // Work is entered in the log day by day.
    const max = activity === "drive" || activity === "service" ? startMinute + LONGEST_WORK : undefined;
    check.number("endMinute", endMinute, { min: startMinute, max });
  }
  check.finish();
}

/** Everything that is wrong with a timeline for this trip, earliest first. Empty if it is legal. */
export function auditTimeline(trip: Trip, rules: Rules, timeline: readonly Segment[]): Violation[] {
  const input = new InputReader();
  trip = input.read("", trip, TRIP);
  rules = input.read("rules", rules, RULES);
  checkArguments(trip, rules, timeline);
  const violations: Violation[] = [];
  const report: Report = (rule, segment, message) => void violations.push({ rule, segment, message });
  const { stops, driver = {} } = trip;
  const available = driver.availableMinute ?? stops[0]?.earliestMinute ?? 0;
  auditItinerary(trip, available, rules.name === "paper", timeline, report);
  if (rules.name === "paper") auditPaper(driver, rules, timeline, report);
  else auditFmcsa(driver, available, rules, timeline, report);
  return violations.sort((a, b) => a.segment - b.segment);
}
