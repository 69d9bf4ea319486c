import { InputCheck, showValue } from "@freightopt/foundation";
import { shapeOf } from "@freightopt/foundation/internal";
import { findZone } from "./cells/zones.js";

export type DecimalMark = "." | ",";
export type DateOrder = "mdy" | "dmy";

/** What a file may leave open. One set of options serves many tables, so a column's own evidence comes first. */
export interface ReadOptions {
  /** Our column name to the user's header, or to several joined by `+`. Names of other tables are ignored. */
  readonly rename?: Readonly<Record<string, string>>;
  /** For files without a byte-order mark, such as `windows-1250` or `gbk`. */
  readonly encoding?: string;
  readonly decimalMark?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** The zone of dates that name none, such as `America/Chicago` or `-06:00`. Default UTC. */
  readonly timeZone?: string;
  /** The unit of distances whose header and cells name none. Default miles, with a warning. */
  readonly distanceUnit?: "miles" | "km";
  /** Aborting rejects with the signal's reason: half a table is of no use. */
  readonly signal?: AbortSignal;
}

export const READ_OPTIONS = shapeOf<ReadOptions>(
  {
    rename: true,
    encoding: true,
    decimalMark: true,
    dateOrder: true,
    timeZone: true,
    distanceUnit: true,
    signal: true,
  },
  { meant: { decimal: "decimalMark", columns: "rename" } },
);

export function checkOptions({ decimalMark, dateOrder, distanceUnit, timeZone }: ReadOptions): void {
  const check = new InputCheck();
  if (decimalMark !== undefined && decimalMark !== "." && decimalMark !== ",") {
    check.fail("--decimal-mark", `got ${showValue(decimalMark)}, expected "." or ","`);
  }
  if (dateOrder !== undefined) check.oneOf("--date-order", dateOrder, ["mdy", "dmy"]);
  if (distanceUnit !== undefined) check.oneOf("--distance-unit", distanceUnit, ["miles", "km"]);
  if (timeZone !== undefined && !findZone(timeZone)) {
    check.fail("--time-zone", `got ${showValue(timeZone)}, expected a zone such as America/Chicago, UTC or -06:00`);
  }
  check.finish();
}
