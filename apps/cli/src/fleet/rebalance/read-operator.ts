// An operator's files, as they are: trips, stations, and perhaps trucks and trips under way.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { PastTrip } from "@freightopt/fleet-adp";
import { InputError, nameKey, showValue } from "@freightopt/foundation";
import {
  column,
  findTables,
  findZone,
  type RowOf,
  scanTable,
  type Table,
  type TableSource,
  type Time,
  tableFile,
} from "@freightopt/tables";
import type { CommandContext } from "../../shell/run-command.js";
import { TableReader } from "../../shell/table-reader.js";
import { START_HEADERS, STATIONS, TRIPS, TRUCKS, UNDER_WAY } from "./columns.js";
import type { RebalanceFlags } from "./flags.js";
import type { ListedStation } from "./listed-station.js";
import { readGbfs } from "./read-gbfs.js";

export interface OperatorFiles {
  readonly tripsName: string;
  readonly stationsName: string;
  readonly trips: PastTrip[];
  readonly stations: ListedStation[];
  readonly trucks?: Table<RowOf<typeof TRUCKS>>;
  readonly underWay?: Table<RowOf<typeof UNDER_WAY>>;
}

const CLOSED = new Set(
  ["unavailable", "inactive", "closed", "out of service", "not in service", "coming soon"].map(nameKey),
);
const STATION_COLUMNS: Readonly<Record<string, string>> = { id: "station_id", bikes: "bikes_available" };

async function readStations(reader: TableReader, source: TableSource): Promise<ListedStation[] | undefined> {
  const table = await reader.read(source, STATIONS);
  return table?.rows.map((row, at) => ({
    id: row.station_id,
    name: row.name ?? row.station_id,
    latitude: row.lat,
    longitude: row.lon,
    capacity: row.capacity,
    bikes: row.bikes_available,
    isOpen: !CLOSED.has(nameKey(row.status ?? "")),
    place: (field) => table.place(at, STATION_COLUMNS[field] ?? field),
  }));
}

/** The first start as it is written, if it names a zone. A read time no longer tells, and the plan needs the local clock. */
async function zonedStart(
  source: TableSource,
  { column: rename, encoding }: RebalanceFlags,
): Promise<string | undefined> {
  const enough = new AbortController();
  let first = "";
  const keepFirst = (row: { start_time: string }): void => {
    first ||= row.start_time;
    enough.abort();
  };
  const columns = { start_time: column.text({ aliases: START_HEADERS }) };
  await scanTable(source, columns, keepFirst, { rename, encoding, signal: enough.signal }).catch((error: unknown) => {
    if (!enough.signal.aborted) throw error;
  });
  return /:\d\d(?:[.,]\d+)? ?(?![ap]\.? ?m\.?$)[-+a-z]/i.test(first) ? first : undefined;
}

async function readTrips(reader: TableReader, source: TableSource, flags: RebalanceFlags): Promise<PastTrip[]> {
  const zone = findZone(flags.timeZone ?? "UTC");
  const local = ({ hours }: Time): number => hours + zone!(hours);
  const trips: PastTrip[] = [];
  let undated: { row: number; column: string } | undefined;
  const table = await reader.scan(source, TRIPS, ({ start_time: start, end_time: end, ...row }, at) => {
    if (start.kind !== "instant") undated ??= { row: at, column: "start_time" };
    if (end && end.kind !== "instant") undated ??= { row: at, column: "end_time" };
    trips.push({
      from: row.start_station_id,
      to: row.end_station_id,
      startHours: local(start),
      endHours: end && local(end),
    });
  });
  if (!table) return trips;
  if (trips.length === 0) reader.fail(source.name, "has a header and no trips; export some weeks of them");
  for (const name of ["end_time", "start_station_id", "end_station_id"] as const)
    if (!table.has(name))
      reader.fail(source.name, `has no column ${name}; if it has another header, give --column ${name}=HEADER`);
  if (undated)
    reader.fail(
      table.place(undated.row, undated.column),
      "has no date; expected a date and time such as 2025-06-02 08:15",
    );
  const zoned = flags.timeZone === undefined ? await zonedStart(source, flags) : undefined;
  if (zoned)
    reader.fail(
      table.place(0, "start_time"),
      `${showValue(zoned)} names a time zone; give the city's own, such as --time-zone America/New_York`,
    );
  return trips;
}

export async function readOperator(
  path: string | undefined,
  flags: RebalanceFlags,
  context: CommandContext,
): Promise<OperatorFiles> {
  const found =
    path === undefined ? undefined : await findTables(path, ["trips", "stations", "trucks", "under_way"], context.warn);
  const sourceOf = (name: string, flag: string | undefined): TableSource | undefined =>
    flag === undefined ? found?.get(name) : tableFile(flag, name);
  const feedOf = (name: string): string | undefined =>
    path !== undefined && existsSync(join(path, `${name}.json`)) ? join(path, `${name}.json`) : undefined;
  const isFeed = flags.stations !== undefined && (flags.status !== undefined || /\.json(\.gz)?$/i.test(flags.stations));
  const stationTable = isFeed ? undefined : sourceOf("stations", flags.stations);
  const information = stationTable ? undefined : (flags.stations ?? feedOf("station_information"));
  const tripTable = sourceOf("trips", flags.trips);
  if (!tripTable || !(stationTable || information)) {
    const lacking = tripTable ? "stations" : "trips";
    throw new InputError(
      path ?? "fleet rebalance",
      `found no ${lacking}; give --${lacking}, or a folder that holds ${lacking}.csv`,
    );
  }
  if (stationTable && flags.status !== undefined)
    throw new InputError(
      "--status",
      `goes with a GBFS station_information.json, and not ${stationTable.name}; give that as --stations`,
    );
  const [truckTable, underWayTable] = [sourceOf("trucks", flags.trucks), sourceOf("under_way", flags.underWay)];
  if (truckTable && flags.truckCount !== undefined)
    throw new InputError("--truck-count", `${truckTable.name} already lists the trucks; leave out one of the two`);
  const reader = new TableReader(flags, context, [TRIPS, STATIONS, TRUCKS, UNDER_WAY]);
  const stations = stationTable
    ? await readStations(reader, stationTable)
    : await reader.attempt(() => readGbfs(information!, flags.status ?? feedOf("station_status")));
  const trucks = truckTable && (await reader.read(truckTable, TRUCKS));
  if (trucks?.rows.length === 0) reader.fail(truckTable!.name, "has a header and no trucks; list at least one");
  const underWay = underWayTable && (await reader.read(underWayTable, UNDER_WAY));
  const trips = await readTrips(reader, tripTable, flags);
  reader.finish();
  return {
    tripsName: tripTable.name,
    stationsName: stationTable?.name ?? information!,
    trips,
    stations: stations!,
    trucks,
    underWay,
  };
}
