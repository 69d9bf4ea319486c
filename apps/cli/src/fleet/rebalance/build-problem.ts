// From an operator's files to a problem, saying what is left out or assumed on the way.

import {
  type EstimatedTripDemand,
  estimateTripDemand,
  type PastTrip,
  type RebalancingProblem,
  type RebalancingTruck,
} from "@freightopt/fleet-adp";
import { InputError, showValue } from "@freightopt/foundation";
import { counted, fixed } from "../../shell/format.js";
import { columnName, locatingFaults } from "../../shell/locate.js";
import type { CommandContext } from "../../shell/run-command.js";
import type { RebalanceFlags } from "./flags.js";
import type { ListedStation } from "./listed-station.js";
import type { OperatorFiles } from "./read-operator.js";

export interface BuiltProblem {
  readonly problem: RebalancingProblem;
  readonly history: EstimatedTripDemand;
  /** By station id. */
  readonly names: ReadonlyMap<string, string>;
  locate(place: string): string;
}

const STATIONS_PER_TRUCK = 25;
/** As the crow flies, with the time for loading counted in. */
const TRUCK_MILES_PER_HOUR = 5;
const FLAG_OF: Readonly<Record<string, string>> = {
  holdOutFromHours: "--hold-out-from",
  scale: "--scale-demand",
  steps: "--steps",
};

const some = (ids: readonly string[]): string => `${ids.slice(0, 5).join(", ")}${ids.length > 5 ? " and more" : ""}`;

/** The trips by station id, if they name more stations by short name than by id. */
function withStationIds({ trips, stations }: OperatorFiles): readonly PastTrip[] {
  const idOf = new Map(stations.flatMap(({ id, shortName }) => (shortName ? [[shortName, id] as const] : [])));
  const used = new Set(trips.map(({ from }) => from));
  const countUsed = (names: Iterable<string>): number => [...names].filter((name) => used.has(name)).length;
  if (countUsed(idOf.keys()) <= countUsed(stations.map(({ id }) => id))) return trips;
  return trips.map(({ from = "", to = "", ...times }) => ({
    ...times,
    from: idOf.get(from) ?? from,
    to: idOf.get(to) ?? to,
  }));
}

/** A station without past trips is left out, or the trucks would strip it as if nobody wanted its bikes. */
function stationsToPlan(files: OperatorFiles, trips: readonly PastTrip[], { warn }: CommandContext): ListedStation[] {
  const used = new Set([
    ...trips.flatMap(({ from, to }) => [from, to]),
    ...(files.trucks?.rows ?? []).map((row) => row.station_id),
  ]);
  const open = files.stations.filter(({ isOpen }) => isOpen);
  const kept = open.filter(({ id }) => used.has(id));
  const note = (stations: readonly ListedStation[], what: string): void => {
    if (stations.length > 0)
      warn(
        `${files.stationsName}: ${what}: ${counted(stations.length, "station")} (${some(stations.map(({ id }) => id))})`,
      );
  };
  if (kept.length === 0) {
    const example = trips.find(({ from }) => from)?.from;
    throw new InputError(
      files.tripsName,
      `names no open station of ${files.stationsName} (its first is ${showValue(example)}); use the same ids in both`,
    );
  }
  note(
    files.stations.filter(({ isOpen }) => !isOpen),
    "left out as closed",
  );
  note(
    open.filter(({ id }) => !used.has(id)),
    "left out for having no past trips",
  );
  note(
    kept.filter(({ bikes }) => bikes === undefined),
    "taken as half full, for lack of a count of bikes",
  );
  return kept;
}

function trucksOf({ trucks }: OperatorFiles, stationCount: number, flags: RebalanceFlags): RebalancingTruck[] {
  const { truckCapacity, truckCount = Math.ceil(stationCount / STATIONS_PER_TRUCK) } = flags;
  if (!trucks)
    return Array.from({ length: truckCount }, (_, at) => ({ id: `Truck ${at + 1}`, capacity: truckCapacity }));
  return trucks.rows.map((row) => ({
    id: row.truck_id,
    station: row.station_id,
    capacity: row.capacity ?? truckCapacity,
    onBoard: row.on_board,
  }));
}

export async function buildProblem(
  files: OperatorFiles,
  flags: RebalanceFlags,
  context: CommandContext,
): Promise<BuiltProblem> {
  const { steps, stepMinutes } = flags;
  const trips = withStationIds(files);
  const stations = stationsToPlan(files, trips, context);
  const locate = (place: string): string => {
    const [, list, at, field = ""] = /^(\w+)\[(\d+)\]\.(\w+)$/.exec(place) ?? [];
    if (list === "stations") return stations[Number(at)]!.place(field);
    if (list === "underWay") return files.underWay!.place(Number(at), "end_station_id");
    if (list === "trucks" && files.trucks)
      return files.trucks.place(Number(at), { id: "truck_id", station: "station_id" }[field] ?? columnName(field));
    return FLAG_OF[place] ?? (place === "trips" || list === "demand" ? files.tripsName : place);
  };
  const history = await locatingFaults(locate, async () =>
    estimateTripDemand(trips, {
      stations: stations.map(({ id }) => id),
      startHour: flags.start / 60,
      steps,
      stepMinutes,
      days: flags.days,
      sinceHours: flags.since,
      holdOutFromHours: flags.holdOutFrom,
      skipDaysHours: flags.skipDay,
      longestTripMinutes: flags.longestTripMinutes,
      counts: flags.counts,
      scale: flags.scaleDemand,
    }),
  );
  const { unknownStationTrips, unknownStations, untimedTrips, longTrips } = history;
  const strangers = unknownStations.length > 0 ? ` (${some(unknownStations)})` : "";
  for (const [count, what] of [
    [unknownStationTrips, `left out for a station that is blank, closed or not listed${strangers}`],
    [untimedTrips, "left out for an end that is blank, or before the start"],
    [longTrips, `over ${fixed(flags.longestTripMinutes)} minutes, so their bikes are not counted on to come back`],
  ] as const)
    if (count > 0) context.warn(`${files.tripsName}: ${counted(count, "trip")} ${what}`);
  const problem: RebalancingProblem = {
    steps,
    stations: stations.map(({ id, latitude, longitude, capacity, bikes = Math.floor(capacity / 2) }) => ({
      id,
      latitude,
      longitude,
      capacity,
      bikes,
    })),
    trucks: trucksOf(files, stations.length, flags),
    demand: history.demand,
    underWay: files.underWay?.rows.map((row) => ({
      to: row.end_station_id,
      step: Math.floor(row.minutes_left / stepMinutes) + 1,
    })),
    reachMiles: flags.reachMiles ?? (TRUCK_MILES_PER_HOUR * stepMinutes) / 60,
    tripValue: flags.tripValue,
    moveCost: flags.moveCost,
    handlingCost: flags.handlingCost,
    mostBikesPerStop: flags.bikesPerStop,
  };
  return { problem, history, names: new Map(stations.map(({ id, name }) => [id, name])), locate };
}
