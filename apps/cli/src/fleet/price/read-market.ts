import type { PricedLane, PricingProblem } from "@freightopt/fleet-adp";
import { InputError, nameKey } from "@freightopt/foundation";
import { column, findTables, type RowOf, type Table, type TableSource } from "@freightopt/tables";
import type { CommandContext } from "../../shell/run-command.js";
import type { TableReader } from "../../shell/table-reader.js";
import { FLEET_TABLES } from "../columns.js";
import { needsColumn } from "../listed.js";
import type { FleetTable } from "../read-lanes.js";
import { readFleetProblem } from "../read-problem.js";
import type { TableVariant } from "../table-variant.js";
import type { PriceFlags } from "./command.js";

const optional = true;
const perMile = (...aliases: string[]) => column.number({ optional, min: 0, aliases });

const LANES = {
  ...FLEET_TABLES.lanes,
  cost_per_mile: perMile("operating cost per mile", "cpm"),
  current_rate: perMile("current rate per mile", "rate per mile", "current price", "rpm", "rate"),
  elasticity: column.number({ optional, aliases: ["price elasticity"] }),
  sensitivity_q: column.number({ optional, min: 0.02, max: 50, aliases: ["sensitivity"] }),
  curvature: column.number({ optional, aliases: ["curvature k"] }),
  min_rate: perMile("minimum rate", "floor rate", "min price"),
  max_rate: perMile("maximum rate", "ceiling rate", "max price"),
};
const FORECAST = {
  ...FLEET_TABLES.forecast,
  mean_count: column.number({
    optional,
    min: 0,
    aliases: ["loads at current rate", ...FLEET_TABLES.forecast.mean_count.aliases!, "loads"],
  }),
};
const BLOCKS = {
  period: column.number({ whole: true, min: 1, aliases: ["day"] }),
  block: column.id({ aliases: ["rate block"] }),
};

/** The fleet's reader wants a profit in each row of the forecast. This one marks the rows to price. */
const TO_PRICE = Number.NaN;
/** A rate that is this many times its cost is more likely that of a whole load. */
const ODD_MARKUP = 20;

type LaneCells = RowOf<typeof LANES>;

/** The paper's q means 1/elasticity on a straight line, and elasticity/curvature on a curve. */
function termsOf(cells: LaneCells): Partial<PricedLane> {
  const { sensitivity_q: sensitivity, curvature = 1 } = cells;
  const implied = sensitivity && (curvature === 1 ? 1 / sensitivity : sensitivity * curvature);
  return {
    currentRate: cells.current_rate,
    costPerMile: cells.cost_per_mile,
    elasticity: cells.elasticity === undefined ? implied : Math.abs(cells.elasticity),
    curvature,
    minRate: cells.min_rate,
    maxRate: cells.max_rate,
  };
}

function checkLanes(table: Table<LaneCells>, reader: TableReader): void {
  for (const name of ["miles", "cost_per_mile", "current_rate"] as const) needsColumn(table, reader, name);
  needsColumn(table, reader, "elasticity", "sensitivity_q");
  for (const [row, cells] of table.rows.entries())
    if (cells.elasticity !== undefined && cells.sensitivity_q !== undefined)
      reader.fail(table.place(row, "sensitivity_q"), "stands beside an elasticity; give one of them");
  const outside = table.rows.findIndex(
    ({ current_rate: rate, min_rate: min, max_rate: max }) => rate! < min! || rate! > max!,
  );
  if (outside >= 0)
    reader.warn(
      `${table.place(outside, "current_rate")}: lies outside min_rate and max_rate, so the new rates may earn less than the current ones`,
    );
  const odd = table.rows.findIndex((cells) => cells.current_rate! > ODD_MARKUP * (cells.cost_per_mile || Infinity));
  if (odd >= 0)
    reader.warn(`${table.place(odd, "current_rate")}: is over ${ODD_MARKUP} times the cost; rates are by the mile`);
}

/** Reads the lanes and the forecast with the columns of pricing, and keeps what the fleet's reader does not know. */
class MarketTables implements TableVariant {
  readonly example = "fleet-price";
  readonly tables = [LANES, FORECAST, BLOCKS];
  lanes: readonly LaneCells[] = [];
  blocks: Table<RowOf<typeof BLOCKS>> | undefined;
  readonly #blockSource: TableSource | undefined;

