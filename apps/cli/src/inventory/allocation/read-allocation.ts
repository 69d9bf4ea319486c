import { InputError, nameKey } from "@freightopt/foundation";
import type { AllocationProblem } from "@freightopt/inventory-adp";
import { column } from "@freightopt/tables";
import { readProblemTables } from "../../shell/problem-tables.js";
import type { CommandContext } from "../../shell/run-command.js";
import { quantitiesBy, quantityColumns } from "../random-quantities.js";
import type { AllocationFlags } from "./command.js";

const [optional, isRequired] = [true, true] as const;
const plant = column.id({ aliases: ["plant id", "factory", "origin", "from"] });
const market = column.id({ aliases: ["market id", "customer", "destination", "to"] });
const period = column.number({ optional, min: 1, aliases: ["day", "week"] });
const amount = (...aliases: string[]) => column.number({ optional, aliases });
const TABLES = {
  plants: {
    isRequired,
    columns: {
      plant,
      period,
      storage_limit: amount("storage", "capacity"),
      stock: amount("opening stock", "on hand", "inventory"),
      holding_cost: amount("holding"),
    },
  },
  production: { isRequired, columns: { plant, period, ...quantityColumns } },
  markets: {
    isRequired,
    columns: {
      market,
      period,
      price: amount("revenue"),
      shortage_penalty: amount("penalty"),
      salvage: amount("salvage value"),
    },
  },
  demand: { isRequired, columns: { market, period, ...quantityColumns } },
  lanes: {
    isRequired,
    columns: { plant, market, period, cost: column.number({ aliases: ["cost per unit", "unit cost"] }) },
  },
} as const;

export async function readAllocation(
  path: string,
  flags: AllocationFlags,
  context: CommandContext,
): Promise<{ problem: AllocationProblem; locate(place: string): string }> {
  const { tables, reader, locate } = await readProblemTables(path, TABLES, { flags, context, example: "allocate" });
  const random = {
    production: [...quantitiesBy(tables.production, reader, (row) => `${row.period} ${nameKey(row.plant)}`).values()],
    demand: [...quantitiesBy(tables.demand, reader, (row) => `${row.period} ${nameKey(row.market)}`).values()],
  };
  if (!tables.plants.has("stock"))
    reader.fail(locate("plants"), "has no column stock; add what each plant has on hand, with today's production");
  reader.finish();
  let lastNamed = 0;
  for (const { rows } of Object.values(tables))
    for (const row of rows) lastNamed = Math.max(lastNamed, row.period ?? 0);
  const periods = flags.periods ?? Math.floor(lastNamed);
  if (periods === 0) throw new InputError("--periods", "is missing, and no table names a period; say how many to plan");
  return {
    problem: {
      periods,
      period: flags.period,
      plants: tables.plants.rows.map(({ storage_limit: storageLimit, holding_cost: holdingCost, ...row }) => ({
        ...row,
        storageLimit,
        holdingCost,
      })),
      production: random.production.map(({ cells: { plant, period }, quantity }) => ({ plant, period, quantity })),
      markets: tables.markets.rows.map(({ shortage_penalty: shortagePenalty, ...row }) => ({
        ...row,
        shortagePenalty,
      })),
      demand: random.demand.map(({ cells: { market, period }, quantity }) => ({ market, period, quantity })),
      lanes: tables.lanes.rows,
    },
    locate(place) {
      const [, list, at, field = "", rest = ""] = /^(production|demand)\[(\d+)\](\.\w+)?(.*)/.exec(place) ?? [];
      if (!list) return locate(place);
      const own = random[list as keyof typeof random][Number(at)]!;
      return field === ".quantity" ? own.locate(rest) : locate(`${list}[${own.row}]${field}`);
    },
  };
}
