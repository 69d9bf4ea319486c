// Synthetic trips, tight enough that about half are legal.
import type { RandomStream } from "@freightopt/foundation";
import type { Driver, FmcsaRules, Stop, Trip } from "../trip.js";

/** Whole hours: legs of 1 to 16; each window opens one leg plus 0 to 16 after the last, and lasts 0 to 8. */
export function randomStops(random: RandomStream, legs = random.integer(2, 5), longestService = 0): Stop[] {
  let opens = random.integer(0, 5);
  return Array.from({ length: legs + 1 }, () => {
    const [leg, service] = [random.integer(1, 16), random.integer(0, longestService)];
    const stop = {
      earliestMinute: opens * 60,
      latestMinute: (opens + random.integer(0, 8)) * 60,
      driveMinutes: leg * 60,
      serviceMinutes: service * 60,
    };
    opens += leg + service + random.integer(0, 16);
    return stop;
  });
}

export function randomTiredDriver(random: RandomStream, tick: number): Driver {
  const duty = random.integer(0, 840 / tick);
  const driving = random.integer(0, Math.min(duty, 660 / tick));
  return {
    availableMinute: 0,
    dutyMinutes: duty * tick,
    drivingMinutes: driving * tick,
    drivingSinceBreakMinutes: random.integer(0, Math.min(driving, 480 / tick)) * tick,
  };
}

/** On a grid of `tick` minutes. A third each start tired, start near the end of the cycle, and may split rests. */
export function randomUsTrip(random: RandomStream, tick: number): { trip: Trip; rules: FmcsaRules } {
  const upTo = (hours: number): number => random.integer(0, (hours * 60) / tick) * tick;
  const oneIn = (count: number): boolean => random.integer(1, count) === 1;
  const rules: FmcsaRules = { name: "fmcsa", cycle: oneIn(2) ? "60/7" : "70/8", sleeperSplit: oneIn(3) };
  let driver: Driver = oneIn(3) ? randomTiredDriver(random, tick) : { availableMinute: 0 };
  const isNearCycleEnd = oneIn(3);
  if (isNearCycleEnd) {
    const onDutyMinutesByDay = Array.from({ length: rules.cycle === "60/7" ? 7 : 8 }, () => 240 + upTo(8));
    driver = { ...driver, onDutyMinutesByDay, dayStartMinute: upTo(24) };
  }
  let opens = upTo(5);
  const stops = Array.from({ length: random.integer(3, 5) }, () => {
    const [driveMinutes, serviceMinutes] = [oneIn(10) ? 0 : upTo(13), oneIn(2) ? upTo(0.5) : upTo(3)];
    const stop = { earliestMinute: opens, latestMinute: opens + upTo(6), driveMinutes, serviceMinutes };
    opens += driveMinutes + serviceMinutes + (isNearCycleEnd && oneIn(6) ? 1800 + upTo(6) : upTo(12));
    return stop;
  });
  return { trip: { stops, driver }, rules };
}
