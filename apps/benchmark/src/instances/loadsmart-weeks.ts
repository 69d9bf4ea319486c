import { join } from "node:path";
import type { PaidRate } from "@freightopt/mdp-pricing";
import { column, readTable, tableFile } from "@freightopt/tables";

/** A load that was hauled, with what its carrier was paid. */
export interface HauledLoad extends PaidRate {
  readonly id: string;
  readonly origin: string;
  readonly destination: string;
  readonly pickupHours: number;
}

const COLUMNS = {
  loadsmart_id: column.id(),
  lane: column.text(),
  pickup_date: column.time(),
  source_price: column.number(),
  mileage: column.number(),
  equipment_type: column.text({ optional: true }),
  load_was_cancelled: column.boolean(),
};

/**
 * Loadsmart's public export by week of pickup, from Monday, earliest first. Cancelled and unpaid loads are left out, and
 * a repeated id counts once. Undefined unless `FREIGHTOPT_DATA` names the folder of public data.
 */
export async function loadsmartWeeks(): Promise<HauledLoad[][] | undefined> {
  const root = process.env.FREIGHTOPT_DATA;
  if (!root) return undefined;
  const { rows } = await readTable(tableFile(join(root, "freight", "loadsmart-loads.csv")), COLUMNS);
  const hauled = rows.filter((row) => !row.load_was_cancelled && row.source_price > 0);
  const weeks = new Map<number, HauledLoad[]>();
  for (const row of new Map(hauled.map((each) => [each.loadsmart_id, each])).values()) {
    const [origin, destination] = row.lane.split(" -> ") as [string, string];
    const pickupHours = row.pickup_date.hours;
    const week = Math.floor((pickupHours + 72) / 168);
    if (!weeks.has(week)) weeks.set(week, []);
    weeks.get(week)!.push({
      id: row.loadsmart_id,
      origin,
      destination,
      miles: row.mileage || undefined,
      equipment: row.equipment_type,
      pickupHours,
      price: row.source_price,
    });
  }
  return [...weeks].sort(([a], [b]) => a - b).map(([, loads]) => loads);
}
