import { InputError, nameKey, showValue } from "@freightopt/foundation";
import { fitOffers, fitPaidRates, type OfferFit, type PaidRateFit, type PastOffer } from "@freightopt/mdp-pricing";
import type { RowOf, TableInfo, TableSource } from "@freightopt/tables";
import { historyColumns, isCancelled } from "../desk/columns.js";
import { endsOf } from "../desk/lanes.js";
import type { Mileage } from "../desk/mileage.js";
import { RowFaults } from "../desk/row-faults.js";
import { columnName, locatingFaults } from "../shell/locate.js";
import type { CommandContext } from "../shell/run-command.js";
import type { TableReader } from "../shell/table-reader.js";

type HistoryRow = RowOf<typeof historyColumns>;

export interface FittedHistory {
  readonly name: string;
  readonly fit: OfferFit | PaidRateFit;
  /** The rows that the fit used. For paid rates, `accepted` means nothing. */
  readonly rows: readonly PastOffer[];
}

const YES = new Set(["yes", "y", "true", "t", "x", "accepted", "accept", "booked", "won"]);
const NO = new Set(["no", "n", "false", "f", "rejected", "reject", "declined", "refused", "expired", "lost"]);
const COUNT = /^(?:\d+(?:[.,]0{1,2})?|\d{1,3}(?:[,.' ]\d{3})+)$/;

/** A yes, a no, or a count of yeses. NaN if it is none of those. */
function acceptedCount(text: string): number {
  if (COUNT.test(text)) return Number(text.replace(/[.,]0{1,2}$/, "").replace(/\D/g, ""));
  return YES.has(nameKey(text)) ? 1 : NO.has(nameKey(text)) ? 0 : Number.NaN;
}

/** Which column holds the prices, and whether they are offers. */
function priceColumnOf(
  { has }: TableInfo<HistoryRow>,
  name: string,
  context: CommandContext,
): "price" | "carrier_price" {
  if (has("accepted")) return has("price") || !has("carrier_price") ? "price" : "carrier_price";
  if (has("carrier_price")) return "carrier_price";
  if (has("price")) {
    context.warn(`${name} has no accepted column, so its prices are read as rates paid to carriers`);
    return "price";
  }
  const remedy =
    "name yours with --column carrier_price=HEADER, or with --column price=HEADER --column accepted=HEADER";
  throw new InputError(name, `has neither paid rates (carrier_price) nor offers (price and accepted); ${remedy}`);
}

/** Reads a history of offers or of paid rates, and fits curves to it. */
export async function fitHistory(
  source: TableSource,
  mileage: Mileage,
  reader: TableReader,
  context: CommandContext,
): Promise<FittedHistory> {
  const faults = new RowFaults();
  const read: (Omit<PastOffer, "price"> & Pick<HistoryRow, "price" | "carrier_price">)[] = [];
  const table = await reader.scan(source, historyColumns, (row, at) => {
    const lane = endsOf(row);
    const ends = typeof lane === "string" ? { origin: faults.add(at, "lane", lane), destination: undefined } : lane;
    const accepted = row.accepted === undefined ? -1 : acceptedCount(row.accepted);
    if (Number.isNaN(accepted))
      faults.add(at, "accepted", `got ${showValue(row.accepted)}, expected yes, no, or how many offers were accepted`);
    read.push({
      origin: ends.origin,
      destination: ends.destination,
      miles: mileage(row, ends),
      equipment: row.equipment,
      leadTimeHours: row.lead_time_hours,
      pickupHours: row.pickup_date?.hours,
      cancelled: isCancelled(row),
      price: row.price,
      carrier_price: row.carrier_price,
      accepted,
      offers: row.offers,
    });
  });
  if (table) {
    for (const [at, { accepted, cancelled }] of table.has("accepted") ? read.entries() : []) {
      if (accepted === -1 && !cancelled) faults.add(at, "accepted", "is blank; write yes or no, or remove the row");
    }
    faults.report(table, reader);
  }
  reader.finish();

  const priceColumn = priceColumnOf(table!, source.name, context);
  const rows = read.map((row): PastOffer => Object.assign(row, { price: row[priceColumn] ?? 0 }));
  const locate = (place: string): string => {
    const [, row, field] = /^history\[(\d+)\]\.(\w+)/.exec(place) ?? [];
    return row ? table!.place(Number(row), field === "price" ? priceColumn : columnName(field!)) : source.name;
  };
  const fitCurves = table!.has("accepted") ? fitOffers : fitPaidRates;
  const options = context.runOptions();
  // Half of a time limit is kept for whatever the curves are for.
  const fit = await locatingFaults<FittedHistory["fit"]>(locate, () =>
    fitCurves(rows, { ...options, timeLimitSeconds: options.timeLimitSeconds! / 2 }),
  );
  if (fit.kind === "offers" && fit.isSeparated) context.warn(`${source.name}: ${fit.assumptions.at(-1)}`);
  return { name: source.name, fit, rows: rows.filter(({ price, cancelled }) => price > 0 && !cancelled) };
}

/** Why a fit's curves cannot be used to price loads, if they cannot. */
export function fallingCurveReason({ fit }: FittedHistory): string | undefined {
  if (fit.kind !== "offers" || fit.slope > 0) return undefined;
  return (
    `acceptance falls as the price rises (slope ${fit.slope.toPrecision(4)}), but carriers book more when they are offered more, so no plan can use this curve; ` +
    "check that the prices are offers to carriers and not quotes to buyers, and that yes and no are not swapped"
  );
}
