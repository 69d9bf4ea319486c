import { SolverError } from "@freightopt/foundation";
import { auditTimeline, type FmcsaRules, type Segment, type Stop } from "@freightopt/hours-of-service";
import { NONE } from "../../model/network.js";
import type { Trip } from "../../queueing/trips.js";
import type { Resource } from "../setting.js";
import type { DriverRules, DriverState, WorkTerms } from "./driver-rules.js";
import type { OnActivity } from "./shift.js";

/** Minutes count from the start of period 1. */
export type DutySpan = Omit<Segment, "stop">;

/** A solo driver's time up to the end of the last trip. It throws unless the auditor of hours-of-service passes it. */
export function auditedLog(
  rules: DriverRules,
  { periodMinutes, serviceMinutes }: WorkTerms,
  regulation: FmcsaRules,
  driver: Resource<DriverState>,
  trips: readonly (Trip & { readonly origin: number })[],
): DutySpan[] {
  if (trips.length === 0) return [];
  const availableMinute = (driver.period - 1) * periodMinutes;
  const timeline: Segment[] = [];
  const stops: Stop[] = [];
  let [minute, served] = [availableMinute, 0];
  const log: OnActivity = (activity, minutes) => {
    const last = timeline.at(-1);
    const startMinute = activity === "wait" && last?.activity === "wait" ? timeline.pop()!.startMinute : minute;
    minute += minutes;
    timeline.push({ activity, startMinute, endMinute: minute, stop: Math.min(served, 2 * trips.length - 1) });
    if (activity === "service") served++;
  };
  let { period, attributes } = driver;
  for (const { period: departure, origin, lane, load } of trips) {
    for (; period < departure; period++) attributes = rules.wait(attributes, period, origin, log);
    const outcome = rules.move(attributes, period, lane, load, log)!;
    const [leaving, service] = [(departure - 1) * periodMinutes, load === NONE ? 0 : serviceMinutes];
    [period, attributes] = [period + outcome.periods!, outcome.attributes];
    stops.push(
      {
        earliestMinute: leaving,
        latestMinute: leaving,
        serviceMinutes: service,
        driveMinutes: rules.driveMinutes[lane]!,
      },
      { latestMinute: (period - 1) * periodMinutes - service, serviceMinutes: service },
    );
  }
  const { drivingMinutes, dutyMinutes, cycleMinutes } = driver.attributes;
  const clocks = { availableMinute, drivingMinutes, dutyMinutes, onDutyMinutesByDay: [cycleMinutes] };
  const [violation] = auditTimeline({ stops, driver: clocks }, regulation, timeline);
  if (violation) throw new SolverError(`a driver's plan fails its audit: ${violation.message}`);
  return timeline.flatMap(({ activity, startMinute, endMinute }) =>
    endMinute > startMinute ? [{ activity, startMinute, endMinute }] : [],
  );
}
