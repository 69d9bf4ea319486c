import { type Coordinates, InputCheck, InputError } from "@freightopt/foundation";
import { isName } from "@freightopt/foundation/internal";
import { MONEY } from "../model/compile-lanes.js";

/** A load that was offered once, whether or not it was hauled. */
export interface PastLoad {
  readonly origin: string;
  readonly destination: string;
  /** Hours since the start of 1970 on the dispatcher's own clock, such as `Date.parse("2025-03-04") / 3.6e6`. */
  readonly pickupHours: number;
  /** What it paid, before the cost of its miles. Give this or `profit`. */
  readonly revenue?: number;
  readonly profit?: number;
  readonly miles?: number;
  /** A place is put at the mean of the points given for it, so it may be a whole region. */
  readonly originPoint?: Coordinates;
  readonly destinationPoint?: Coordinates;
}

/** From 1900 to 2200. */
export const HOURS = { min: -613_608, max: 2_016_168, hint: "give hours since 1970, not seconds" };

export function checkPastLoads(history: readonly PastLoad[]): void {
  if (!Array.isArray(history) || history.length === 0) throw new InputError("history", "has no loads to learn from");
  const check = new InputCheck();
  for (const [at, load] of (history as readonly (PastLoad | undefined)[]).entries()) {
    check.within("history", at);
    isName(check, "origin", load?.origin);
    isName(check, "destination", load?.destination);
    check.number("pickupHours", load?.pickupHours, HOURS);
    check.number("miles", load?.miles, { above: 0, max: 1e5, optional: true });
    if (load?.profit === undefined) check.number("revenue", load?.revenue, { ...MONEY, hint: "or give a profit" });
    else check.number("profit", load.profit, MONEY);
    for (const end of ["originPoint", "destinationPoint"] as const) {
      if (!load?.[end]) continue;
      check.number(`${end}.latitude`, load[end].latitude, { min: -90, max: 90 });
      check.number(`${end}.longitude`, load[end].longitude, { min: -180, max: 180 });
    }
  }
  check.finish();
}
