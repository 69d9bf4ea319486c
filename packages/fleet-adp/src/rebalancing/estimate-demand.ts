// Demand from an operator's past trips, binned by origin, destination, step and duration (the paper's §2.6).

import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { InputReader, shapeOf, sum } from "@freightopt/foundation/internal";
import type { RecordedTrip, TripDemand } from "./problem.js";

/** Times are in hours since 1970 on the local clock. A trip that lacks an end or a station is counted and left out. */
export interface PastTrip {
  readonly from?: string;
  readonly to?: string;
  readonly startHours: number;
  readonly endHours?: number;
}

/** A day is given by its local midnight, in hours since 1970. */
export interface TripDemandOptions {
  /** The ids of the stations to plan for. */
  readonly stations: readonly string[];
  /** The time of day at which step 1 begins, such as 7.5. */
  readonly startHour: number;
  readonly steps: number;
  readonly stepMinutes: number;
  /** Default "weekdays". */
  readonly days?: "weekdays" | "weekends" | "all";
  /** Earlier days are not used. */
  readonly sinceHours?: number;
  /** This day and later ones are not fitted on, and come back as `heldOut`. */
  readonly holdOutFromHours?: number;
  /** Days not to use, such as holidays. */
  readonly skipDaysHours?: readonly number[];
  /** A longer trip takes a bike that is not counted on to come back. Default 60. */
  readonly longestTripMinutes?: number;
  /** Default "poisson". "histogram" keeps the counts as they were seen, and needs a long history. */
  readonly counts?: "poisson" | "histogram";
  /** Multiplies Poisson means, since a history lacks the customers who found no bike. Default 1. */
  readonly scale?: number;
}

