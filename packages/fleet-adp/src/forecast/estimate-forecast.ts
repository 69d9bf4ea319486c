import { InputCheck, InputError } from "@freightopt/foundation";
import { InputReader, shapeOf, sum } from "@freightopt/foundation/internal";
import { COST } from "../model/compile-lanes.js";
import type { Forecast, Lane, Load, Vehicles } from "../model/problem.js";
import { type Geography, geographyOf } from "./implied-lanes.js";
import { checkPastLoads, HOURS, type PastLoad } from "./past-loads.js";
import { recentLevels } from "./recency.js";
import { credibleProfits, profitBands, smoothWeeks } from "./shrinkage.js";

const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"] as const;
/** Of 1 January 1970. */
const FIRST_WEEKDAY = WEEKDAYS.indexOf("thursday");

export interface ForecastOptions {
  /** Of the horizon. Default: a week's. */
  readonly periods?: number;
  /** 1, 2, 3, 4, 6, 8, 12 or 24, the default. */
  readonly periodHours?: number;
  /** Period 1 starts at its midnight. Default Monday. */
  readonly firstDay?: (typeof WEEKDAYS)[number];
  /** Taken off each load's revenue. Default 0. */
  readonly loadedCostPerMile?: number;
  /** Trips are rounded up to whole periods at this pace. Default 500. */
  readonly milesPerDay?: number;
  /** Longer lanes are for loads only. Default: no limit. */
  readonly longestEmptyMiles?: number;
  /** How many periods before its pickup a load becomes known. Default 0. */
  readonly noticePeriods?: number;
  /** So many are placed where the loads start, in proportion. Default 0. */
  readonly vehicles?: number;
  /** Loads from the day of this time on shape nothing, and come back as `heldOut`. Counted like `pickupHours`. */
  readonly holdOutFromHours?: number;
}

