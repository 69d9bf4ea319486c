import type { FleetProblem, Forecast, Load, Rate, Suitability, Vehicles, VehicleType } from "@freightopt/fleet-adp";
import { InputError } from "@freightopt/foundation";
import { findTables, type TableSource, tableFile } from "@freightopt/tables";
import { counted } from "../shell/format.js";
import { columnName, flagName } from "../shell/locate.js";
import type { CommandContext } from "../shell/run-command.js";
import { TableReader } from "../shell/table-reader.js";
import { FLEET_TABLES, replayColumns } from "./columns.js";
import { totalCount } from "./describe.js";
import type { ProblemFlags } from "./flags.js";
import { Listed, needsColumn, type RowPlace, rowsOnLanes } from "./listed.js";
import { freightOf, replaysOf } from "./read-freight.js";
import { type FleetTable, lanesOf } from "./read-lanes.js";
import type { TableVariant } from "./table-variant.js";

type TableName = keyof typeof FLEET_TABLES;

const OTHER_NAMES: Readonly<Record<string, TableName>> = {
  vehicles: "fleet",
  trucks: "fleet",
  drivers: "fleet",
  orders: "loads",
  compatibility: "suitability",
};
/** For the fields that are not read from the column of their own name: the first of these that the table has. */
const COLUMNS_OF: Readonly<Record<string, readonly string[]>> = {
  id: ["load_id", "vehicle_id"],
  origin: ["origin", "lane"],
  destination: ["destination", "lane"],
  location: ["location", "destination"],
  windowPeriods: ["window_periods", "latest_period"],
};

export interface FleetTables {
  readonly problem: FleetProblem;
  /** With `--replay`: the loads of each sample, by its name. */
  readonly replays: ReadonlyMap<string, readonly Load[]> | undefined;
  /** By item of the fleet and of the loads, its row's cells. */
  readonly cells: Readonly<Record<"fleet" | "loads", readonly Record<string, unknown>[]>>;
  /** Names the file, row and column of a place in the problem, or the flag of an option. */
  locate(place: string): string;
}

async function sourcesOf(
  path: string,
  flags: ProblemFlags,
  reader: TableReader,
  example = "fleet",
): Promise<Map<string, TableSource>> {
  const sources = await findTables(path, [...Object.keys(FLEET_TABLES), ...Object.keys(OTHER_NAMES)], (message) =>
    reader.warn(message),
  );
  for (const [other, name] of Object.entries(OTHER_NAMES)) {
    const [found, own] = [sources.get(other), sources.get(name)];
    if (found && own) reader.warn(`${path}: ${found.name} was ignored, since ${own.name} is the ${name} table`);
    else if (found) sources.set(name, found);
  }
  for (const name of ["fleet", "loads"] as const) if (flags[name]) sources.set(name, tableFile(flags[name], name));
  for (const names of [["lanes"], ["fleet"], ["loads", "forecast"]]) {
    if (names.some((name) => sources.has(name))) continue;
    const start = `run "freightopt init DIR --example ${example}" for tables to start from`;
    reader.fail(path, `has no ${names.join(" or ")} table; add ${names[0]}.csv or a sheet of that name, or ${start}`);
  }
  reader.finish();
  return sources;
}

function fleetOf(table: FleetTable<"fleet">, reader: TableReader): Listed<Vehicles> {
  const fleet = new Listed<Vehicles>();
  if (!table || !needsColumn(table, reader, "location", "destination")) return fleet;
  for (const [row, cells] of table.rows.entries()) {
    const { vehicle_id: id, type, count, available_period: availablePeriod, departed_period: departedPeriod } = cells;
    const underWay = departedPeriod === undefined ? undefined : { origin: cells.origin!, departedPeriod };
    const location = (underWay && cells.destination) ?? cells.location ?? cells.destination!;
    fleet.add({ id, type, location, count, availablePeriod, underWay }, { table, row });
  }
  return fleet;
}

function eachRow<Row, Item>(
  table: (RowPlace["table"] & { readonly rows: readonly Row[] }) | undefined,
  itemOf: (cells: Row) => Item,
): Listed<Item> {
  const list = new Listed<Item>();
  for (const [row, cells] of table?.rows.entries() ?? []) list.add(itemOf(cells), { table: table!, row });
  return list;
}

function ratesOf(table: FleetTable<"rates">, reader: TableReader): Listed<Rate> {
  const rates = new Listed<Rate>();
  for (const [{ type, allowed, empty_cost, loaded_profit }, ends, from] of rowsOnLanes(table, reader))
    rates.add({ type, ...ends, allowed, emptyCost: empty_cost, loadedProfit: loaded_profit }, from);
  return rates;
}

function checkProfits({ items, rows }: Listed<Load> | Listed<Forecast>, reader: TableReader): void {
  for (const [at, { table, row }] of rows.entries())
    if (items[at]!.profit === undefined)
      reader.fail(table.place(row, "profit"), "is empty; fill it in or delete the row");
}

/** The last period that the loads or the forecast name. A forecast that names none says nothing of the horizon. */
function lastPeriodOf(loads: readonly Load[], forecast: readonly Forecast[]): number {
  if (forecast.some(({ period }) => period === undefined))
    throw new InputError(
      "--periods",
      "is needed, since the forecast holds for every period; give the horizon's length",
    );
  const named = [...loads.map((load) => load.latestPeriod ?? load.period), ...forecast.map(({ period }) => period!)];
  return named.reduce((last, period) => Math.max(last, period), 1);
}

