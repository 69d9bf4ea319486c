import { InputError, showValue } from "@freightopt/foundation";
import type { Rules, Stop, Trip } from "@freightopt/hours-of-service";
import { column, type RowOf, type Table, type TableSource } from "@freightopt/tables";
import { Clock } from "../desk/clock.js";
import { flagName } from "../shell/locate.js";
import type { TableReader } from "../shell/table-reader.js";
import type { HoursFlags } from "./command.js";
import { type DriverCells, type DriverColumn, driverColumns, readDriver } from "./read-driver.js";
import { TimeScale, toMinutes } from "./time-scale.js";

const optional = true;

export const stopColumns = {
  trip_id: column.id({ optional, aliases: ["trip", "trip number", "route id", "route", "tour id", "tour"] }),
  sequence: column.number({ optional, aliases: ["seq", "stop number", "stop sequence"] }),
  stop_id: column.id({ optional, aliases: ["stop", "stop name", "location", "load id"] }),
  earliest: column.time({ optional, aliases: ["earliest pickup", "pickup earliest", "window start", "opens"] }),
  latest: column.time({ optional, aliases: ["latest pickup", "pickup latest", "window end", "closes"] }),
  drive_hours: column.duration({ optional, max: 240, aliases: ["drive", "drive time", "driving hours"] }),
  service_hours: column.duration({ optional, max: 240, aliases: ["service", "service time"] }),
  ...driverColumns,
};

type StopTable = Table<RowOf<typeof stopColumns>>;

export interface NamedTrip extends Trip {
  readonly id: string;
  readonly stopIds: readonly (string | undefined)[];
  /** Where a stop's cell is in the user's file. */
  place(stop: number, column?: string): string;
}

/** Each trip's rows, in the order of its stops. */
function groupRows(table: StopTable, reader: TableReader): Map<string, number[]> {
  const trips = new Map<string, number[]>();
  for (const [at, row] of table.rows.entries()) {
    for (const name of ["trip_id", "sequence"] as const) {
      if (table.has(name) && row[name] === undefined) reader.fail(table.place(at, name), "is blank; fill in every row");
    }
    const id = row.trip_id ?? "1";
    if (!trips.has(id)) trips.set(id, []);
    trips.get(id)!.push(at);
  }
  reader.finish();
  const sequence = (at: number): number => table.rows[at]!.sequence ?? at;
  for (const rows of trips.values()) {
    rows.sort((a, b) => sequence(a) - sequence(b));
    const repeat = rows.find((at, stop) => stop > 0 && sequence(at) === sequence(rows[stop - 1]!));
    if (repeat !== undefined) {
      reader.fail(table.place(repeat, "sequence"), `${sequence(repeat)} is used twice in one trip; number stops apart`);
    }
  }
  return trips;
}

/** The driver's cells may stand on any of a trip's rows, and must agree where they are repeated. */
function driverCells(table: StopTable, rows: readonly number[], reader: TableReader) {
  const cells: DriverCells = {};
  const rowOf: Partial<Record<DriverColumn, number>> = {};
  for (const name of (Object.keys(driverColumns) as DriverColumn[]).filter((name) => table.has(name))) {
    const [first, ...others] = rows.filter((at) => table.rows[at]![name] !== undefined);
    if (first === undefined) continue;
    const value = table.rows[first]![name];
    Object.assign(cells, { [name]: value });
    rowOf[name] = first;
    const clash = others.find((at) => JSON.stringify(table.rows[at]![name]) !== JSON.stringify(value));
    if (clash !== undefined) {
      reader.fail(table.place(clash, name), `differs from ${table.place(first)}; give it once, as the trip starts`);
    }
  }
  return { cells, rowOf };
}

