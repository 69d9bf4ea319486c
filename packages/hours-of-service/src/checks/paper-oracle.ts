// Slow and obvious answers under the paper's rules. They share only types with the schedulers.
import type { PaperRules, Stop, Trip } from "../trip.js";

type State = readonly [served: number, legLeft: number, driving: number, duty: number, serviceLeft: number];

/** The earliest finish, by trying every move in every hour. All inputs must be whole hours below 64. */
export function finishHourByHour({ stops, driver = {} }: Trip, rules: PaperRules): number | undefined {
  const { minRestMinutes = 600, maxRestMinutes = minRestMinutes, minDutyMinutes = 0 } = rules;
  const { maxDrivingMinutes = 660, maxDutyMinutes = 840 } = rules;
  const start = (driver.availableMinute ?? stops[0]!.earliestMinute ?? 0) / 60;
  const byHour = new Map<number, Map<number, State>>();
  const reach = (hour: number, state: State): void => {
    const [served, legLeft, driving, duty, serviceLeft] = state;
    if (driving * 60 > maxDrivingMinutes || duty * 60 > maxDutyMinutes) return;
    if ((hour + legLeft) * 60 > (stops[served]?.latestMinute ?? Infinity)) return;
    if (!byHour.has(hour)) byHour.set(hour, new Map());
    byHour.get(hour)!.set((((served * 64 + legLeft) * 64 + driving) * 64 + duty) * 64 + serviceLeft, state);
  };
  const { drivingMinutes = 0, dutyMinutes = drivingMinutes } = driver;
  reach(start, [0, 0, drivingMinutes / 60, dutyMinutes / 60, 0]);
  // Once every window has opened, coming to a state again later is of no use.
  const lastOpening = Math.max(...stops.map(({ earliestMinute = -Infinity }) => earliestMinute));
  const seen = new Set<number>();

  for (let hour = start; byHour.size > 0; byHour.delete(hour++)) {
    for (const [key, [served, legLeft, driving, duty, serviceLeft]] of byHour.get(hour) ?? []) {
      if (seen.has(key)) continue;
      if (hour * 60 >= lastOpening) seen.add(key);
      const stop = stops[served];
      if (!stop && serviceLeft === 0) return hour * 60;
      if (stop && legLeft === 0 && serviceLeft === 0 && hour * 60 >= (stop.earliestMinute ?? -Infinity)) {
        const leg = served + 1 < stops.length ? (stop.driveMinutes ?? 0) : 0;
        reach(hour, [served + 1, leg / 60, driving, duty, (stop.serviceMinutes ?? 0) / 60]);
      }
      if (served === 0 && dutyMinutes === 0) {
        reach(hour + 1, [0, 0, 0, 0, 0]);
        continue;
      }
      if (legLeft > 0 && serviceLeft === 0) reach(hour + 1, [served, legLeft - 1, driving + 1, duty + 1, 0]);
      reach(hour + 1, [served, legLeft, driving, duty + 1, Math.max(0, serviceLeft - 1)]);
      if (duty * 60 < minDutyMinutes) continue;
      for (let rest = minRestMinutes / 60; rest <= maxRestMinutes / 60; rest++) {
        reach(hour + rest, [served, legLeft, 0, 0, Math.max(0, serviceLeft - rest)]);
      }
    }
  }
  return undefined;
}

/** §5: the earliest finish over all 2^n choices to wait or rest. No windows, and service shorter than a rest. */
export function finishByEnumeration(stops: readonly Stop[]): number {
  let best = Infinity;
  for (let choices = 0; choices < 2 ** stops.length; choices++) {
    let [hour, driving, duty] = [0, 0, 0];
    for (const [at, { driveMinutes = 0, serviceMinutes = 0 }] of stops.entries()) {
      if (choices & (1 << at)) [hour, driving, duty] = [hour + 10, 0, 0];
      else [hour, duty] = [hour + serviceMinutes / 60, duty + serviceMinutes / 60];
      if (duty > 14) hour = Infinity;
      for (let left = at + 1 < stops.length ? driveMinutes / 60 : 0; left > 0; left--) {
        if (driving >= 11 || duty >= 14) [hour, driving, duty] = [hour + 10, 0, 0];
        [hour, driving, duty] = [hour + 1, driving + 1, duty + 1];
      }
    }
    best = Math.min(best, hour * 60);
  }
  return best;
}
