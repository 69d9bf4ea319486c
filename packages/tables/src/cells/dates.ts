import { showValue } from "@freightopt/foundation";
import type { DateOrder } from "../options.js";
import { type Fault, type Habit, Undecided, unexpected } from "./context.js";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)$/;
/** 24-03-04 is left out, since it may as well start with its year. */
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|(?<!-)\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[- /](\d\d?)(?:st|nd|rd|th)?(?:, ?|[- /])(\d{4}|\d\d)$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;

function monthNumber(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function midnight(text: string, yearDigits: string, month: number, day: number): number | Fault {
  let year = Number(yearDigits);
  if (yearDigits.length === 2) year += year < 70 ? 2000 : 1900;
  const start = Date.UTC(year, month - 1, day);
  const exists = year >= 1900 && month >= 1 && month <= 12 && day >= 1 && start < Date.UTC(year, month, 1);
  return exists ? start / 3_600_000 : unexpected(text, "a day that is in the calendar, from 1900 on");
}

/**
 * The start of a day, in hours since 1970, by the column's habit for 3/4/2024.
 * `undefined` means that the text is no date.
 */
export function parseDate(text: string, dateOrder: Habit<DateOrder>): number | Fault | undefined {
  const date = text.replace(WEEKDAY, "");
  let parts = date.match(YEAR_FIRST);
  if (parts) return midnight(text, parts[1]!, Number(parts[3]), Number(parts[4]));
  parts = date.match(COMPACT);
  if (parts) return midnight(text, parts[1]!, Number(parts[2]), Number(parts[3]));
  parts = date.match(DAY_THEN_NAME);
  if (parts) return midnight(text, parts[3]!, monthNumber(parts[2]!), Number(parts[1]));
  parts = date.match(NAME_THEN_DAY);
  if (parts) return midnight(text, parts[3]!, monthNumber(parts[1]!), Number(parts[2]));
  parts = date.match(YEAR_LAST);
  if (!parts) return undefined;

  const [first, second] = [Number(parts[1]), Number(parts[3])];
  const monthFirst = midnight(text, parts[4]!, first, second);
  const dayFirst = midnight(text, parts[4]!, second, first);
  if (first === second || (typeof monthFirst !== "number" && typeof dayFirst !== "number")) return monthFirst;
  if (typeof monthFirst !== typeof dayFirst) {
    const order = typeof monthFirst === "number" ? "mdy" : "dmy";
    if (!dateOrder.agrees(order, text)) return dateOrder.clash(text, "with day and month the other way round");
  }
  const order = dateOrder.shown ?? dateOrder.assumed;
  if (order) return order === "mdy" ? monthFirst : dayFirst;
  return new Undecided(
    dateOrder,
    `${showValue(text)} could be month first (--date-order mdy) or day first (--date-order dmy), and the file does not show which`,
  );
}
