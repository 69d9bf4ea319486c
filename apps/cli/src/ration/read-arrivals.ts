import { type Capacity, type Forecast, type ListedRequest, laneRequests } from "@freightopt/contract-assignment";
import { InputError, showValue } from "@freightopt/foundation";
import { type PostedLoad, postedPriceOracle, priceLoad } from "@freightopt/mdp-pricing";
import { findTables, type TableSource } from "@freightopt/tables";
import { counted } from "../shell/format.js";
import { columnName, flagName, locatingFaults } from "../shell/locate.js";
import type { CommandContext } from "../shell/run-command.js";
import { TableReader } from "../shell/table-reader.js";
import { capacityColumns, forecastColumns, optionColumns } from "./columns.js";
import type { RationFlags } from "./command.js";
import { readOptions } from "./read-options.js";

/** What a call was given. A forecast may be left to the saved state. */
export interface Arrivals extends Partial<Forecast> {
  readonly maxReward?: number;
  readonly capacity: readonly Capacity[];
  readonly requests: readonly ListedRequest[];
  /** Whether the requests are a desk's loads, and the capacity its contracts. */
  readonly isDesk: boolean;
  /** Names the cell or flag behind a place in the problem, such as `forecast.maxRequests`. */
  locate(place: string): string;
}

type Stream = Pick<Arrivals, "capacity" | "requests"> & { locateCapacity?(row: number): string };

/** The flags with only those renamings that are, or are not, for the forecast. */
const withRenames = (flags: RationFlags, forForecast: boolean): RationFlags => ({
  ...flags,
  column: Object.fromEntries(
    Object.entries(flags.column ?? {}).filter(([ours]) => Object.hasOwn(forecastColumns, ours) === forForecast),
  ),
});

async function readDesk(path: string, flags: RationFlags, context: CommandContext): Promise<Stream> {
  const { readProblem } = await import("../desk/read-problem.js");
  const { problem, locate } = await readProblem(path, flags, context);
  const others = problem.contracts.filter(({ kind }) => kind !== "lane");
  if (others.length > 0) {
    const which = `${counted(others.length, "contract")}, such as ${showValue(others[0]!.id)}`;
    context.warn(`only lane contracts can be rationed, which leaves out ${which}`);
  }
  return locatingFaults(locate, async () => {
    // This checks all the curves at once, and names the row of each fault.
    postedPriceOracle(problem.loads as readonly PostedLoad[]);
    return laneRequests(problem, (load) => priceLoad(load as PostedLoad, load.alternateCost).expectedCost);
  });
}

async function readListed(
  capacitySource: TableSource,
  optionSource: TableSource,
  reader: TableReader,
): Promise<Stream> {
  const table = await reader.read(capacitySource, capacityColumns);
  const capacity = (table?.rows ?? []).map((row) => ({
    id: row.resource_id,
    amount: row.amount,
    maxUse: row.max_consumption,
  }));
  const requests = await readOptions(optionSource, table && new Set(capacity.map(({ id }) => id)), reader);
  reader.finish();
  return { capacity, requests, locateCapacity: (row) => table!.place(row, "resource_id") };
}

export async function readArrivals(path: string, flags: RationFlags, context: CommandContext): Promise<Arrivals> {
  const sources = await findTables(path, ["forecast", "options", "capacity", "loads", "contracts"], context.warn);
  const isDesk = !sources.has("options");
  if (!(isDesk ? ["loads", "contracts"] : ["capacity"]).every((name) => sources.has(name))) {
    const remedy = 'run "freightopt init DIR --example ration" for tables to start from';
    throw new InputError(path, `needs the tables loads and contracts, or else options and capacity; ${remedy}`);
  }
  const reader = new TableReader(withRenames(flags, true), context, [forecastColumns]);
  const source = sources.get("forecast");
  const table = source && (await reader.read(source, forecastColumns));
  if (table && table.rows.length !== 1)
    reader.fail(source.name, `has ${counted(table.rows.length, "row")}; give one, with the range for the whole day`);
  reader.finish();

  const ownFlags = withRenames(flags, false);
  const { capacity, requests, locateCapacity } = isDesk
    ? await readDesk(path, ownFlags, context)
    : await readListed(
        sources.get("capacity")!,
        sources.get("options")!,
        new TableReader(ownFlags, context, [capacityColumns, optionColumns]),
      );
  const row = table?.rows[0];
  return {
    minRequests: flags.minRequests ?? row?.min_requests,
    maxRequests: flags.maxRequests ?? row?.max_requests,
    maxReward: flags.maxReward ?? row?.max_reward,
    capacity,
    requests,
    isDesk,
    locate(place) {
      const [, capacityRow] = /^capacity\[(\d+)\]/.exec(place) ?? [];
      if (capacityRow) return locateCapacity?.(Number(capacityRow)) ?? `${path}, contracts`;
      const field = place.replace("forecast.", "");
      const isFromTable = table && columnName(field) in forecastColumns && !(field in flags);
      return isFromTable ? table.place(0, columnName(field)) : flagName(field);
    },
  };
}
