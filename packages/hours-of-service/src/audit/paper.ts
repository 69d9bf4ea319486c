import type { Driver, PaperRules, Segment } from "../trip.js";
import type { Report } from "./violation.js";

/** Each rest segment is one rest, even when two follow each other. Everything else is duty. */
export function auditPaper(driver: Driver, rules: PaperRules, timeline: readonly Segment[], report: Report): void {
  const shortestRest = rules.minRestMinutes ?? 10 * 60;
  let driving = driver.drivingMinutes ?? 0;
  let duty = driver.dutyMinutes ?? driving;
  for (const [at, { activity, startMinute, endMinute }] of timeline.entries()) {
    const length = endMinute - startMinute;
    if (activity === "rest" || activity === "sleeper") {
      if (length < shortestRest || length > (rules.maxRestMinutes ?? shortestRest)) {
        report("rest-length", at, `a rest of ${length} minutes is not allowed`);
      }
      if (duty < (rules.minDutyMinutes ?? 0)) report("minimum-duty", at, `rests after only ${duty} minutes of duty`);
      driving = duty = 0;
      continue;
    }
    duty += length;
    if (duty > (rules.maxDutyMinutes ?? 14 * 60)) report("duty-limit", at, `${duty} minutes of duty without a rest`);
    if (activity !== "drive") continue;
    driving += length;
    if (driving > (rules.maxDrivingMinutes ?? 11 * 60)) {
      report("driving-limit", at, `${driving} minutes of driving without a rest`);
    }
  }
}
