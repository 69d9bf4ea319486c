import type { DeskProblem } from "@freightopt/dual-frank-wolfe";
import { InputError } from "@freightopt/foundation";
import { findTables } from "@freightopt/tables";
import type { CommandContext } from "../shell/run-command.js";
import type { TableFlags } from "../shell/table-flags.js";
import { TableReader } from "../shell/table-reader.js";
import { Clock } from "./clock.js";
import { contractColumns, curveColumns, loadColumns, pairColumns, routeColumns } from "./columns.js";
import type { LoadFlags } from "./flags.js";
import { readContracts, readPairs } from "./read-contracts.js";
import { readCurves } from "./read-curves.js";
import { readLoads } from "./read-loads.js";

const TABLES = {
  loads: loadColumns,
  contracts: contractColumns,
  pairs: pairColumns,
  routes: routeColumns,
  curves: curveColumns,
};

export interface ProblemTables {
  readonly problem: DeskProblem;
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
  const name = field
    .replace(/^curve\./, "")
    .replace(/^priceRules\.(?=floor|ceiling|tick)/, "price_")
    .replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return name in loadColumns || name in contractColumns ? name : undefined;
}

export async function readProblem(
  path: string,
  flags: TableFlags & LoadFlags,
  context: CommandContext,
): Promise<ProblemTables> {
  const reader = new TableReader(flags, context, Object.values(TABLES));
  const sources = await findTables(path, Object.keys(TABLES));
  for (const name of ["loads", "contracts"].filter((required) => !sources.has(required))) {
    reader.fail(path, `has no ${name} table; add ${name}.csv, or run "freightopt init DIR" for tables to start from`);
  }
  reader.finish();
  const book = await readCurves(sources.get("curves"), reader);
  reader.finish();

  const clock = new Clock();
  const loads = await readLoads(sources.get("loads")!, book, flags, clock, reader);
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
  reader.finish();
  positionOf = undefined;

  return {
    problem: { loads: loads!.loads, contracts: contracts!.contracts, pairs },
    locate(place) {
      const [, list, row, field] = /^(loads|contracts)\[(\d+)\]\.?(.*)$/.exec(place) ?? [];
      if (!list) return `--${place.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
      return (list === "loads" ? loads : contracts)!.table.place(Number(row), columnOf(list, field!));
    },
  };
}

/** Runs a solver, and restates where its input is at fault in the user's own terms. */
export async function locatingFaults<Result>(
  locate: (place: string) => string,
  solve: () => Promise<Result>,
): Promise<Result> {
  try {
    return await solve();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.issues.map(({ place, message }) => ({ place: locate(place), message })),
      error.issueCount,
    );
  }
}
