import { type Estimate, interval95 } from "@freightopt/foundation";

const formats = new Map<number, Intl.NumberFormat>();

/** A number with thousands marks and a fixed count of decimals. */
export function fixed(value: number, decimals = 0): string {
  let format = formats.get(decimals);
  if (!format) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    format = new Intl.NumberFormat("en-US", { ...digits, signDisplay: "negative" });
    formats.set(decimals, format);
  }
  return format.format(value);
}

const moneyDecimals = (amount: number): number => (amount !== 0 && Math.abs(amount) < 100 ? 2 : 0);

/** Money in the user's own currency: whole units, unless the sum is small enough for cents to matter. */
export const money = (amount: number): string => fixed(amount, moneyDecimals(amount));

/** The standard error of a sum of money, as finely as the sum itself, or finer if it would show as 0. */
export const moneyError = ({ mean, standardError }: Estimate): string =>
  fixed(standardError, standardError > 0.005 && standardError < 1 ? 2 : moneyDecimals(mean));

export const moneyInterval = (estimate: Estimate): string => interval95(estimate).map(money).join(" to ");

export const percent = (share: number, decimals = 1): string => `${fixed(share * 100, decimals)}%`;

export const counted = (count: number, noun: string): string => `${fixed(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Users' text without the control characters that could redraw a terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, " ");

/** Lines up rows for a terminal. The first `textColumns` columns are set left and the others right. */
export function alignColumns(rows: readonly (readonly string[])[], textColumns = 1): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  }
  const pad = (cell: string, at: number): string =>
    at < textColumns ? cell.padEnd(widths[at]!) : cell.padStart(widths[at]!);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

export const shortNumber = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 }).format;

/** For the ticks of an axis that counts. */
export const wholeOnly = (value: number): string => (Number.isInteger(value) ? fixed(value) : "");
