import type { CellObject } from "@e965/xlsx";

/** The serial numbers of 1970-01-01 in a spreadsheet's two date systems. */
const EPOCH_DAY = { from1900: 25_569, from1904: 24_107 };
/** Below this a serial is a time of day or a duration, whatever its format says; no load is from 1900. */
const FIRST_DATE = 366;
/** A spreadsheet keeps 15 digits, so a longer whole number has lost some. */
const FIRST_ROUNDED = 1e15;

/** A format without its quoted text, escapes, colours and conditions. */
const codesOf = (format: string): string => format.replace(/"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]/gi, "");

function timeText(days: number, isFrom1904: boolean): string {
  const seconds = Math.round(days * 86_400);
  if (days < FIRST_DATE) {
    const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
    return parts.map((part) => String(part).padStart(2, "0")).join(":");
  }
  const date = new Date(1000 * (seconds - 86_400 * (isFrom1904 ? EPOCH_DAY.from1904 : EPOCH_DAY.from1900)));
  return Number.isNaN(date.getTime())
    ? "#NUM!"
    : date.toISOString().slice(0, 19).replace("T", " ").replace(" 00:00:00", "");
}

function numberText(value: number): string {
  if (Math.abs(value) >= FIRST_ROUNDED) return value.toExponential().toUpperCase();
  const text = String(Number(value.toPrecision(15)));
  // In text, 1.234 might be a thousand and more; a fourth decimal says that it is not.
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text;
}

/**
 * A cell as the text that means the same in a CSV file. The stored value counts and not its rounded display, but the
 * format tells dates, percentages and ids padded with zeros from plain numbers.
 */
export function cellText(
  cell: CellObject | undefined,
  isFrom1904: boolean,
  display: (format: string, value: number) => string,
): string {
  // A program that writes formulas may leave out their results.
  if (cell?.f && (cell.v === undefined || cell.t === "z")) return "#CALC!";
  if (cell?.v === undefined || cell.t === "z") return "";
  if (cell.t === "e") return cell.v === 0x2a ? "#N/A" : (cell.w ?? "#VALUE!");
  if (cell.v instanceof Date) return cell.v.toISOString().slice(0, 19).replace("T", " ");
  if (typeof cell.v !== "number") return String(cell.v);
  const format = typeof cell.z === "string" ? cell.z : "General";
  if (format === "General") return numberText(cell.v);
  const codes = codesOf(format);
  if (/[dmyhs]/i.test(codes.replace(/general|e[+-]/gi, "")) && cell.v >= 0) return timeText(cell.v, isFrom1904);
  if (codes.includes("%")) return `${numberText(100 * cell.v)}%`;
  return /^00[0 -]*$/.test(codes) && Number.isInteger(cell.v) ? display(format, cell.v) : numberText(cell.v);
}
