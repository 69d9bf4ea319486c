import type { PastLoad } from "@freightopt/fleet-adp";
import { showValue } from "@freightopt/foundation";
import { findZone, tableFile } from "@freightopt/tables";
import { isCancelled, placeColumns } from "../desk/columns.js";
import { readMileage } from "../desk/mileage.js";
import type { CommandContext } from "../shell/run-command.js";
import { tableIn } from "../shell/table-in.js";
import { TableReader } from "../shell/table-reader.js";
import { pastLoadColumns } from "./columns.js";
import type { ForecastFlags } from "./flags.js";
import { Listed, needsColumn, rowsOnLanes } from "./listed.js";
import { stateOf } from "./states.js";

export interface PastLoads {
  readonly loads: Listed<PastLoad>;
  /** How many rows were left out, and why. */
  readonly skipped: { cancelled: number; unpriced: number; repeated: number };
}

export async function readPastLoads(path: string, flags: ForecastFlags, context: CommandContext): Promise<PastLoads> {
  const reader = new TableReader(flags, context, [pastLoadColumns, placeColumns]);
  const mileage = await readMileage(flags.places === undefined ? undefined : tableFile(flags.places, "places"), reader);
  const table = await reader.read(await tableIn(path, "history"), pastLoadColumns);
  needsColumn(table, reader, "revenue", "profit");
  if (table?.rows[0] && table.rows[0].pickup_date.kind !== "instant")
    reader.fail(table.place(0, "pickup_date"), "has no date; write one such as 2025-03-25");
  reader.finish();

  // An export's own margin is often a broker's, so the price comes first unless the user names a profit column.
  const usesProfit = table!.has("profit") && (!table!.has("revenue") || flags.column?.profit !== undefined);
  const offsetAt = findZone(flags.timeZone ?? "UTC")!;
  const [loads, seen] = [new Listed<PastLoad>(), new Set<string>()];
  const skipped = { cancelled: 0, unpriced: 0, repeated: 0 };
  for (const [cells, ends, from] of rowsOnLanes(table, reader)) {
    const { load_id: id, revenue = 0, profit, pickup_date: pickup } = cells;
    const placeOf = (end: keyof typeof ends): string | undefined =>
      (flags.byState ? stateOf(ends[end]) : ends[end]) ??
      reader.fail(
        table!.place(from.row, table!.has(end) ? end : "lane"),
        `${showValue(ends[end])} does not end in a US state or Canadian province; write it like "Dallas, TX", or drop --by-state`,
      );
    if (isCancelled(cells)) skipped.cancelled++;
    else if (usesProfit ? profit === undefined : revenue <= 0) skipped.unpriced++;
    else if (id && seen.size === seen.add(JSON.stringify([id, ends, pickup.hours])).size) skipped.repeated++;
    else {
      const load = {
        origin: placeOf("origin")!,
        destination: placeOf("destination")!,
        pickupHours: pickup.hours + offsetAt(pickup.hours),
        ...(usesProfit ? { profit } : { revenue }),
        miles: mileage(cells, ends),
        originPoint: mileage.locate(ends.origin),
        destinationPoint: mileage.locate(ends.destination),
      };
      loads.add(load, from);
    }
  }
  reader.finish();
  return { loads, skipped };
}
