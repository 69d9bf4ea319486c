import { InvalidArgumentError } from "commander";

export const wholeNumber =
  (min: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number of ${min} or more.`);
  };

export const figure = (value: number, decimals = 0): string =>
  value.toLocaleString("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: "negative",
  });

/** A table that reads well in a terminal and can be pasted into the docs. */
export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, at) => Math.max(3, title.length, ...rows.map((row) => row[at]!.length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, at) => cell.padEnd(widths[at]!)).join(" | ")} |`;
  return [line(header), line(widths.map((width) => "-".repeat(width))), ...rows.map(line)].join("\n");
}

/** Says on stderr what is being worked on. */
export function announce(what: string): void {
  process.stderr.write(`[${figure(performance.now() / 1000)} s] ${what}\n`);
}