export interface EstimatedForecast {
  /** It lacks only `vehicleTypes`, for the cost of empty miles. */
  readonly problem: {
    readonly periods: number;
    readonly lanes: readonly (Lane & { readonly travelPeriods: number })[];
    readonly fleet: readonly Vehicles[];
    readonly forecast: readonly Forecast[];
  };
  readonly learnedFrom: {
    readonly loads: number;
    readonly days: number;
    readonly places: number;
    readonly lanes: number;
  };
  /** The age at which a load counts half toward its lane's rate. Null if all count alike. */
  readonly halfLifeWeeks: number | null;
  /** Whole horizons that do not overlap. Their `loads` are the `histories` of `comparePolicies`. */
  readonly heldOut: readonly { readonly startHours: number; readonly loads: readonly Load[] }[];
  /** Loads of those horizons that were left out, since no lane joins their ends. */
  readonly heldOutOffLanes: number;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

/** The options with their defaults, once they are checked. */
type Settings = Required<ForecastOptions>;

function settingsOf(options: ForecastOptions): Settings {
  const { periodHours = 24, periods = 168 / periodHours, firstDay = "monday", loadedCostPerMile = 0 } = options;
  const { milesPerDay = 500, noticePeriods = 0, vehicles = 0 } = options;
  const check = new InputCheck();
  if (check.number("periodHours", periodHours, { whole: true, min: 1, max: 24 }) && 24 % periodHours !== 0)
    check.fail("periodHours", `got ${periodHours}, expected a number that divides 24, such as 6, 12 or 24`);
  check.finish();
  check.number("periods", periods, { whole: true, min: 1, max: 1000 });
  check.oneOf("firstDay", firstDay, WEEKDAYS);
  check.number("loadedCostPerMile", loadedCostPerMile, COST);
  check.number("milesPerDay", milesPerDay, { min: 1 });
  check.number("longestEmptyMiles", options.longestEmptyMiles, { min: 0, optional: true });
  check.number("noticePeriods", noticePeriods, { whole: true, min: 0, max: 1000 });
  check.number("vehicles", vehicles, { whole: true, min: 0, max: 1e6 });
  check.number("holdOutFromHours", options.holdOutFromHours, { ...HOURS, optional: true });
  check.finish();
  const { longestEmptyMiles = Infinity, holdOutFromHours = Infinity } = options;
  const limits = { longestEmptyMiles, holdOutFromHours: 24 * Math.floor(holdOutFromHours / 24) };
  return { periods, periodHours, firstDay, loadedCostPerMile, milesPerDay, noticePeriods, vehicles, ...limits };
}

/** Hours since the latest start of a period 1. */
function hoursIntoWeek(hours: number, { firstDay }: Settings): number {
  return (((hours + 24 * (FIRST_WEEKDAY - WEEKDAYS.indexOf(firstDay))) % 168) + 168) % 168;
}

/** The midnights before the first load and after the last. */
function spanOf(loads: readonly PastLoad[]): [start: number, end: number] {
  const days = loads.map(({ pickupHours }) => Math.floor(pickupHours / 24));
  return [
    24 * days.reduce((a, b) => Math.min(a, b), Infinity),
    24 * days.reduce((a, b) => Math.max(a, b), -Infinity) + 24,
  ];
}

const endsOf = ({ places }: Geography, pair: number): Pick<Lane, "origin" | "destination"> => ({
  origin: places[Math.floor(pair / places.length)]!,
  destination: places[pair % places.length]!,
});

/** Less than 1 is more likely a large unit of money than small change, and keeps its digits. */
const toCents = (amount: number): number =>
  Math.abs(amount) < 1 ? Number(amount.toPrecision(6)) : Math.round(amount * 100) / 100;

const profitOf = (load: PastLoad, geography: Geography, { loadedCostPerMile }: Settings): number =>
  load.profit ?? load.revenue! - loadedCostPerMile * (load.miles ?? geography.miles[geography.pairOf(load)!]!);

function lanesOf(geography: Geography, settings: Settings): EstimatedForecast["problem"]["lanes"] {
  const milesPerPeriod = (settings.milesPerDay * settings.periodHours) / 24;
  return [...geography.miles].flatMap((miles, pair) => {
    const travelPeriods = Math.max(1, Math.ceil(miles / milesPerPeriod));
    const allowsEmpty = miles <= settings.longestEmptyMiles;
    return miles === Infinity ? [] : [{ ...endsOf(geography, pair), miles, travelPeriods, allowsEmpty }];
  });
}

function forecastOf(
  loads: readonly PastLoad[],
  [start, end]: [number, number],
  geography: Geography,
  settings: Settings,
): { forecast: Forecast[]; halfLifeWeeks: number } {
  const { periods, periodHours, noticePeriods } = settings;
  const inWeek = (hours: number): number => Math.floor(hoursIntoWeek(hours, settings) / periodHours);
  const tally = (times: readonly number[]): number[] => {
    const counts = new Array<number>(168 / periodHours).fill(0);
    for (const hours of times) counts[inWeek(hours)]!++;
    return counts;
  };
  const timesSeen = tally(Array.from({ length: (end - start) / periodHours }, (_, at) => start + at * periodHours));
  const byPair = new Map<number, { pair: number; miles: number; times: number[]; profits: number[] }>();
  for (const load of loads) {
    const pair = geography.pairOf(load)!;
    if (!byPair.has(pair)) byPair.set(pair, { pair, miles: geography.miles[pair]!, times: [], profits: [] });
    byPair.get(pair)!.times.push(load.pickupHours);
    byPair.get(pair)!.profits.push(profitOf(load, geography, settings));
  }
  const lanes = [...byPair.values()].sort((a, b) => a.pair - b.pair);
  const [weeks, means] = [smoothWeeks(lanes.map(({ times }) => tally(times))), credibleProfits(lanes)];
  const ages = lanes.map(({ times }) => times.map((hours) => end / 24 - 1 - Math.floor(hours / 24)));
  const { halfLifeWeeks, levels } = recentLevels(ages, (end - start) / 24);
  const forecast = lanes.flatMap(({ pair, profits }, lane) => {
    const rates = weeks[lane]!.map((count, at) => (levels[lane]! * count) / timesSeen[at]!);
    return profitBands(profits).flatMap(({ share, offset }) =>
      Array.from({ length: periods }, (_, at) => ({
        ...endsOf(geography, pair),
        period: at + 1,
        meanCount: Math.round(1e6 * share * rates[at % rates.length]!) / 1e6,
        profit: toCents(means[lane]! + offset),
        noticePeriods,
      })),
    );
  });
  return { forecast: forecast.filter(({ meanCount }) => meanCount > 0), halfLifeWeeks };
}

/** By largest remainders. */
function placeVehicles(loads: readonly PastLoad[], { places, pairOf }: Geography, vehicles: number): Vehicles[] {
  const starts = places.map(() => 0);
  for (const load of loads) starts[Math.floor(pairOf(load)! / places.length)]!++;
  const quotas = starts.map((count) => (count * vehicles) / loads.length);
  const counts = quotas.map(Math.floor);
  const spare = vehicles - sum(counts);
  for (const place of [...quotas.keys()].sort((a, b) => (quotas[b]! % 1) - (quotas[a]! % 1)).slice(0, spare))
    counts[place]!++;
  return places.flatMap((location, at) => (counts[at] ? [{ location, count: counts[at] }] : []));
}

function holdOut(
  later: readonly PastLoad[],
  geography: Geography,
  settings: Settings,
): Pick<EstimatedForecast, "heldOut" | "heldOutOffLanes"> {
  const { periods, periodHours, noticePeriods, holdOutFromHours: from } = settings;
  if (from === Infinity) return { heldOut: [], heldOutOffLanes: 0 };
  const [first, length] = [from + ((168 - hoursIntoWeek(from, settings)) % 168), periods * periodHours];
  const step = 168 * Math.ceil(length / 168);
  const count = Math.floor((spanOf(later)[1] - first - length) / step) + 1;
  if (count < 1)
    throw new InputError(
      "holdOutFromHours",
      "leaves no whole horizon to replay before the last load; give an earlier day",
    );
  const heldOut = Array.from({ length: count }, (_, at) => ({ startHours: first + at * step, loads: [] as Load[] }));
  let heldOutOffLanes = 0;
  for (const load of later) {
    const horizon = heldOut[Math.floor((load.pickupHours - first) / step)];
    const period = horizon ? Math.floor((load.pickupHours - horizon.startHours) / periodHours) + 1 : Infinity;
    if (!horizon || period > periods) continue;
    const pair = geography.pairOf(load);
    if (pair === undefined || geography.miles[pair] === Infinity) heldOutOffLanes++;
    else {
      const [id, profit] = [`past ${horizon.loads.length + 1}`, toCents(profitOf(load, geography, settings))];
      horizon.loads.push({
        id,
        ...endsOf(geography, pair),
        period,
        profit,
        knownFrom: Math.max(1, period - noticePeriods),
      });
    }
  }
  return { heldOut, heldOutOffLanes };
}

const PAST_LOAD = shapeOf<PastLoad>({
  origin: true,
  destination: true,
  pickupHours: true,
  revenue: true,
  profit: true,
  miles: true,
  originPoint: true,
  destinationPoint: true,
});
const OPTIONS = shapeOf<ForecastOptions>({
  periods: true,
  periodHours: true,
  firstDay: true,
  loadedCostPerMile: true,
  milesPerDay: true,
  longestEmptyMiles: true,
  noticePeriods: true,
  vehicles: true,
  holdOutFromHours: true,
});

/**
 * Turns past loads into a problem to train on: a lane between every two places, and Poisson rates and profits by lane
 * and period of the week. Rates follow recent weeks as far as that would have helped before; it projects no trend or season.
 */
export function estimateForecast(history: readonly PastLoad[], options: ForecastOptions = {}): EstimatedForecast {
  const input = new InputReader();
  history = input.read("history", history, PAST_LOAD);
  options = input.options(options, OPTIONS);
  const settings = settingsOf(options);
  checkPastLoads(history);
  const { holdOutFromHours } = settings;
  const earlier = history.filter(({ pickupHours }) => pickupHours < holdOutFromHours);
  const later = history.filter(({ pickupHours }) => pickupHours >= holdOutFromHours);
  const [start, lastMidnight] = spanOf(earlier);
  const end = later.length > 0 ? holdOutFromHours : lastMidnight;
  const days = Math.max(0, (end - start) / 24);
  if (days < 7) {
    const place = later.length > 0 ? "holdOutFromHours" : "history";
    throw new InputError(place, `gives ${days} of the 7 days that are needed to learn a weekly pattern`);
  }
  const geography = geographyOf(earlier);
  const { forecast, halfLifeWeeks } = forecastOf(earlier, [start, end], geography, settings);
  return {
    problem: {
      periods: settings.periods,
      lanes: lanesOf(geography, settings),
      fleet: placeVehicles(earlier, geography, settings.vehicles),
      forecast,
    },
    learnedFrom: {
      loads: earlier.length,
      days,
      places: geography.places.length,
      lanes: new Set(earlier.map(geography.pairOf)).size,
    },
    halfLifeWeeks: halfLifeWeeks === Infinity ? null : halfLifeWeeks,
    ...holdOut(later, geography, settings),
    warnings: input.warnings,
  };
}