export interface EstimatedTripDemand {
  readonly demand: TripDemand[];
  readonly heldOut: RecordedTrip[][];
  readonly fittedDays: number;
  /** Those that start within the horizon on the fitted days. */
  readonly fittedTrips: number;
  /** Of the whole history: the trips with a station that is not listed, and those ids. */
  readonly unknownStationTrips: number;
  readonly unknownStations: string[];
  /** Of the whole history: the trips with no end, or one before their start. */
  readonly untimedTrips: number;
  /** Of the whole history: those over `longestTripMinutes`. */
  readonly longTrips: number;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

const DAY_SECONDS = 86_400;
const secondsOf = (hours: number): number => Math.round(hours * 3600);
/** Day 0, 1 January 1970, was a Thursday. */
const isWeekend = (day: number): boolean => [2, 3].includes(((day % 7) + 7) % 7);

function checkInput(trips: readonly PastTrip[], options: TripDemandOptions): void {
  const check = new InputCheck();
  const { stations, steps, stepMinutes, counts = "poisson", scale = 1, skipDaysHours = [] } = options ?? {};
  for (const [name, list] of Object.entries({ trips, stations, skipDaysHours }))
    if (!Array.isArray(list)) check.fail(name, `got ${showValue(list)}, expected a list`);
  check.finish();
  check.number("startHour", options.startHour, { min: 0, max: 24 });
  if (check.number("stepMinutes", stepMinutes, { min: 1, max: 1440 }))
    check.number("steps", steps, {
      whole: true,
      min: 1,
      max: Math.floor(1440 / stepMinutes),
      hint: "plan at most a day",
    });
  check.oneOf("days", options.days ?? "weekdays", ["weekdays", "weekends", "all"]);
  check.oneOf("counts", counts, ["poisson", "histogram"]);
  if (check.number("scale", scale, { above: 0, max: 100 }) && counts === "histogram" && scale !== 1)
    check.fail("scale", `got ${scale}, but a histogram cannot be scaled; use Poisson counts`);
  check.number("longestTripMinutes", options.longestTripMinutes, { above: 0, optional: true });
  for (const field of ["sinceHours", "holdOutFromHours"] as const)
    check.number(field, options[field], { optional: true });
  for (const [at, hours] of skipDaysHours.entries()) check.number(`skipDaysHours[${at}]`, hours);
  for (const [at, trip] of trips.entries()) {
    check.within("trips", at).number("startHours", trip?.startHours);
    check.number("endHours", trip?.endHours, { optional: true });
  }
  check.finish();
}

/** An empty list for each day to use: one that has some trip, and whose horizon is not wholly outside the history. */
function daysToUse(trips: readonly PastTrip[], options: TripDemandOptions): Map<number, RecordedTrip[]> {
  const { startHour, steps, stepMinutes, days = "weekdays", sinceHours = -Infinity, skipDaysHours = [] } = options;
  const seen = new Set<number>();
  let [first, last] = [Infinity, -Infinity];
  for (const { startHours } of trips) {
    seen.add(Math.floor(startHours / 24));
    [first, last] = [Math.min(first, startHours), Math.max(last, startHours)];
  }
  for (const hours of skipDaysHours) seen.delete(Math.floor(hours / 24));
  const isUsed = (day: number): boolean =>
    (days === "all" || isWeekend(day) === (days === "weekends")) &&
    24 * day >= sinceHours &&
    24 * day + startHour <= last &&
    24 * day + startHour + (steps * stepMinutes) / 60 > first;
  const used = [...seen].filter(isUsed).sort((a, b) => a - b);
  return new Map(used.map((day) => [day, []]));
}

function binned(days: readonly RecordedTrip[][], longestSteps: number, options: TripDemandOptions): TripDemand[] {
  const bins = new Map<string, { kind: Omit<TripDemand, "trips">; byDay: Map<number, number> }>();
  for (const [day, trips] of days.entries()) {
    for (const { from, to, start, end } of trips) {
      const step = Math.floor(start) + 1;
      const isBack = end < options.steps && end - start <= longestSteps + 1e-9;
      const kind = isBack ? { from, to, step, durationSteps: Math.floor(end) + 1 - step } : { from, step };
      const key = JSON.stringify(kind);
      const { byDay } = bins.get(key) ?? bins.set(key, { kind, byDay: new Map() }).get(key)!;
      byDay.set(day, (byDay.get(day) ?? 0) + 1);
    }
  }
  // Sorted, so that the order of the history's rows does not change the draws.
  return [...bins.keys()].sort().map((key) => {
    const { kind, byDay } = bins.get(key)!;
    const counts = [...byDay.values()];
    if (options.counts !== "histogram") return { ...kind, trips: ((options.scale ?? 1) * sum(counts)) / days.length };
    const daysWith = (count: number): number =>
      count === 0 ? days.length - counts.length : counts.filter((own) => own === count).length;
    return {
      ...kind,
      trips: Array.from({ length: Math.max(...counts) + 1 }, (_, count) => daysWith(count) / days.length),
    };
  });
}

function whyNoTrips(
  trips: readonly PastTrip[],
  { days = "weekdays" }: TripDemandOptions,
  usedDays: number,
  fittedDays: number,
  unknown: number,
): InputError {
  if (unknown === trips.length)
    return new InputError("trips", "none runs between listed stations; check the station ids");
  const starts = Float64Array.from(trips, ({ startHours }) => startHours).sort();
  const [first, last] = [starts[0]!, starts.at(-1)!].map((hours) => new Date(hours * 3_600_000).toJSON()?.slice(0, 10));
  const span = `the trips run from ${first} to ${last}`;
  if (usedDays === 0)
    return new InputError(
      "trips",
      `no day is left to fit on (days: ${days}); ${span}, so check the kind of days and the dates`,
    );
  if (fittedDays === 0)
    return new InputError("holdOutFromHours", `leaves no day to fit on; ${span}, so name a later day`);
  return new InputError(
    "trips",
    `none starts within the horizon on the ${fittedDays} days to fit on; check the time of day`,
  );
}

const TRIP = shapeOf<PastTrip>({ from: true, to: true, startHours: true, endHours: true });
const OPTIONS = shapeOf<TripDemandOptions>({
  stations: true,
  startHour: true,
  steps: true,
  stepMinutes: true,
  days: true,
  sinceHours: true,
  holdOutFromHours: true,
  skipDaysHours: true,
  longestTripMinutes: true,
  counts: true,
  scale: true,
});

/** The demand for `rebalanceStations`, and the later days to test its plan on. */
export function estimateTripDemand(trips: readonly PastTrip[], options: TripDemandOptions): EstimatedTripDemand {
  const input = new InputReader();
  trips = input.read("trips", trips, TRIP);
  options = input.options(options, OPTIONS);
  checkInput(trips, options);
  const { steps, stepMinutes, holdOutFromHours = Infinity, longestTripMinutes = 60 } = options;
  const [known, unknown] = [new Set(options.stations), new Set<string>()];
  const tripsByDay = daysToUse(trips, options);
  const tally = { unknownStationTrips: 0, untimedTrips: 0, longTrips: 0 };
  for (const { from = "", to = "", startHours, endHours = -Infinity } of trips) {
    const seconds = secondsOf(endHours) - secondsOf(startHours);
    const strangers = [from, to].filter((id) => !known.has(id));
    for (const id of strangers) if (id !== "") unknown.add(id);
    if (strangers.length > 0) tally.unknownStationTrips++;
    if (seconds < 0) tally.untimedTrips++;
    if (seconds > 60 * longestTripMinutes) tally.longTrips++;
    if (strangers.length > 0 || seconds < 0) continue;
    const sinceStart = secondsOf(startHours) - secondsOf(options.startHour);
    const day = Math.floor(sinceStart / DAY_SECONDS);
    const [start, end] = [0, seconds].map((later) => (sinceStart - day * DAY_SECONDS + later) / (60 * stepMinutes));
    if (start! < steps) tripsByDay.get(day)?.push({ from, to, start: start!, end: end! });
  }
  const daysWhere = (isHeldOut: boolean): RecordedTrip[][] =>
    [...tripsByDay].filter(([day]) => 24 * day >= holdOutFromHours === isHeldOut).map(([, own]) => own);
  const [fitted, heldOut] = [daysWhere(false), daysWhere(true)];
  const fittedTrips = fitted.reduce((total, own) => total + own.length, 0);
  if (fittedTrips === 0) throw whyNoTrips(trips, options, tripsByDay.size, fitted.length, tally.unknownStationTrips);
  if (holdOutFromHours !== Infinity && heldOut.length < 2)
    throw new InputError(
      "holdOutFromHours",
      `leaves ${heldOut.length} of the days to test on, and 2 are needed; name an earlier day`,
    );
  const demand = binned(fitted, longestTripMinutes / stepMinutes, options);
  return {
    demand,
    heldOut,
    fittedDays: fitted.length,
    fittedTrips,
    ...tally,
    unknownStations: [...unknown].sort(),
    warnings: input.warnings,
  };
}
