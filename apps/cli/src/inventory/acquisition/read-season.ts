import { InputError, nameKey, showValue } from "@freightopt/foundation";
import type { AcquisitionProblem, PastOutcome, PricePaths } from "@freightopt/inventory-adp";
import { columnName } from "../../shell/locate.js";
import { readProblemTables } from "../../shell/problem-tables.js";
import type { CommandContext } from "../../shell/run-command.js";
import { quantitiesBy } from "../random-quantities.js";
import { TABLES } from "./columns.js";
import type { AcquisitionFlags } from "./command.js";
import { type ReadPrices, readPrices, type SeasonTables } from "./read-prices.js";

interface Read<Problem> {
  readonly problem: Problem;
  locate(place: string): string | undefined;
}

type ReadEnding = Read<Omit<AcquisitionProblem, "limits">>;

const NO_LIMIT = 1e9;

function readLimits({ tables: { limits }, reader }: SeasonTables, periods: number): number[] {
  const rowOf = new Map<number | undefined, number>();
  for (const [row, { period }] of limits?.rows.entries() ?? []) {
    if (rowOf.has(period))
      reader.fail(limits!.place(row, "period"), `is also given in ${limits!.place(rowOf.get(period)!)}; keep one`);
    if (period! > periods)
      reader.warn(`${limits!.place(row, "period")}: ${period} is after the last period, ${periods}`);
    rowOf.set(period, row);
  }
  return Array.from({ length: periods }, (_, at) => {
    const row = rowOf.get(at + 1) ?? rowOf.get(undefined);
    if (limits && row === undefined)
      reader.warn(`the limits table has no row for period ${at + 1}, so it has no limit`);
    return row === undefined ? NO_LIMIT : limits!.rows[row]!.max_units;
  });
}

function readForecast({ tables, reader, locate }: SeasonTables, { prices }: ReadPrices): ReadEnding {
  const table = tables.demand!;
  const [demand] = quantitiesBy(table, reader, () => "").values();
  if (!demand) throw new InputError(locate("demand"), "has no row; add one");
  const { unit_revenue: unitRevenue, times_last_price: isTimesLastPrice } = demand.cells;
  for (const [row, cells] of table.rows.entries())
    if (cells.unit_revenue !== undefined && cells.unit_revenue !== unitRevenue)
      reader.fail(
        table.place(row, "unit_revenue"),
        `${cells.unit_revenue} is not that of the first row; give one there, or list each season in an outcomes table`,
      );
  return {
    problem: { prices, outcomes: { demand: demand.quantity, unitRevenue: unitRevenue!, isTimesLastPrice } },
    locate: (place) =>
      place === "outcomes.unitRevenue"
        ? table.place(0, "unit_revenue")
        : place.startsWith("outcomes.demand")
          ? demand.locate(place.slice("outcomes.demand".length))
          : undefined,
  };
}

/** Outcomes that name their past paths are joined to them, so that a dear season can be a busy one. */
function readOutcomes({ tables, reader, locate }: SeasonTables, { prices, paths }: ReadPrices): ReadEnding {
  const table = tables.outcomes!;
  if (table.rows.length === 0) throw new InputError(locate("outcomes"), "has no row; add one for each past season");
  const outcomes = table.rows.map((row): PastOutcome => ({ demand: row.demand, unitRevenue: row.unit_revenue }));
  if (!paths || table.rows.every((row) => row.path === undefined))
    return { problem: { prices, outcomes }, locate: () => undefined };
  const known = new Set(paths.map(({ name }) => nameKey(name)));
  const rowOf = new Map<string, number>();
  for (const [row, { path = "" }] of table.rows.entries()) {
    const [key, place] = [nameKey(path), table.place(row, "path")];
    if (!known.has(key)) reader.fail(place, `${showValue(path)} is not in the price paths; mend it, or drop the row`);
    else if (rowOf.has(key)) reader.fail(place, `is also given in ${table.place(rowOf.get(key)!)}; keep one`);
    rowOf.set(key, row);
  }
  const rows = paths.map(({ name, row }) => {
    if (!rowOf.has(nameKey(name)))
      reader.fail(
        tables.price_paths!.place(row, "path"),
        `${showValue(name)} has no outcome; add it, or drop the path`,
      );
    return rowOf.get(nameKey(name))!;
  });
  const history = prices as PricePaths;
  return {
    problem: {
      prices: { ...history, paths: history.paths.map((own, at) => ({ ...own, outcome: outcomes[rows[at]!] })) },
    },
    locate(place) {
      const [, path, field] = /^prices\.paths\[(\d+)\]\.outcome\.(\w+)/.exec(place) ?? [];
      return field && table.place(rows[Number(path)]!, columnName(field));
    },
  };
}

export async function readSeason(
  path: string,
  flags: AcquisitionFlags,
  context: CommandContext,
): Promise<{ problem: AcquisitionProblem; digest: string; locate(place: string): string }> {
  const read = await readProblemTables(path, TABLES, { flags, context, example: "acquire" });
  const { price_paths: paths, limits: limitRows, outcomes, demand } = read.tables;
  const named: readonly { period?: number }[] = paths?.rows ?? limitRows?.rows ?? [];
  const periods = flags.periods ?? named.reduce<number>((last, { period = 0 }) => Math.max(last, period), 0);
  const prices = readPrices(path, read, periods, flags);
  if (periods === 0)
    throw new InputError("--periods", "is missing, and no table names a period; say how many there are");
  if (!outcomes === !demand)
    throw new InputError(
      path,
      outcomes ? "has both outcomes and demand; keep one" : "has no outcomes or demand table; add one",
    );
  const limits = readLimits(read, periods);
  const ending = (outcomes ? readOutcomes : readForecast)(read, prices);
  read.reader.finish();
  return {
    digest: read.digest(),
    problem: { limits, ...ending.problem },
    locate(place) {
      if (place === "prices.step") return "--price-step";
      if (place.startsWith("limits")) return read.locate("limits");
      return (
        ending.locate(place) ??
        (place.startsWith("prices") ? prices.locate(place.slice("prices".length)) : read.locate(place))
      );
    },
  };
}