function within(periods: number, forecast: Listed<Forecast>, reader: TableReader): Listed<Forecast> {
  const kept = new Listed<Forecast>();
  for (const [at, row] of forecast.items.entries()) if ((row.period ?? 1) <= periods) kept.add(row, forecast.rows[at]!);
  const later = forecast.items.length - kept.items.length;
  if (later > 0) reader.warn(`left out ${counted(later, "row")} of the forecast for periods after ${periods}`);
  return kept;
}

/** Of what is allowed, but is more often a column that was not found. */
function warnOfOmissions(problem: Required<FleetProblem>, reader: TableReader): void {
  const { lanes, vehicleTypes, rates, suitability, loads, forecast } = problem;
  if (totalCount(problem.fleet) === 0) reader.warn("the fleet has no vehicles, so nothing can be hauled");
  if (loads.length + forecast.length === 0) reader.warn("there are no loads, known or forecast");
  const isPriced =
    vehicleTypes.some(({ emptyCostPerMile }) => emptyCostPerMile !== undefined) ||
    [lanes, rates].some((list) => list.some(({ emptyCost }) => emptyCost !== undefined));
  if (!isPriced)
    reader.warn("empty moves cost nothing; give empty_cost_per_mile in vehicle_types, or empty_cost in lanes");
  const hasClasses = [loads, forecast].some((list) => list.some(({ loadClass }) => loadClass));
  if (hasClasses && suitability.length === 0 && vehicleTypes.length > 1)
    reader.warn("loads have classes but there is no suitability table, so every vehicle type may haul every load");
}

/** `horizon` stands in for a missing `--periods`, ahead of what the tables suggest. */
export async function readFleetProblem(
  path: string,
  flags: ProblemFlags,
  context: CommandContext,
  horizon?: number,
  variant?: TableVariant,
): Promise<FleetTables> {
  const reader = new TableReader(flags, context, [
    ...Object.values(FLEET_TABLES),
    replayColumns,
    ...(variant?.tables ?? []),
  ]);
  const sources = await sourcesOf(path, flags, reader, variant?.example);
  const read = async <Name extends TableName>(name: Name): Promise<FleetTable<Name>> =>
    sources.has(name)
      ? (variant?.read(name, sources, reader) ?? reader.read(sources.get(name)!, FLEET_TABLES[name]))
      : undefined;
  const [laneTable, times] = [await read("lanes"), await read("travel_times")];
  const [types, factors, rateTable] = [await read("vehicle_types"), await read("suitability"), await read("rates")];
  const [fleetTable, loadTable, forecastTable] = [await read("fleet"), await read("loads"), await read("forecast")];
  const replayTable = flags.replay ? await reader.read(tableFile(flags.replay, "replay"), replayColumns) : undefined;
  reader.finish();

  const { loads, forecast } = freightOf(loadTable, forecastTable, reader);
  if (!rateTable?.has("loaded_profit")) {
    if (needsColumn(loadTable, reader, "profit") && needsColumn(forecastTable, reader, "profit"))
      for (const list of [loads, forecast]) checkProfits(list, reader);
  }
  const replays = replaysOf(replayTable, reader);
  const lists = {
    lanes: lanesOf(laneTable, times, reader),
    vehicleTypes: eachRow(
      types,
      (cells): VehicleType => ({
        type: cells.type,
        emptyCostPerMile: cells.empty_cost_per_mile,
        waitingCost: cells.waiting_cost,
      }),
    ),
    suitability: eachRow(
      factors,
      ({ type, load_class, factor = 1 }): Suitability => ({ type, loadClass: load_class, factor }),
    ),
    rates: ratesOf(rateTable, reader),
    fleet: fleetOf(fleetTable, reader),
    loads,
    forecast,
  };
  reader.finish();
  const periods = flags.periods ?? horizon ?? Math.max(flags.period ?? 1, lastPeriodOf(loads.items, forecast.items));
  lists.forecast = within(periods, forecast, reader);
  const problem: Required<FleetProblem> = {
    periods,
    arrivals: flags.arrivals ?? "independent",
    lanes: lists.lanes.items,
    vehicleTypes: lists.vehicleTypes.items,
    suitability: lists.suitability.items,
    rates: lists.rates.items,
    fleet: lists.fleet.items,
    loads: loads.items,
    forecast: lists.forecast.items,
  };
  warnOfOmissions(problem, reader);

  const rowsOf = new Map<string, readonly RowPlace[]>([
    ...Object.entries(lists).map(([name, { rows }]) => [name, rows] as const),
    ...[...replays.values()].map(({ rows }, at) => [`histories[${at}]`, rows] as const),
  ]);
  return {
    problem,
    cells: {
      fleet: lists.fleet.rows.map(({ row }) => fleetTable!.rows[row]!),
      loads: loads.rows.map(({ row }) => loadTable!.rows[row]!),
    },
    replays: replayTable && new Map([...replays].map(([name, { items }]) => [name, items])),
    locate(place) {
      const [, list, item, field = ""] = /^(histories\[\d+\]|\w+)\[(\d+)\]\.?(?:underWay\.)?(\w*)/.exec(place) ?? [];
      const from = rowsOf.get(list!)?.[Number(item)];
      if (from)
        return from.table.place(from.row, COLUMNS_OF[field]?.find(from.table.has) ?? (columnName(field) || undefined));
      if (place === "histories") return flags.replay!;
      if (place === "problem" || rowsOf.has(place)) return sources.get(columnName(place))?.name ?? path;
      return /^\w+$/.test(place) ? flagName(place) : place;
    },
  };
}
