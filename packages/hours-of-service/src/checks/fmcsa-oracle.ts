// The earliest finish under the US rules, by trying every move at every tick. It shares only types with the search.
import type { FmcsaRules, Trip } from "../trip.js";

/** In minutes. At one time and place, less of each is never worse. */
interface Clocks {
  driving: number;
  window: number;
  sinceBreak: number;
  /** How much longer the truck must stand for a break. */
  breakLeft: number;
  drivingSinceRest: number;
  windowSinceRest: number;
  /** How long the next part of a split must be. */
  partner: number;
  worked: number;
  /** 1 until a restart. */
  hasPast: number;
  /** 0 while a rest goes on, which stops the window. */
  isAwake: number;
}

const isNoWorse = (a: Clocks, b: Clocks): boolean =>
  a.driving <= b.driving &&
  a.window <= b.window &&
  a.sinceBreak <= b.sinceBreak &&
  a.breakLeft <= b.breakLeft &&
  a.drivingSinceRest <= b.drivingSinceRest &&
  a.windowSinceRest <= b.windowSinceRest &&
  a.partner <= b.partner &&
  a.worked <= b.worked &&
  a.hasPast <= b.hasPast &&
  a.isAwake <= b.isAwake;

const RESTED: Clocks = {
  driving: 0,
  window: 0,
  sinceBreak: 0,
  breakLeft: 0,
  drivingSinceRest: 0,
  windowSinceRest: 0,
  partner: 0,
  worked: 0,
  hasPast: 1,
  isAwake: 0,
};

function standing(from: Clocks, minutes: number, isWork: boolean): Clocks {
  const clocks = { ...from };
  if (isWork) clocks.isAwake = 1;
  clocks.worked += isWork ? minutes : 0;
  clocks.window += clocks.isAwake * minutes;
  clocks.windowSinceRest += clocks.isAwake * minutes;
  clocks.breakLeft = Math.max(0, clocks.breakLeft - minutes);
  if (clocks.breakLeft === 0) clocks.sinceBreak = 0;
  return clocks;
}

function driving(from: Clocks, minutes: number): Clocks {
  const clocks = standing(from, minutes, true);
  clocks.driving += minutes;
  clocks.drivingSinceRest += minutes;
  clocks.sinceBreak = from.sinceBreak + minutes;
  clocks.breakLeft = 30;
  return clocks;
}

function resting(from: Clocks, minutes: number): Clocks {
  const clocks = { ...RESTED };
  if (minutes < 34 * 60) [clocks.worked, clocks.hasPast] = [from.worked, from.hasPast];
  else clocks.hasPast = 0;
  if (minutes >= 600) return clocks;
  clocks.driving = from.drivingSinceRest;
  clocks.window = from.windowSinceRest;
  clocks.partner = 600 - minutes;
  return clocks;
}

/** Every input must be a multiple of `tick` minutes, and the trip must lie within the days of one cycle. */
export function finishTickByTick({ stops, driver = {} }: Trip, rules: FmcsaRules, tick = 30): number | undefined {
  const { drivingMinutes = 0, dutyMinutes = drivingMinutes, dayStartMinute = 0 } = driver;
  const { drivingSinceBreakMinutes = drivingMinutes, onDutyMinutesByDay = [dutyMinutes] } = driver;
  const start = driver.availableMinute ?? stops[0]!.earliestMinute ?? 0;
  const [cycleHours, cycleDays] = (rules.cycle ?? "70/8").split("/").map(Number) as [number, number];
  const dayOf = (minute: number): number => Math.floor((minute - dayStartMinute) / 1440);
  const rests = rules.sleeperSplit ? [120, 180, 420, 480, 600, 2040] : [600, 2040];

  // By minute, then by place: PLACES × stops served − minutes left to drive. Maps are read in order of insertion.
  const PLACES = 100_000;
  const states = new Map<number, Map<number, Clocks[]>>();
  const reach = (minute: number, served: number, left: number, clocks: Clocks): void => {
    if (minute + left > (stops[served]?.latestMinute ?? Infinity)) return;
    if (!states.has(minute)) states.set(minute, new Map());
    const [places, place] = [states.get(minute)!, served * PLACES - left];
    const known = places.get(place) ?? [];
    if (known.some((other) => isNoWorse(other, clocks))) return;
    // Put last, so that a place which gains a state within this minute is read again.
    places.delete(place);
    places.set(place, known.filter((other) => !isNoWorse(clocks, other)).concat(clocks));
  };
  reach(start, 0, 0, {
    ...RESTED,
    driving: drivingMinutes,
    window: dutyMinutes,
    sinceBreak: drivingSinceBreakMinutes,
    breakLeft: 30,
    drivingSinceRest: drivingMinutes,
    windowSinceRest: dutyMinutes,
    isAwake: dutyMinutes > 0 ? 1 : 0,
  });

  for (let minute = start; states.size > 0; states.delete(minute), minute += tick) {
    const daysCounted = Math.max(0, cycleDays - (dayOf(minute) - dayOf(start)));
    const past = onDutyMinutesByDay.slice(0, daysCounted).reduce((sum, minutes) => sum + minutes, 0);
    for (const [place, known] of states.get(minute) ?? []) {
      const served = Math.abs(Math.ceil(place / PLACES));
      const [left, stop] = [served * PLACES - place, stops[served]];
      if (!stop) return minute;
      for (const clocks of known) {
        if (left > 0) {
          const next = driving(clocks, tick);
          const isInCycle = next.worked + next.hasPast * past <= cycleHours * 60;
          if (isInCycle && next.driving <= 660 && next.window <= 840 && next.sinceBreak <= 480) {
            reach(minute + tick, served, left - tick, next);
          }
        } else if (minute >= (stop.earliestMinute ?? -Infinity)) {
          const { serviceMinutes = 0, driveMinutes = 0 } = stop;
          const leg = served + 1 < stops.length ? driveMinutes : 0;
          reach(minute + serviceMinutes, served + 1, leg, standing(clocks, serviceMinutes, true));
        }
        reach(minute + tick, served, left, standing(clocks, tick, false));
        for (const rest of rests) if (rest >= clocks.partner) reach(minute + rest, served, left, resting(clocks, rest));
      }
    }
  }
  return undefined;
}
