import { InputError, nameKey, showValue } from "@freightopt/foundation";
import type { AcquisitionProblem } from "@freightopt/inventory-adp";
import { columnName } from "../../shell/locate.js";
import type { ProblemTables } from "../../shell/problem-tables.js";
import type { TABLES } from "./columns.js";
import type { AcquisitionFlags } from "./command.js";

export type SeasonTables = ProblemTables<typeof TABLES>;

export interface ReadPrices {
  readonly prices: AcquisitionProblem["prices"];
  /** Of past paths, in order: each one's name and first row. */
  readonly paths?: readonly { readonly name: string; readonly row: number }[];
  /** Names the cell behind the rest of a library's place, such as `.paths[2].prices[0]`. */
  locate(rest: string): string;
}

function readPaths({ tables, reader, locate }: SeasonTables, periods: number, step?: number): ReadPrices {
  const table = tables.price_paths!;
  const byPath = new Map<string, { name: string; row: number; rows: number[] }>();
  for (const [row, { path, period }] of table.rows.entries()) {
    const own = byPath.get(nameKey(path)) ?? { name: path, row, rows: [] };
    byPath.set(nameKey(path), own);
    const earlier = own.rows[period - 1];
    if (earlier === undefined) own.rows[period - 1] = row;
    else reader.fail(table.place(row, "period"), `${period} is also given in ${table.place(earlier)}; keep one`);
  }
  const paths = [...byPath.values()];
  for (const { name, row, rows } of paths) {
    const gap = Array.from({ length: periods }, (_, at) => rows[at]).indexOf(undefined);
    if (gap >= 0)
      reader.fail(
        table.place(row, "path"),
        `${showValue(name)} has no price for period ${gap + 1} of ${periods}; add it, or drop the path`,
      );
  }
  reader.finish();
  return {
    prices: {
      kind: "paths",
      step,
      paths: paths.map(({ rows }) => ({ prices: rows.slice(0, periods).map((row) => table.rows[row]!.price) })),
    },
    paths,
    locate(rest) {
      const [, path, period] = /^\.paths\[(\d+)\]\.prices\[(\d+)\]/.exec(rest) ?? [];
      return path ? table.place(paths[Number(path)]!.rows[Number(period)]!, "price") : locate("price_paths");
    },
  };
}

function readModel({ tables, reader, locate }: SeasonTables, flags: AcquisitionFlags): ReadPrices {
  const table = tables.price_model!;
  if (table.rows.length === 0) throw new InputError(locate("price_model"), "has no row; add one");
  if (table.rows.length > 1) reader.fail(table.place(1), "is a second price model; keep one");
  const { model: kind, target_growth: targetGrowth, start, ...rest } = table.rows[0]!;
  const isFromFlag = flags.price !== undefined && (start === undefined || (flags.period ?? 1) === 1);
  return {
    prices: { ...rest, kind, targetGrowth, start: (isFromFlag ? flags.price : start)!, step: flags.priceStep },
    locate: (field) =>
      field === ".start" && isFromFlag
        ? "--price"
        : table.place(0, field === ".kind" ? "model" : columnName(field.slice(1))),
  };
}

function readTransitions({ tables, locate }: SeasonTables, { price }: AcquisitionFlags): ReadPrices {
  const { rows } = tables.transitions!;
  if (!rows.some(({ from }) => from === price))
    throw new InputError("--price", `got ${showValue(price)}, expected one of the prices in ${locate("transitions")}`);
  return {
    prices: { kind: "transitions", start: price!, transitions: rows },
    locate: (rest) => (rest === ".start" ? "--price" : locate(rest.slice(1))),
  };
}

/** From whichever of the three tables of prices is there. */
export function readPrices(path: string, read: SeasonTables, periods: number, flags: AcquisitionFlags): ReadPrices {
  const given = (["price_paths", "price_model", "transitions"] as const).filter((name) => read.tables[name]);
  if (given.length > 1) throw new InputError(path, `has both ${given[0]} and ${given[1]}; keep one table of prices`);
  if (given[0] === "price_paths") return readPaths(read, periods, flags.priceStep);
  if (given[0] === "price_model") return readModel(read, flags);
  if (given[0] === "transitions") return readTransitions(read, flags);
  throw new InputError(
    path,
    'has no price_paths, price_model or transitions table; add one, or run "freightopt init DIR --example acquire" for tables to start from',
  );
}