function readStops(table: StopTable, rows: readonly number[], reader: TableReader): Stop[] {
  return rows.map((at, stop) => {
    const { earliest, latest, drive_hours, service_hours } = table.rows[at]!;
    if (drive_hours === undefined && stop < rows.length - 1) {
      reader.fail(table.place(at, "drive_hours"), "is blank; give the hours to the next stop, or 0");
    }
    return {
      earliestMinute: toMinutes(earliest?.hours),
      latestMinute: toMinutes(latest?.hours),
      driveMinutes: toMinutes(drive_hours),
      serviceMinutes: toMinutes(service_hours),
    };
  });
}

/** Tables that can be read, but perhaps not as they were meant. */
function warnOfSlips(name: string, table: StopTable, trips: readonly number[][], reader: TableReader): void {
  for (const end of ["earliest", "latest"] as const) {
    if (!table.has(end)) reader.warn(`${name} has no ${end} column, so that end of every window is open`);
  }
  const overrun = trips.map((rows) => rows.at(-1)!).find((at) => table.rows[at]!.drive_hours);
  if (overrun !== undefined) {
    const advice = "driving after a trip's last stop is not checked; add a row for where it ends, with 0 to drive";
    reader.warn(`${table.place(overrun, "drive_hours")}: ${advice}`);
  }
  const isBackInTime = (at: number, stop: number, rows: readonly number[]): boolean => {
    const [closes, opened] = [table.rows[at]!.latest, table.rows[rows[stop - 1] ?? at]!.earliest];
    return stop > 0 && closes?.kind === "clock" && closes.hours < (opened?.hours ?? 0);
  };
  const [backward] = trips.flatMap((rows) => rows.filter(isBackInTime));
  if (backward !== undefined) {
    const advice = "closes before the last stop opens; for the next day give dates, or write 06:00 as 30:00";
    reader.warn(`${table.place(backward, "latest")}: ${advice}`);
  }
}

export async function readTrips(
  source: TableSource,
  flags: HoursFlags,
  rules: Rules,
  reader: TableReader,
): Promise<{ trips: NamedTrip[]; scale: TimeScale }> {
  const table = (await reader.read(source, stopColumns))!;
  reader.finish();
  if (!table.has("drive_hours")) {
    throw new InputError(source.name, "has no drive_hours column; name yours with --column drive_hours=HEADER");
  }
  if (table.rows.length === 0) throw new InputError(source.name, "has no stops; add a row for each");
  const clock = new Clock();
  let isDated = false;
  for (const [at, row] of table.rows.entries()) {
    for (const name of ["earliest", "latest", "available_from"] as const) {
      clock.hours(row[name], () => table.place(at, name));
      isDated ||= row[name]?.kind === "instant";
    }
  }
  clock.check(reader);
  const scale = new TimeScale(isDated, flags.timeZone);

  const groups = groupRows(table, reader);
  const faultyFlags = new Set<string>();
  const trips = [...groups].map(([id, rows]): NamedTrip => {
    const place = (stop: number, name?: string): string => table.place(rows[stop]!, name);
    const stops = readStops(table, rows, reader);
    const { cells, rowOf } = driverCells(table, rows, reader);
    const driver = readDriver(cells, flags, rules, (name, message) => {
      if (rowOf[name] !== undefined) reader.fail(table.place(rowOf[name], name), message);
      else if (!faultyFlags.has(name)) reader.fail(flagName(name), message);
      if (rowOf[name] === undefined) faultyFlags.add(name);
    });
    const start = driver.availableMinute ?? stops[0]!.earliestMinute;
    if (start === undefined && isDated) {
      reader.fail(place(0), `trip ${showValue(id)} has no start; give its first stop an earliest or available_from`);
    }
    const dayStartMinute = toMinutes(flags.dayStart ?? 0)! - scale.offsetAt(start ?? 0);
    return {
      id,
      stops,
      driver: { ...driver, dayStartMinute },
      stopIds: rows.map((at) => table.rows[at]!.stop_id),
      place,
    };
  });
  reader.finish();
  warnOfSlips(source.name, table, [...groups.values()], reader);
  return { trips, scale };
}
