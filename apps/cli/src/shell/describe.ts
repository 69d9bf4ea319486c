import type { Tile } from "../report/parts/page.js";
import { alignColumns, fixed } from "./format.js";

const ROWS_LISTED = 20;

export const STOPPED = {
  signal: "stopped by Ctrl-C",
  "time-limit": "stopped by the time limit",
  "iteration-limit": "stopped by the iteration limit",
  "node-limit": "stopped by the node limit",
};

/** A report's tiles, as lines for a terminal. */
export const listFigures = (figures: readonly Tile[]): string[] =>
  alignColumns(figures.map(({ label, figure }) => [label, figure])).map((line, at) => `${line}  ${figures[at]!.note}`);

/** The first rows of a table, after a blank line. */
export function listSome(rows: readonly (readonly string[])[], textColumns = 1): string[] {
  const more = rows.length - ROWS_LISTED;
  return rows.length > 0
    ? ["", ...alignColumns(rows.slice(0, ROWS_LISTED), textColumns), ...(more > 0 ? [`and ${fixed(more)} more`] : [])]
    : [];
}
