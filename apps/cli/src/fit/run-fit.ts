import { nameKey } from "@freightopt/foundation";
import type { LoadTraits } from "@freightopt/mdp-pricing";
import { type Cell, csvChunks, type TableSource, tableFile } from "@freightopt/tables";
import { historyColumns, laneColumns, loadColumns, placeColumns } from "../desk/columns.js";
import { endsOf } from "../desk/lanes.js";
import { type Mileage, readMileage } from "../desk/mileage.js";
import { fitReport } from "../report/fit-report.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { tableIn } from "../shell/table-in.js";
import { TableReader } from "../shell/table-reader.js";
import type { FitFlags } from "./command.js";
import { fittedShocks } from "./curves-for-loads.js";
import { describeFit } from "./describe-fit.js";
import { type FittedHistory, fallingCurveReason, fitHistory } from "./read-history.js";

const traitColumns = { load_id: loadColumns.load_id, lead_time_hours: loadColumns.lead_time_hours, ...laneColumns };
const CURVE_COLUMNS = ["curve", "median_price", "price_spread"];
const SHOCK_COLUMNS = ["lane_shock", "market_shock"];

type NamedLoad = LoadTraits & { readonly id: string };

async function readTraits(source: TableSource, mileage: Mileage, reader: TableReader): Promise<NamedLoad[]> {
  const table = await reader.read(source, traitColumns);
  return (table?.rows ?? []).flatMap((row, at) => {
    const ends = endsOf(row);
    if (typeof ends === "string") return reader.fail(table!.place(at, "lane"), ends) ?? [];
    return {
      id: row.load_id,
      ...ends,
      miles: mileage(row, ends),
      equipment: row.equipment,
      leadTimeHours: row.lead_time_hours,
    };
  });
}

/** A typical load first; then each lane and equipment of the history, busiest first; each at every lead time with a curve of its own. */
function typicalLoads({ fit, rows }: FittedHistory): (LoadTraits & { readonly rows: number })[] {
  const lanes = new Map<string, LoadTraits & { rows: number }>();
  for (const { origin, destination, equipment, miles } of rows) {
    if ((origin ?? destination ?? equipment) === undefined) continue;
    const key = [origin, destination, equipment].map((name) => nameKey(name ?? "")).join(">");
    if (!lanes.has(key)) lanes.set(key, { origin, destination, equipment, miles, rows: 0 });
    lanes.get(key)!.rows++;
  }
  const leadTimes = fit.kind === "offers" && fit.leadTimesHours.length > 0 ? fit.leadTimesHours : [undefined];
  const loads = [{ rows: rows.length }, ...[...lanes.values()].sort((a, b) => b.rows - a.rows)];
  return loads.flatMap((load) => leadTimes.map((leadTimeHours) => ({ ...load, leadTimeHours })));
}

export async function runFit(path: string, flags: FitFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT } = flags;
  const reader = new TableReader(flags, context, [historyColumns, traitColumns, placeColumns]);
  const mileage = await readMileage(flags.places === undefined ? undefined : tableFile(flags.places, "places"), reader);
  const loads =
    flags.loads === undefined ? undefined : await readTraits(tableFile(flags.loads, "loads"), mileage, reader);
  const history = await fitHistory(await tableIn(path, "history"), mileage, reader, context);
  const reason = fallingCurveReason(history);
  if (reason) context.warn(`${history.name}: ${reason}`);
  const placeless = loads?.filter(({ origin, destination }) => (origin ?? destination) === undefined) ?? [];
  if (placeless.length > 0) {
    context.warn(
      `${flags.loads}: loads with no origin and no destination (${placeless.length} of them) all count as one lane, with the typical lane shock`,
    );
  }

  const curveCells = (load: LoadTraits): Cell[] => {
    const { kind, medianPrice, priceSpread } = history.fit.curveGivenShocks(load);
    return [kind, ...[medianPrice, priceSpread].map((amount) => Number(amount.toPrecision(10)))];
  };
  const shockCells = (load: LoadTraits): Cell[] => {
    const { laneShock, marketShock } = fittedShocks(history, load);
    return [laneShock, marketShock];
  };
  const typical = typicalLoads(history);
  const curves = loads
    ? csvChunks(
        ["load_id", ...CURVE_COLUMNS, ...SHOCK_COLUMNS],
        loads.map((load) => [load.id, ...curveCells(load), ...shockCells(load)]),
      )
    : csvChunks(
        [...CURVE_COLUMNS, "origin", "destination", "equipment", "miles", "lead_time_hours", "rows", ...SHOCK_COLUMNS],
        typical.map((load) => [
          ...curveCells(load),
          load.origin,
          load.destination,
          load.equipment,
          load.miles,
          load.leadTimeHours,
          load.rows,
          ...shockCells(load),
        ]),
      );
  await prepareOutFolder(out);
  const { files, wrote } = await writeOutputs(out, {
    "curves.csv": curves,
    "report.html": fitReport(history, typical),
  });
  const { quality, ...figures } = history.fit;
  return {
    json: { ...figures, quality: quality && { ...quality, examples: undefined }, files },
    summary: [...describeFit(history), "", wrote],
  };
}
