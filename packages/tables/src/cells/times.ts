import { showValue } from "@freightopt/foundation";
import { type CellContext, type CellReader, Fault, Habit, unexpected } from "./context.js";
import { parseDate } from "./dates.js";
import { parseNumber, plainCharacters } from "./numbers.js";
import { findZone, toInstant, type Zone } from "./zones.js";

export interface Time {
  /** As written for `hours`; since midnight for `clock`; since 1970 UTC for `instant`. */
  readonly hours: number;
  readonly kind: "hours" | "clock" | "instant";
}

const EXPECTED = "hours (6.5), a time of day (06:30) or a date (2024-03-25 06:30)";
const FEW_HOURS = /^\d{1,3}$/;
const DECIMAL = /^\d+[.,]\d+$/;
const CLOCK = /^(\d{1,3})(?::([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?)? ?(?:([ap])\.? ?m\.?)?$/i;
const DATE_CLOCK_ZONE =
  /^(.*?\d)(?:T|,? (?:at |- )?)(\d\d?(?::\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.? ?m\b\.?)?| ?[ap]\.? ?m\b\.?)) ?(.*)$/i;
/** Plain numbers in this range are a spreadsheet's days, 1954 to 2119. As hours they would be over two years. */
const SERIAL_DAYS = { from: 20_000, to: 80_000, at1970: 25_569 };
const MAX_HOURS = 1_000_000;
const REMEMBERED_DAYS = 1 << 14;

function parseClock(text: string): number | undefined {
  const [, hour, minute, second, half] = text.match(CLOCK) ?? [];
  if (minute === undefined && half === undefined) return undefined;
  let hours = Number(hour);
  if (half) {
    if (hours > 12) return undefined;
    hours = (hours % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  }
  return hours + Number(minute ?? 0) / 60 + Number(second?.replace(",", ".") ?? 0) / 3600;
}

export function timeReader(context: CellContext): CellReader<Time> {
  const { timeZone } = context.options;
  const defaultZone = findZone(timeZone ?? "UTC")!;
  const dating = new Habit<"dated" | "undated">();
  const days = new Map<string, number>();

  function readDay(text: string): number | Fault | undefined {
    const known = days.get(text);
    if (known !== undefined) return known;
    const day = parseDate(text, context.dateOrder);
    if (typeof day === "number" && days.size < REMEMBERED_DAYS) days.set(text, day);
    return day;
  }

  function instantAt(text: string, local: number, zone?: Zone): Time | Fault {
    if (timeZone === undefined && !context.zoning.agrees(zone ? "zoned" : "local", text)) {
      return new Fault(
        `of ${showValue(context.zoning.witness)} and ${showValue(text)} only one has a time zone; give the other's with --time-zone`,
        true,
      );
    }
    const { instant, doubtful } = toInstant(local, zone ?? defaultZone);
    if (doubtful) {
      context.warn(
        "clock change",
        () => `clocks change at ${showValue(text)}, so the earlier offset was used; add one such as -05:00 to be exact`,
      );
    }
    // Rounded to the millisecond, so that every spelling of an instant gives the same bits.
    return { hours: Math.round(instant * 3_600_000) / 3_600_000, kind: "instant" };
  }

  function readDateTime(text: string, [, date, clock, zoneName]: RegExpMatchArray): Time | Fault {
    const day = readDay(date!) ?? unexpected(text, EXPECTED);
    if (day instanceof Fault) return day;
    const hours = parseClock(clock!);
    if (hours === undefined || hours > 24) return unexpected(text, "a time of day from 00:00 to 24:00");
    const zone = zoneName ? findZone(zoneName.replace(/(?<=[\dZ])\[.*\]$/, "")) : undefined;
    if (zoneName && !zone) return unexpected(text, "a time zone such as -06:00, CST or America/Chicago after the time");
    return instantAt(text, day + hours, zone);
  }

  function readNumber(text: string): Time | Fault {
    if (/^0\d[0-5]\d$/.test(text)) return unexpected(text, "a colon in a time of day, as in 06:30 and 18:00");
    const number = parseNumber(text.replace(/ ?h(?:rs?|ours?)?$/i, ""), context);
    if (number instanceof Fault) return number;
    if (number === undefined || Math.abs(number) > MAX_HOURS) return unexpected(text, EXPECTED);
    if (number < SERIAL_DAYS.from || number >= SERIAL_DAYS.to) return { hours: number, kind: "hours" };
    return instantAt(text, Math.round((number - SERIAL_DAYS.at1970) * 86_400) / 3600);
  }

  function read(text: string): Time | Fault {
    if (FEW_HOURS.test(text)) return { hours: Number(text), kind: "hours" };
    if (DECIMAL.test(text)) return readNumber(text);
    const hours = parseClock(text);
    if (hours !== undefined) return { hours, kind: hours > 24 ? "hours" : "clock" };
    const parts = text.match(DATE_CLOCK_ZONE);
    if (parts) return readDateTime(text, parts);
    const day = readDay(text);
    if (day === undefined) return readNumber(text);
    return day instanceof Fault ? day : instantAt(text, day);
  }

  return (text) => {
    const time = read(plainCharacters(text));
    if (time instanceof Fault || dating.agrees(time.kind === "instant" ? "dated" : "undated", text)) return time;
    return dating.clash(text, "and only one of the two has a date");
  };
}
