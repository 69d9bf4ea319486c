import type { Segment, Trip } from "../trip.js";
import type { Report } from "./violation.js";

/** Checks that the timeline is unbroken, drives each leg in full, and serves each stop in its window. */
export function auditItinerary(
  { stops, driver = {} }: Trip,
  available: number,
  mayRestDuringService: boolean,
  timeline: readonly Segment[],
  report: Report,
): void {
  const isOnDuty = (driver.dutyMinutes ?? driver.drivingMinutes ?? 0) > 0;
  const opening = timeline[0]?.startMinute ?? available;
  if (opening < available) report("itinerary", 0, "starts before the driver is available");
  if (opening > available && isOnDuty) report("itinerary", 0, "leaves out time of a driver who is already on duty");

  let [served, driven, loadedAt] = [0, 0, -Infinity];
  for (const [at, { activity, startMinute, endMinute }] of timeline.entries()) {
    if (at > 0 && startMinute !== timeline[at - 1]!.endMinute) {
      report("itinerary", at, "does not start when the segment before it ends");
    }
    if (activity !== "drive" && activity !== "service") continue;
    if (startMinute < loadedAt) report("itinerary", at, `starts before the service of stop ${served - 1} is over`);
    if (activity === "drive") {
      driven += endMinute - startMinute;
      continue;
    }
    const stop = stops[served];
    const leg = stops[served - 1]?.driveMinutes ?? 0;
    if (driven !== leg) report("itinerary", at, `follows ${driven} minutes of driving on a leg of ${leg}`);
    if (startMinute < (stop?.earliestMinute ?? -Infinity) || startMinute > (stop?.latestMinute ?? Infinity)) {
      report("window", at, `serves stop ${served} at minute ${startMinute}, outside its window`);
    }
    loadedAt = startMinute + (stop?.serviceMinutes ?? 0);
    if (!mayRestDuringService && endMinute < loadedAt) report("itinerary", at, "is shorter than the stop's service");
    served++;
    driven = 0;
  }
  const last = Math.max(0, timeline.length - 1);
  if (served !== stops.length) report("itinerary", last, `serves ${served} of ${stops.length} stops`);
  if (driven > 0) report("itinerary", last, "drives on after the last stop served");
  if ((timeline[last]?.endMinute ?? Infinity) < loadedAt)
    report("itinerary", last, "ends before the last service does");
}