  constructor(blockSource: TableSource | undefined) {
    this.#blockSource = blockSource;
  }

  read<Name extends keyof typeof FLEET_TABLES>(
    name: Name,
    sources: ReadonlyMap<string, TableSource>,
    reader: TableReader,
  ): Promise<FleetTable<Name>> | undefined {
    if (name === "lanes") return this.#readLanes(sources, reader) as Promise<FleetTable<Name>>;
    if (name === "forecast") return this.#readForecast(sources.get(name)!, reader) as Promise<FleetTable<Name>>;
    return undefined;
  }

  async #readLanes(sources: ReadonlyMap<string, TableSource>, reader: TableReader): Promise<FleetTable<"lanes">> {
    const source = sources.get("lanes")!;
    const table = await reader.read(source, LANES);
    if (!table) return undefined;
    checkLanes(table, reader);
    this.lanes = table.rows;
    const isTimed = table.has("travel_periods") || sources.has("travel_times");
    if (!isTimed) reader.warn(`${source.name} has no column travel_periods, so every trip takes one period`);
    for (const cells of table.rows) {
      if (!isTimed) cells.travel_periods = 1;
      const cost = cells.miles! * cells.cost_per_mile!;
      if (!sources.has("vehicle_types") && cost >= 0) cells.empty_cost ??= cost;
    }
    const free = sources.has("vehicle_types") ? -1 : table.rows.findIndex((cells) => cells.empty_cost === undefined);
    if (free >= 0 && table.rows[free]!.current_rate === undefined && table.rows[free]!.allows_empty !== false)
      reader.warn(`${table.place(free)}: empty moves on this lane cost nothing; give its miles and cost_per_mile`);
    return { ...table, has: (name) => name === "travel_periods" || table.has(name) };
  }

  async #readForecast(source: TableSource, reader: TableReader): Promise<FleetTable<"forecast">> {
    this.blocks = this.#blockSource && (await reader.read(this.#blockSource, BLOCKS));
    const table = await reader.read(source, FORECAST);
    for (const cells of table?.rows ?? []) cells.profit ??= TO_PRICE;
    return table && { ...table, has: (name) => name === "profit" || table.has(name) };
  }
}

/** Rows for periods after the horizon are left out. */
function blocksOf(table: Table<RowOf<typeof BLOCKS>>, periods: number): number[][] {
  const [blocks, seen] = [new Map<string, number[]>(), new Set<number>()];
  for (const [row, { period, block }] of table.rows.entries()) {
    if (seen.size === seen.add(period).size)
      throw new InputError(table.place(row, "period"), `period ${period} comes twice; keep it in one block`);
    if (period <= periods) blocks.set(nameKey(block), [...(blocks.get(nameKey(block)) ?? []), period]);
  }
  return [...blocks.values()];
}

export async function readMarket(
  path: string,
  flags: PriceFlags,
  context: CommandContext,
): Promise<{ problem: PricingProblem; locate(place: string): string }> {
  const found = await findTables(path, ["blocks", "forecast"]);
  if (!found.has("forecast"))
    throw new InputError(
      path,
      'has no forecast table; add forecast.csv or a sheet of that name, or run "freightopt init DIR --example fleet-price" for tables to start from',
    );
  const tables = new MarketTables(flags.ratePer ? undefined : found.get("blocks"));
  const { problem, locate } = await readFleetProblem(path, flags, context, undefined, tables);
  const unblocked = flags.ratePer === "period" ? "period" : "horizon";
  return {
    locate,
    problem: {
      ...problem,
      // Once the tables are free of faults, each row of the lanes has become one lane.
      lanes: problem.lanes.map((lane, row) => ({ ...lane, ...termsOf(tables.lanes[row]!) })),
      forecast: problem.forecast!.map((row) => (Object.is(row.profit, TO_PRICE) ? { ...row, profit: undefined } : row)),
      blocks: tables.blocks ? blocksOf(tables.blocks, problem.periods) : unblocked,
      maxChange: flags.maxChange,
    },
  };
}
