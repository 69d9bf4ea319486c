import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { DriverProblem, Drivers, ResourceLoad, ResourceRules, VehicleValue } from "@freightopt/fleet-adp";
import { InputError } from "@freightopt/foundation";
import { type Columns, column, findTables, type RowOf, tableFile } from "@freightopt/tables";
import type { CommandContext } from "../shell/run-command.js";
import { TableReader } from "../shell/table-reader.js";
import { FLEET_TABLES } from "./columns.js";
import { driverColumns, lateColumns, territoryColumns, valueColumns } from "./drivers-columns.js";
import type { DriversFlags } from "./flags.js";
import type { FleetTable } from "./read-lanes.js";
import { readFleetProblem } from "./read-problem.js";

/** A user's rules. `columns` names the numbers and texts that they read from the fleet and the loads. */
export interface RulesModule extends ResourceRules<unknown, Drivers> {
  readonly columns?: Partial<Record<"fleet" | "loads", Readonly<Record<string, "number" | "text">>>>;
}

export async function importRules(path: string): Promise<RulesModule> {
  let rules: RulesModule | undefined;
  try {
    rules = (await import(pathToFileURL(resolve(path)).href)).default;
  } catch (error) {
    const isMissing = (error as { url?: string }).url === pathToFileURL(resolve(path)).href;
    const remedy = "name a JavaScript module such as rules.mjs, or drop --rules for the US hours of service";
    if (isMissing) throw new InputError(path, `there is no such file; ${remedy}`);
    const isOther = (error as NodeJS.ErrnoException).code === "ERR_UNKNOWN_FILE_EXTENSION";
    throw new InputError(path, isOther ? `is not JavaScript; ${remedy}` : `could not be loaded: ${String(error)}`);
  }
  if (typeof rules !== "object" || rules === null)
    throw new InputError(path, "has no rules; write export default { start(row) {…}, move(attributes, move) {…} }");
  return rules;
}

const columnsOf = (kinds: Readonly<Record<string, string>> = {}): Columns =>
  Object.fromEntries(
    Object.entries(kinds).map(([name, kind]) => [
      name,
      kind === "number" ? column.number({ optional: true }) : column.text({ optional: true }),
    ]),
  );

export interface DriverTables {
  readonly problem: DriverProblem;
  readonly start: readonly VehicleValue[] | undefined;
  locate(place: string): string;
}

export async function readDrivers(
  path: string,
  flags: DriversFlags,
  context: CommandContext,
  rules?: RulesModule,
): Promise<DriverTables> {
  const own = { fleet: columnsOf(rules?.columns?.fleet), loads: columnsOf(rules?.columns?.loads) };
  const more = { fleet: { ...driverColumns, ...own.fleet }, loads: { ...lateColumns, ...own.loads } };
  const { problem, cells, locate } = await readFleetProblem(path, flags, context, undefined, {
    example: "drivers",
    tables: Object.values(more),
    read: (name, sources, reader) =>
      name === "fleet" || name === "loads"
        ? (reader.read(sources.get(name)!, { ...more[name as keyof typeof more], ...FLEET_TABLES[name] }) as Promise<
            FleetTable<typeof name>
          >)
        : undefined,
  });
  const reader = new TableReader(flags, context, [...Object.values(FLEET_TABLES), more.fleet, more.loads]);
  const source = rules ? undefined : (await findTables(path, ["territories"], context.warn)).get("territories");
  const territories = source && (await reader.read(source, territoryColumns));
  const start = flags.resume ? await reader.read(tableFile(flags.resume, "values"), valueColumns) : undefined;
  reader.finish();
  const picked = (row: Record<string, unknown>, columns: Columns): object =>
    Object.fromEntries(Object.keys(columns).map((name) => [name, row[name]]));
  const fleet = problem.fleet.map((vehicles, at): Drivers => {
    const row = cells.fleet[at] as RowOf<typeof driverColumns>;
    const { domicile, hours_driven: hoursDriven, duty_hours: dutyHours, cycle_hours: cycleHours } = row;
    return {
      ...picked(row, own.fleet),
      ...vehicles,
      domicile,
      hoursDriven,
      dutyHours,
      cycleHours,
      isTeam: row.is_team,
      layoversAway: row.layovers_away,
    };
  });
  const loads = problem.loads!.map((load, at): ResourceLoad => {
    const row = cells.loads[at] as RowOf<typeof lateColumns>;
    return { ...picked(row, own.loads), ...load, duePeriod: row.due_period, latePenalty: row.late_penalty };
  });
  const { periodHours, milesPerHour, serviceHours, cycle, maxLayovers } = flags;
  const periods =
    flags.periods ?? loads.reduce((last, { duePeriod = 1 }) => Math.max(last, duePeriod), problem.periods);
  return {
    problem: {
      ...problem,
      periods,
      fleet,
      loads,
      periodHours,
      milesPerHour,
      serviceHours,
      cycle,
      maxLayovers,
      territories: territories?.rows,
    },
    start: start?.rows,
    locate(place) {
      const [, list, row, field] = /^(territories|start)\[(\d+)\]\.(\w+)/.exec(place) ?? [];
      if (list) return (list === "start" ? start : territories)!.place(Number(row), field);
      return place.startsWith("rules.") ? `${flags.rules}, at ${place.slice("rules.".length)}` : locate(place);
    },
  };
}
