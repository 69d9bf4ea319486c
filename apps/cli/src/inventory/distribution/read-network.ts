import { InputError, nameKey, showValue } from "@freightopt/foundation";
import type { DistributionProblem, SiteStock } from "@freightopt/inventory-adp";
import { column, type RowOf, type Table } from "@freightopt/tables";
import { columnName } from "../../shell/locate.js";
import { readProblemTables } from "../../shell/problem-tables.js";
import type { CommandContext } from "../../shell/run-command.js";
import type { TableReader } from "../../shell/table-reader.js";
import { quantitiesBy, quantityColumns } from "../random-quantities.js";
import type { DistributeFlags } from "./command.js";

const optional = true;
const site = column.id({ aliases: ["location", "name", "retailer", "store"] });
const period = column.number({ optional, whole: true, min: 1, max: 2000, aliases: ["week"] });
const units = (...aliases: string[]) => column.number({ optional, whole: true, min: 0, aliases });
const cost = (...aliases: string[]) => column.number({ optional, min: 0, aliases });
const SITES = {
  site,
  role: column.text({ optional, aliases: ["type", "kind"] }),
  period,
  holding_cost: cost("holding"),
  backlog_cost: cost("backorder cost", "shortage cost"),
  unit_cost: cost("replenishment cost", "unit replenishment cost"),
  lead_time: units("lead time periods"),
};
const FORECAST = { ...quantityColumns, retailer: column.id({ aliases: ["site", "store", "location"] }), period };
const STOCK = {
  site,
  on_hand: units("stock", "inventory"),
  backlog: units("backorders"),
  on_order: units("open order", "open orders", "in transit"),
  arrival_period: units("arrival", "due"),
};

type Sites = Table<RowOf<typeof SITES>>;

/** By site, the positions of its rows. */
function rowsBySite({ rows }: { readonly rows: readonly { readonly site: string }[] }): number[][] {
  const groups = new Map<string, number[]>();
  for (const [row, { site: name }] of rows.entries())
    if (!groups.get(nameKey(name))?.push(row)) groups.set(nameKey(name), [row]);
  return [...groups.values()];
}

/** One site's rows. A row with a period overrides the costs of the row without. */
function readSite(table: Sites, rows: readonly number[], periods: number, reader: TableReader) {
  const byPeriod = new Map<number | undefined, number>();
  for (const row of rows) {
    const { period: own } = table.rows[row]!;
    if (byPeriod.has(own))
      reader.fail(
        table.place(row, "site"),
        `repeats ${table.place(byPeriod.get(own)!)}; keep one, or give each a period`,
      );
    byPeriod.set(own, row);
  }
  const rowOf = (name: keyof typeof SITES, at?: number): number =>
    [byPeriod.get(at), byPeriod.get(undefined), ...(at === undefined ? rows : [])].find(
      (row) => row !== undefined && table.rows[row]![name] !== undefined,
    ) ?? -1;
  const constant = <Name extends "role" | "lead_time">(name: Name) => {
    const value = table.rows[rowOf(name)]?.[name];
    const other = rows.find((row) => `${table.rows[row]![name] ?? value}`.toLowerCase() !== `${value}`.toLowerCase());
    if (other !== undefined)
      reader.fail(table.place(other, name), `differs from this site's ${showValue(value)}; it cannot change by period`);
    return value;
  };
  const name = table.rows[rows[0]!]!.site;
  const place = (field: keyof typeof SITES, at?: number): string =>
    table.place(rowOf(field, at) < 0 ? rows[0]! : rowOf(field, at), field);
  const role = constant("role");
  if (!/^(warehouse|retailer|store)$/i.test(role ?? ""))
    reader.fail(place("role"), `got ${showValue(role)}, expected warehouse or retailer`);
  const isWarehouse = role?.toLowerCase() === "warehouse";
  const costs = (field: "holding_cost" | "backlog_cost" | "unit_cost", fallback?: number): number[] => {
    const all = Array.from({ length: periods }, (_, at) => table.rows[rowOf(field, at + 1)]?.[field] ?? fallback);
    if (all.includes(undefined))
      reader.fail(
        place(field),
        `is missing for ${showValue(name)} in period ${all.indexOf(undefined) + 1}; give it in a row without a period`,
      );
    return all as number[];
  };
  return {
    isWarehouse,
    place,
    site: {
      site: name,
      leadTime: constant("lead_time"),
      holdingCost: costs("holding_cost"),
      unitCost: costs("unit_cost", 0),
      backlogCost: costs("backlog_cost", isWarehouse ? 0 : undefined),
    },
  };
}

