// Slow and obvious answers under the paper's rules. They share only types with the schedulers.
import type { PaperRules, Stop, Trip } from "../trip.js";

/**
 * The earliest finish, by trying every move in every hour. Inputs must be whole hours: legs and services below 64, the
 * duty limit below 30. States that differ only in the duty used are kept together, with bit d set for d hours.
 */
export function finishHourByHour({ stops, driver = {} }: Trip, rules: PaperRules): number | undefined {
  const { minRestMinutes = 600, maxRestMinutes = minRestMinutes, minDutyMinutes = 0 } = rules;
  const { maxDrivingMinutes = 660, maxDutyMinutes = 840 } = rules;
  const start = (driver.availableMinute ?? stops[0]!.earliestMinute ?? 0) / 60;
  const allowedDuties = (2 << (maxDutyMinutes / 60)) - 1;
  const byHour = new Map<number, Map<number, number>>();
  const reach = (hour: number, served: number, leg: number, service: number, driving: number, duties: number): void => {
    if (driving * 60 > maxDrivingMinutes || (hour + leg) * 60 > (stops[served]?.latestMinute ?? Infinity)) return;
    if (!byHour.has(hour)) byHour.set(hour, new Map());
    const states = byHour.get(hour)!;
    const key = (served << 18) | (leg << 12) | (service << 6) | driving;
    const known = states.get(key) ?? 0;
    if ((duties & allowedDuties & ~known) === 0) return;
    // Put last, so that a state which gains a duty within this hour is read again.
    if (known) states.delete(key);
    states.set(key, known | (duties & allowedDuties));
  };
  const { drivingMinutes = 0, dutyMinutes = drivingMinutes } = driver;
  reach(start, 0, 0, 0, drivingMinutes / 60, 1 << (dutyMinutes / 60));
  // Once every window has opened, coming to a state again later is of no use.
  const lastOpening = Math.max(...stops.map(({ earliestMinute = -Infinity }) => earliestMinute));
  const seen = new Map<number, number>();

  for (let hour = start; byHour.size > 0; byHour.delete(hour++)) {
    for (const [key, allDuties] of byHour.get(hour) ?? []) {
      const duties = allDuties & ~(seen.get(key) ?? 0);
      if (duties === 0) continue;
      if (hour * 60 >= lastOpening) seen.set(key, duties | (seen.get(key) ?? 0));
      const [served, leg, service, driving] = [key >> 18, (key >> 12) & 63, (key >> 6) & 63, key & 63];
      const stop = stops[served];
      if (!stop && service === 0) return hour * 60;
      if (stop && leg === 0 && service === 0 && hour * 60 >= (stop.earliestMinute ?? -Infinity)) {
        const nextLeg = served + 1 < stops.length ? (stop.driveMinutes ?? 0) : 0;
        reach(hour, served + 1, nextLeg / 60, (stop.serviceMinutes ?? 0) / 60, driving, duties);
      }
      if (served === 0 && dutyMinutes === 0) {
        reach(hour + 1, 0, 0, 0, 0, 1);
        continue;
      }
      if (leg > 0 && service === 0) reach(hour + 1, served, leg - 1, 0, driving + 1, duties << 1);
      reach(hour + 1, served, leg, Math.max(0, service - 1), driving, duties << 1);
      if (duties >> (minDutyMinutes / 60) === 0) continue;
      for (let rest = minRestMinutes / 60; rest <= maxRestMinutes / 60; rest++) {
        reach(hour + rest, served, leg, Math.max(0, service - rest), 0, 1);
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
