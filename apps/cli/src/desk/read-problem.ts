import type { DeskProblem } from "@freightopt/dual-frank-wolfe";
import { findTables } from "@freightopt/tables";
import { type FittedHistory, fitHistory } from "../fit/read-history.js";
import { counted } from "../shell/format.js";
import { columnName, flagName } from "../shell/locate.js";
import type { CommandContext } from "../shell/run-command.js";
import type { TableFlags } from "../shell/table-flags.js";
import { TableReader } from "../shell/table-reader.js";
import { Clock } from "./clock.js";
import {
  contractColumns,
  curveColumns,
  driveColumns,
  historyColumns,
  loadColumns,
  pairColumns,
  placeColumns,
  routeColumns,
} from "./columns.js";
import type { LoadFlags, TravelFlags } from "./flags.js";
import type { DatedProblem } from "./itineraries.js";
import { readMileage } from "./mileage.js";
import { readContracts, readPairs } from "./read-contracts.js";
import { readCurves } from "./read-curves.js";
import { readLoads } from "./read-loads.js";
import type { ShockSources } from "./read-shocks.js";
import { readTravel, warnOfQuickLoads } from "./read-tours.js";

const TABLES = {
  loads: loadColumns,
  contracts: contractColumns,
  pairs: pairColumns,
  routes: routeColumns,
  curves: curveColumns,
  history: historyColumns,
  places: placeColumns,
  drives: driveColumns,
};

/** What a problem's curves and shocks rest on, for summaries and reports. */
export interface ProblemBasis {
  /** If some of the curves were fitted to it. */
  readonly history: FittedHistory | undefined;
  readonly shockSources: ShockSources;
}

export interface ProblemTables extends ProblemBasis {
  readonly problem: DatedProblem;
  /** The loads that their own cells mark as cancelled. They are still in `problem`. */
  readonly cancelledLoadIds: string[];
  /** Names the file, row and column of a place in the problem, such as `loads[3].pickupLatest`. */
  locate(place: string): string;
}

export function positionsById(loads: DeskProblem["loads"]): Map<string, number> {
  const positions = new Map<string, number>();
  for (let at = 0; at < loads.length; at++) positions.set(loads[at]!.id, at);
  return positions;
}

/** The column that a field of the problem was read from. */
function columnOf(list: string, field: string): string | undefined {
  if (field === "id") return list === "loads" ? "load_id" : "contract_id";
  const name = columnName(
    field.replace(/^curve(\[\d+\])?\./, "").replace(/^priceRules\.(?=floor|ceiling|tick)/, "price_"),
  );
  return name in loadColumns || name in contractColumns ? name : undefined;
}

export async function readProblem(
  path: string,
  flags: TableFlags & LoadFlags & TravelFlags,
  context: CommandContext,
  dropsCancelled = false,
): Promise<ProblemTables> {
  const reader = new TableReader(flags, context, Object.values(TABLES));
  const sources = await findTables(path, Object.keys(TABLES), context.warn);
  for (const name of ["loads", "contracts"].filter((required) => !sources.has(required))) {
    reader.fail(
      path,
      `has no ${name} table; add ${name}.csv or a sheet of that name, or run "freightopt init DIR" for tables to start from`,
    );
  }
  reader.finish();
  const book = await readCurves(sources.get("curves"), reader);
  const mileage = await readMileage(sources.get("places"), reader);
  reader.finish();

  const clock = new Clock();
  const history = sources.get("history");
  const fit = history && (() => fitHistory(history, mileage, reader, context));
  const loads = await readLoads(sources.get("loads")!, { book, mileage, clock, fitHistory: fit }, flags, reader);
  if (loads?.cancelled.length && !dropsCancelled) {
    reader.warn(
      `${loads.table.place(loads.cancelled[0]!)}: ${counted(loads.cancelled.length, "load")}, this one first, are marked cancelled but are planned all the same; remove their rows`,
    );
  }
  let positionOf: Map<string, number> | undefined;
  const positions = loads && (() => (positionOf ??= positionsById(loads.loads)));
  const contracts = await readContracts(
    { contracts: sources.get("contracts")!, routes: sources.get("routes") },
    positions,
    clock,
    reader,
  );
  const pairs = sources.has("pairs") ? await readPairs(sources.get("pairs")!, positions, reader) : undefined;
  if (loads) clock.check(reader);
  const hasTours = loads && contracts?.contracts.some(({ kind }) => kind === "tour");
  const travel = hasTours
    ? await readTravel(sources.get("drives"), { ...loads, ...contracts! }, mileage, flags, reader)
    : undefined;
  reader.finish();
  // `locate` keeps this scope alive, and the map is large.
  positionOf = undefined;
  if (travel) warnOfQuickLoads(loads!, travel, reader);
  const { shocks, sources: shockSources } = loads!.shocks.settle(loads!.loads, flags, (row, message) =>
    reader.warn(`${loads!.table.place(row)}: ${message}`),
  );

  return {
    problem: {
      loads: loads!.loads,
      contracts: contracts!.contracts.map((contract) => ({
        ...contract,
        rejectionProbability: contract.rejectionProbability ?? flags.rejectionProbability,
      })),
      pairs,
      ...shocks,
      travel,
      calendar: travel && clock.isDated ? { timeZone: flags.timeZone } : undefined,
    },
    cancelledLoadIds: loads!.cancelled.map((at) => loads!.loads[at]!.id),
    history: loads!.history,
    shockSources,
    locate(place) {
      const [, list, row, field] = /^(loads|contracts)\[(\d+)\]\.?(.*)$/.exec(place) ?? [];
      if (place === "travel") return path;
      if (!list) return flagName(place);
      return (list === "loads" ? loads : contracts)!.table.place(Number(row), columnOf(list, field!));
    },
  };
}