/** A site has a row for each open order, and its stock in one of them. */
function readStock(table: Table<RowOf<typeof STOCK>>, reader: TableReader) {
  return rowsBySite(table).map((rows) => {
    const rowsWith = (name: keyof typeof STOCK): number[] => rows.filter((row) => table.rows[row]![name]);
    const single = (name: "on_hand" | "backlog"): number | undefined => {
      const [first = -1, second] = rowsWith(name);
      if (second !== undefined)
        reader.fail(table.place(second, name), `is also given in ${table.place(first)}; give it once for each site`);
      return table.rows[first]?.[name];
    };
    const orders = rowsWith("on_order");
    const stock: SiteStock = {
      site: table.rows[rows[0]!]!.site,
      onHand: single("on_hand"),
      backlog: single("backlog"),
      openOrders: orders.map((row) => ({
        quantity: table.rows[row]!.on_order!,
        arrivalPeriod: table.rows[row]!.arrival_period!,
      })),
    };
    const place = (field: string, order: number, rest: string): string => {
      if (field === "openOrders")
        return table.place(orders[order]!, rest === ".quantity" ? "on_order" : "arrival_period");
      const name = columnName(field) as keyof typeof STOCK;
      return table.place(rowsWith(name)[0] ?? rows[0]!, name);
    };
    return { stock, place };
  });
}

export async function readNetwork(
  path: string,
  flags: DistributeFlags,
  context: CommandContext,
): Promise<{ problem: DistributionProblem; digest: string; locate(place: string): string }> {
  const { tables, reader, locate, digest } = await readProblemTables(
    path,
    {
      sites: { columns: SITES, isRequired: true },
      forecast: { columns: FORECAST, isRequired: true, otherNames: ["demand"] },
      stock: { columns: STOCK, isRequired: true, otherNames: ["inventory"] },
    },
    { flags, context, example: "distribute" },
  );
  const { forecast } = tables;
  const periods = flags.periods ?? forecast.rows.reduce((last, row) => Math.max(last, row.period ?? 0), 0);
  if (periods === 0) throw new InputError("--periods", "is missing, and the forecast names no period; give either");
  const sites = rowsBySite(tables.sites).map((rows) => readSite(tables.sites, rows, periods, reader));
  const stock = readStock(tables.stock, reader);
  reader.finish();

  const [warehouse, second] = sites.filter(({ isWarehouse }) => isWarehouse);
  const retailers = sites.filter(({ isWarehouse }) => !isWarehouse);
  if (!warehouse || retailers.length === 0)
    throw new InputError(locate("sites"), `has no site whose role is ${warehouse ? "retailer" : "warehouse"}; add one`);
  if (second) reader.fail(second.place("role"), "is a second warehouse; plan each with its own retailers");
  const isCentral = (name: string): boolean => nameKey(name) === nameKey(warehouse.site.site);
  if (!tables.stock.rows.some((row) => isCentral(row.site) && row.on_hand !== undefined))
    reader.warn(`${locate("stock")}: ${showValue(warehouse.site.site)} has no on_hand, so it is taken to be empty`);
  const known = new Set(retailers.map((own) => nameKey(own.site.site)));
  for (const [row, { retailer }] of forecast.rows.entries())
    if (!known.has(nameKey(retailer)))
      reader.fail(
        forecast.place(row, "retailer"),
        `${showValue(retailer)} is no retailer in the sites; mend it, or add it there`,
      );
  const keyOf = (name: string, at?: number): string => `${at ?? ""} ${nameKey(name)}`;
  const quantities = quantitiesBy(forecast, reader, (row) => keyOf(row.retailer, row.period));
  const demands = retailers.map(({ site: { site: name } }) => {
    const own = Array.from(
      { length: periods },
      (_, at) => quantities.get(keyOf(name, at + 1)) ?? quantities.get(keyOf(name)),
    );
    const gap = own.indexOf(undefined, (flags.period ?? 1) - 1);
    if (gap >= 0)
      reader.warn(
        `${locate("forecast")}: ${showValue(name)} has no row for period ${gap + 1}; such periods have no demand`,
      );
    return own;
  });
  reader.finish();

  return {
    digest: digest("stock"),
    problem: {
      periods,
      period: flags.period,
      warehouse: warehouse.site,
      retailers: retailers.map((own, at) => ({ ...own.site, demand: demands[at]!.map((each) => each?.quantity ?? 0) })),
      stock: stock.map((own) => own.stock),
    },
    locate(place) {
      const [, list, row, field, index, rest = ""] =
        /^(warehouse|retailers|stock)(?:\[(\d+)\])?\.(\w+)(?:\[(\d+)\])?(.*)/.exec(place) ?? [];
      if (!field) return place === "retailers" ? path : locate(place);
      if (list === "stock") return stock[Number(row)]!.place(field, Number(index), rest);
      if (field === "demand") return demands[Number(row)]![Number(index)]!.locate(rest);
      const at = index === undefined ? undefined : Number(index) + 1;
      return (retailers[Number(row)] ?? warehouse).place(columnName(field) as keyof typeof SITES, at);
    },
  };
}
