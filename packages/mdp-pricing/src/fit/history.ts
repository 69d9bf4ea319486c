import { InputCheck, InputError, nameKey, type RandomStream, showValue, type Warned } from "@freightopt/foundation";
import type { LogisticCurve } from "../curve.js";

/** What a fit may know of a load. Whatever is left out is taken as typical. */
export interface LoadTraits {
  /** A place such as "Dallas, TX". What follows its last comma counts as its region. */
  readonly origin?: string;
  readonly destination?: string;
  readonly miles?: number;
  readonly equipment?: string;
  /** From the offer to the pickup. */
  readonly leadTimeHours?: number;
}

export interface PaidRate extends LoadTraits {
  readonly price: number;
  /** The pickup, in hours on any one clock. Without it there is no telling which rows are recent. */
  readonly pickupHours?: number;
  readonly cancelled?: boolean;
}

/** One offer, or several at the same price. */
export interface PastOffer extends PaidRate {
  /** How many were accepted. */
  readonly accepted: number;
  /** Default 1. */
  readonly offers?: number;
}

/** What both kinds of fit give. */
export interface CurveFit extends Warned {
  readonly rowsUsed: number;
  readonly skipped: { readonly cancelled: number; readonly zeroPrice: number };
  /** Plain sentences for the user on what the curves rest on. */
  readonly assumptions: readonly string[];
  /** The load's curve with the fit's whole error in its spread, for a plan that allows for no shocks. */
  curveFor(load: LoadTraits): LogisticCurve;
}

/** The share of a history that is held out to measure a fit. */
export const HELD_OUT = 0.2;

/** No fitted curve is made narrower than this share of its median. */
export const LEAST_SPREAD = 0.03;

const OPTIONAL_AMOUNT = { min: 0, optional: true };

/** Checks a history, and sets aside its cancelled and zero-price rows. */
export function usableRows<Row extends PaidRate>(
  history: readonly Row[],
  checkMore?: (check: InputCheck, row: Row) => void,
): { rows: Row[]; skipped: CurveFit["skipped"] } {
  if (!Array.isArray(history)) throw new InputError("history", `got ${showValue(history)}, expected a list of rows`);
  const check = new InputCheck();
  const skipped = { cancelled: 0, zeroPrice: 0 };
  const rows = (history as readonly Row[]).filter((row, at) => {
    check.within("history", at);
    if (row?.cancelled) skipped.cancelled++;
    else if (row?.price === 0) skipped.zeroPrice++;
    else if (check.number("price", row?.price, { min: 0, max: 1e18 })) {
      check.number("miles", row.miles, OPTIONAL_AMOUNT);
      check.number("leadTimeHours", row.leadTimeHours, { optional: true });
      check.number("pickupHours", row.pickupHours, { optional: true });
      checkMore?.(check, row);
      return true;
    }
    return false;
  });
  check.finish();
  if (rows.length < 2) {
    const found = `has ${rows.length} usable rows, after ${skipped.cancelled} cancelled and ${skipped.zeroPrice} with no price`;
    throw new InputError("history", `${found}; a fit needs 2 or more, and dozens to be of use`);
  }
  return { rows, skipped };
}

/** The items in a random order. */
export const shuffled = <Item>(items: readonly Item[], random: RandomStream): Item[] =>
  items
    .map((item) => ({ item, place: random.next() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);

/** Whether nearly all rows have a date, and the dates differ enough to tell earlier from later. */
export function isDated(rows: readonly PaidRate[]): boolean {
  const times = rows.flatMap(({ pickupHours }) => pickupHours ?? []);
  return times.length >= 0.8 * rows.length && quantile(times, 0) < quantile(times, 1 - HELD_OUT);
}

/** The earlier rows, and the last fifth. Undated rows count as earliest, and no moment is split between the two. */
export function splitByDate<Row extends PaidRate>(rows: readonly Row[]): [earlier: Row[], later: Row[]] {
  const cut = quantile(
    rows.flatMap(({ pickupHours }) => pickupHours ?? []),
    1 - HELD_OUT,
  );
  const isLater = ({ pickupHours = -Infinity }: Row): boolean => pickupHours >= cut;
  return [rows.filter((row) => !isLater(row)), rows.filter(isLater)];
}

export function quantile(values: ArrayLike<number>, level: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(level * sorted.length))] ?? 0;
}

/** A load's names as keys; empty where it has none. */
export interface Keys {
  readonly origin: string;
  readonly destination: string;
  readonly originRegion: string;
  readonly destinationRegion: string;
  readonly equipment: string;
  readonly lane: string;
}

/** Makes keys, remembering each name, since a long history repeats few of them. */
export function keyMaker(): (load: LoadTraits) => Keys {
  const known = new Map<string | undefined, readonly [key: string, region: string]>([[undefined, ["", ""]]]);
  const keysOf = (name: string | undefined): readonly [string, string] => {
    if (!known.has(name))
      known.set(name, [
        nameKey(name!),
        nameKey(/(?:,\s*([^,]+)|\s([A-Za-z]{2}))$/.exec(name!.trim())?.slice(1).join("") ?? ""),
      ]);
    return known.get(name)!;
  };
  return (load) => {
    const [origin, originRegion] = keysOf(load.origin);
    const [destination, destinationRegion] = keysOf(load.destination);
    const lane = origin || destination ? `${origin}>${destination}` : "";
    return { origin, destination, originRegion, destinationRegion, lane, equipment: keysOf(load.equipment)[0] };
  };
}
