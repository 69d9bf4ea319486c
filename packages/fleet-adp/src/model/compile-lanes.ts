import { type InputCheck, showValue } from "@freightopt/foundation";
import type { Names } from "@freightopt/foundation/internal";
import type { Lanes } from "./network.js";
import type { Lane, TravelTime } from "./problem.js";

export const MOST_PERIODS = 10_000;
export const MONEY = { min: -1e15, max: 1e15 };
export const COST = { min: 0, max: MONEY.max, optional: true };
const TRIP = { whole: true, min: 1, max: MOST_PERIODS, hint: "round a shorter trip up to 1 period" };

/** Those with a chance, shortest first. */
function travelTimesOf(check: InputCheck, { travelPeriods }: Lane): TravelTime[] {
  if (!Array.isArray(travelPeriods)) {
    check.number("travelPeriods", travelPeriods, TRIP);
    return [{ periods: travelPeriods as number, probability: 1 }];
  }
  const chanceOf = new Map<number, number>();
  let total = 0;
  for (const [at, time] of (travelPeriods as readonly TravelTime[]).entries()) {
    check.number(`travelPeriods[${at}].periods`, time?.periods, TRIP);
    check.number(`travelPeriods[${at}].probability`, time?.probability, { min: 0, max: 1 });
    total += time?.probability;
    if (time?.probability > 0) chanceOf.set(time.periods, (chanceOf.get(time.periods) ?? 0) + time.probability);
  }
  if (Math.abs(total - 1) > 1e-3) check.fail("travelPeriods", `the probabilities sum to ${total}; make them sum to 1`);
  return [...chanceOf]
    .map(([periods, chance]) => ({ periods, probability: chance / total }))
    .sort((a, b) => a.periods - b.periods);
}

export interface CompiledLanes {
  readonly lanes: Lanes;
  /** In the order of `lanes`. */
  readonly stated: readonly Lane[];
  between(origin: number, destination: number): number | undefined;
}

/** Adds the lanes' ends to `locations`, and throws if any lane is at fault. */
export function compileLanes(check: InputCheck, stated: readonly Lane[], locations: Names): CompiledLanes {
  const seen = new Set<string>();
  const checked = stated.map((lane, at) => {
    check.within("lanes", at);
    const origin = locations.add(check, "origin", lane.origin)!;
    const destination = locations.add(check, "destination", lane.destination)!;
    check.number("miles", lane.miles, { min: 0, max: 1e15, optional: true });
    check.number("emptyCost", lane.emptyCost, COST);
    if (seen.size === seen.add(`${origin} ${destination}`).size && origin !== undefined)
      check.fail(
        "destination",
        `the lane from ${showValue(lane.origin)} to ${showValue(lane.destination)} comes twice; keep one`,
      );
    return { lane, origin, destination, times: travelTimesOf(check, lane) };
  });
  check.finish();
  checked.sort((a, b) => a.origin - b.origin || a.destination - b.destination);
  const size = locations.list.length;
  const first = new Int32Array(size + 1);
  for (const { origin } of checked) first[origin + 1]!++;
  for (let location = 0; location < size; location++) first[location + 1]! += first[location]!;
  const numberOf = new Map(checked.map(({ origin, destination }, lane) => [origin * size + destination, lane]));
  const lanes: Lanes = {
    count: checked.length,
    first,
    origin: Int32Array.from(checked, ({ origin }) => origin),
    destination: Int32Array.from(checked, ({ destination }) => destination),
    miles: Float64Array.from(checked, ({ lane }) => lane.miles ?? 0),
    periods: Int32Array.from(checked, ({ times }) =>
      Math.round(times.reduce((mean, time) => mean + time.periods * time.probability, 0)),
    ),
    travelTimes: checked.map(({ times }) => (times.length > 1 ? times : undefined)),
  };
  return {
    lanes,
    stated: checked.map(({ lane }) => lane),
    between: (origin, destination) => numberOf.get(origin * size + destination),
  };
}
