// The customers of one run of the horizon: drawn, averaged or recorded.

import { drawCount, InputCheck, type RandomStream, showValue } from "@freightopt/foundation";
import type { RecordedTrip } from "./problem.js";
import { type System, stationFinder } from "./system.js";

/** Times are in steps since the horizon began, and `end` is after `start`. */
interface Customer {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly end: number;
  readonly value: number;
}

export type Day = readonly Customer[];

/** The least that a trip lasts, in steps, so that its end comes after its start. */
const MOMENT = 1e-7;

export function drawDay({ demand, tripValue }: System, random: RandomStream): Day {
  const customers: Customer[] = [];
  for (const { from, to, step, endStep, chances } of demand) {
    for (let left = drawCount(chances, random); left > 0; left--) {
      const start = random.between(step, step + 1 - 3 * MOMENT);
      const end = random.between(Math.max(start + MOMENT, endStep), endStep + 1 - MOMENT);
      customers.push({ from, to, start, end, value: random.between(...tripValue) });
    }
  }
  return customers;
}

/** Every mean rounded to whole trips, which erases the kinds that are seen on fewer than half the days. */
export const meanDay = ({ demand, meanValue: value }: System): Day =>
  demand.flatMap(({ from, to, step, endStep, mean }) =>
    Array.from({ length: Math.round(mean) }, () => ({ from, to, start: step, end: endStep + MOMENT, value })),
  );

/** Each trip has the mean value. */
export function recordedDays(system: System, days: readonly (readonly RecordedTrip[])[]): Day[] {
  const check = new InputCheck();
  if (!Array.isArray(days) || days.length < 2 || !days.every(Array.isArray))
    check.fail("replay", `got ${showValue(days)}, expected 2 or more days, each a list of trips`);
  check.finish();
  const find = stationFinder(check, system.stationOf);
  const compiled = days.map((trips, day) =>
    trips.map(({ from, to, start, end }, at) => {
      if (check.within(`replay[${day}]`, at).number("start", start, { min: 0, max: system.steps - MOMENT }))
        check.number("end", end, { min: start });
      const ends = { from: find("from", from), to: find("to", to) };
      return { ...ends, start, end: Math.max(end, start + MOMENT), value: system.meanValue };
    }),
  );
  check.finish();
  return compiled;
}
