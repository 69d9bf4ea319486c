import { expect, test } from "vitest";
import { auditTimeline, scheduleTrip, tripChecker } from "../src/index.js";

test("a slip in a name or its unit draws a warning, and the caller's own fields do not", () => {
  const stops = [{ driveHours: 12, city: "Tulsa" }, { latestMinutes: 60 }];
  expect(scheduleTrip({ stops }, { name: "fmcsa", sleepersplit: true }).warnings).toEqual([
    "stops[0].driveHours is ignored; did you mean driveMinutes?",
    "stops[1].latestMinutes is ignored; did you mean latestMinute?",
    "rules.sleepersplit is ignored; did you mean sleeperSplit?",
  ]);
});

test.each(["paper", "fmcsa"])("null means absent under the rules %s", (name) => {
  const stops = [
    { driveMinutes: 700, earliestMinute: null },
    { latestMinute: null, serviceMinutes: null },
  ];
  const rules = { name, cycle: null, maxRestMinutes: null };
  const result = scheduleTrip({ stops, driver: null }, rules);
  expect(result).toEqual(scheduleTrip({ stops: [{ driveMinutes: 700 }, {}] }, { name }));
  expect(auditTimeline({ stops, driver: null }, rules, result.timeline)).toEqual([]);
  expect(tripChecker(rules, null)(stops)).toBe(true);
});
