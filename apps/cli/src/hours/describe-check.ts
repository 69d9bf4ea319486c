import type { IllegalTrip, Rules, TripResult } from "@freightopt/hours-of-service";
import { counted, fixed } from "../shell/format.js";
import type { NamedTrip } from "./read-trips.js";
import { describeRule, describeRules } from "./rules.js";
import { lengthText, type TimeScale } from "./time-scale.js";

export interface CheckedTrip {
  readonly trip: NamedTrip;
  readonly result: TripResult;
}

export interface Check {
  readonly rules: Rules;
  readonly scale: TimeScale;
  readonly checked: readonly CheckedTrip[];
  /** The trips that a time limit or Ctrl-C left out. */
  readonly unchecked: readonly NamedTrip[];
}

const TRIPS_IN_SUMMARY = 15;

export function stopName({ stopIds }: NamedTrip, stop: number): string {
  return `stop ${stop + 1}${stopIds[stop] === undefined ? "" : ` (${stopIds[stop]})`}`;
}

function describeFailure(trip: NamedTrip, { stop, rule, lateMinutes }: IllegalTrip, { rules, scale }: Check): string {
  const closes = scale.text(trip.stops[stop]!.latestMinute!);
  return `${stopName(trip, stop)} closes at ${closes} and is missed by ${lengthText(lateMinutes)}, because of ${describeRule(rule, rules)}`;
}

export function describeTrip({ trip, result }: CheckedTrip, check: Check): string {
  if (!result.feasible) return `infeasible: ${describeFailure(trip, result, check)}`;
  const rests = result.timeline.filter(({ activity }) => activity === "rest" || activity === "sleeper").length;
  const [from, until] = [result.timeline[0]!.startMinute, result.finishMinute].map((minute) =>
    check.scale.text(minute),
  );
  const owed = result.owesSplitRest ? "; the driver's next rest must complete the sleeper split" : "";
  return `feasible: from ${from} to ${until} with ${counted(rests, "rest")}${owed}`;
}

export const failuresFirst = ({ checked }: Check): CheckedTrip[] =>
  checked.toSorted((a, b) => Number(a.result.feasible) - Number(b.result.feasible));

export const countFeasible = ({ checked }: Check): number => checked.filter(({ result }) => result.feasible).length;

export const headline = (check: Check): string =>
  `${fixed(countFeasible(check))} of ${counted(check.checked.length, "trip")} can be run under ${describeRules(check.rules)}.`;

export function describeCheck(check: Check): string[] {
  const shown = failuresFirst(check).slice(0, TRIPS_IN_SUMMARY);
  const more = check.checked.length - shown.length;
  return [
    headline(check),
    "",
    ...shown.map((checked) => `Trip ${checked.trip.id} is ${describeTrip(checked, check)}.`),
    ...(more > 0 ? [`And ${fixed(more)} more; --out or --json lists them all.`] : []),
    "",
    check.scale.note,
  ];
}
