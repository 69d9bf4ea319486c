import { InputError, nameKey, showValue } from "@freightopt/foundation";
import type { NewsvendorItem, Sales } from "@freightopt/inventory-adp";
import { column, tableFile } from "@freightopt/tables";
import { columnName, flagName } from "../../shell/locate.js";
import type { CommandContext } from "../../shell/run-command.js";
import { tableIn } from "../../shell/table-in.js";
import { TableReader } from "../../shell/table-reader.js";
import { quantitiesBy, quantityColumns } from "../random-quantities.js";
import type { NewsvendorFlags } from "./command.js";

const optional = true;
const item = column.id({ optional, aliases: ["sku", "product", "item id"] });
const HISTORY = {
  ...quantityColumns,
  item,
  quantity_provided: column.number({
    optional,
    min: 0,
    aliases: ["provided", "stocked", "stock", "ordered", "quantity ordered", "supplied"],
  }),
  quantity_used: column.number({ optional, min: 0, aliases: ["used", "sold", "sales", "units sold", "quantity sold"] }),
};
const ECONOMICS = {
  item,
  unit_cost: column.number({ optional, aliases: ["cost"] }),
  unit_revenue: column.number({ optional, aliases: ["revenue", "price"] }),
  salvage: column.number({ optional, aliases: ["salvage value"] }),
};
const ONLY_ITEM = "item";

export interface SalesTables {
  /** The periods that were given, in order. */
  readonly observations: readonly (Sales & { readonly item?: string })[];
  readonly items: readonly NewsvendorItem[];
  locate(place: string): string;
}

function checkFlags(path: string | undefined, flags: NewsvendorFlags): void {
  const { provided, used, policy } = flags;
  if ((provided === undefined) !== (used === undefined))
    throw new InputError(
      used === undefined ? "--used" : "--provided",
      "is missing; one period needs both --provided and --used",
    );
  if ([path, provided, policy].every((given) => given === undefined))
    throw new InputError(
      "history",
      "is missing; name a table of past periods, or give --policy or --provided and --used",
    );
  const fixed = (["unitCost", "unitRevenue", "salvage", "economics", "method"] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (policy !== undefined && fixed)
    throw new InputError(flagName(fixed), "is part of the saved policy; drop it, or fit anew without --policy");
}

export async function readSales(
  path: string | undefined,
  flags: NewsvendorFlags,
  context: CommandContext,
): Promise<SalesTables> {
  checkFlags(path, flags);
  const reader = new TableReader(flags, context, [HISTORY, ECONOMICS]);
  const table = path === undefined ? undefined : await reader.read(await tableIn(path, "history"), HISTORY);
  const economics =
    flags.economics === undefined ? undefined : await reader.read(tableFile(flags.economics, "economics"), ECONOMICS);
  reader.finish();
  if (table?.rows.length === 0) throw new InputError(path!, "has no rows; add one for each past period");
  const hasSales = table?.has("quantity_provided") || table?.has("quantity_used");
  const isDemand =
    table !== undefined &&
    !hasSales &&
    flags.policy === undefined &&
    (["mean", "min", "quantity"] as const).some(table.has);
  const absent =
    table && !isDemand && (["quantity_provided", "quantity_used"] as const).find((name) => !table.has(name));
  if (absent)
    throw new InputError(
      table.place(0),
      `the table has no column ${absent}; add it, or name yours with --column ${absent}=HEADER`,
    );
  const unnamed = table?.rows.some((row) => row.item !== undefined)
    ? table.rows.findIndex((row) => row.item === undefined)
    : -1;
  if (unnamed >= 0)
    reader.fail(table!.place(unnamed, "item"), "is empty, though other rows name theirs; fill it in or delete the row");
  const demands = isDemand ? quantitiesBy(table, reader, (row) => nameKey(row.item ?? ONLY_ITEM)) : undefined;
  reader.finish();

  const observations = (isDemand ? [] : (table?.rows ?? [])).map((row) => ({
    item: row.item,
    provided: row.quantity_provided!,
    used: row.quantity_used!,
  }));
  if (flags.provided !== undefined)
    observations.push({ item: flags.item, provided: flags.provided, used: flags.used! });
  const byItem = new Map<string, { name: string; rows: number[] }>();
  for (const [row, { item: name = ONLY_ITEM }] of (isDemand ? table.rows : observations).entries())
    if (!byItem.get(nameKey(name))?.rows.push(row)) byItem.set(nameKey(name), { name, rows: [row] });
  const termRows = new Map(economics?.rows.map((row, at) => [nameKey(row.item ?? ""), at]));
  const groups = [...byItem].map(([key, own]) => ({
    ...own,
    demand: demands?.get(key),
    terms: termRows.get(key) ?? termRows.get(""),
  }));
  const items = groups.map(({ name, rows, demand, terms }): NewsvendorItem => {
    const {
      unit_cost: unitCost = flags.unitCost,
      unit_revenue: unitRevenue = flags.unitRevenue,
      salvage = flags.salvage,
    } = economics?.rows[terms ?? -1] ?? {};
    if (flags.policy === undefined && (unitCost === undefined || unitRevenue === undefined))
      throw new InputError(
        unitCost === undefined ? "--unit-cost" : "--unit-revenue",
        `is missing; give it${economics ? `, or add ${showValue(name)} to ${flags.economics}` : ", or a table by item with --economics"}`,
      );
    return {
      item: name,
      unitCost: unitCost!,
      unitRevenue: unitRevenue!,
      salvage,
      ...(demand ? { demand: demand.quantity } : { history: rows.map((row) => observations[row]!) }),
    };
  });
  const cellOf = (row: number, field: string): string =>
    row < (table?.rows.length ?? 0) ? table!.place(row, field === "item" ? field : `quantity_${field}`) : `--${field}`;
  return {
    observations,
    items,
    locate(place) {
      const [, list, at, field = "", rest = ""] = /^(items|observations)\[(\d+)\]\.(\w+)(.*)/.exec(place) ?? [];
      if (list !== "items") return list ? cellOf(Number(at), field) : place;
      const { rows, demand, terms } = groups[Number(at)]!;
      const [, period, name] = /^\[(\d+)\]\.(\w+)/.exec(rest) ?? [];
      if (field === "history" && name) return cellOf(rows[Number(period)]!, name);
      if (field === "demand") return demand!.locate(rest);
      return terms === undefined ? flagName(field) : economics!.place(terms, columnName(field));
    },
  };
}
