import { InputError } from "@freightopt/foundation";
import { tidy } from "../cells/text.js";
import { HEADER_SEARCH_ROWS } from "../limits.js";
import type { Grid } from "../sources/source.js";
import type { Binding, HeaderMatcher } from "./header.js";

/** Where a table lies within its grid. */
export interface Layout {
  readonly headerRowNumber: number;
  readonly header: readonly string[];
  readonly bindings: readonly Binding[];
}

const TOTAL = /^(?:grand |sub-? ?)?totals?:?$/i;

const filledCount = (cells: readonly string[]): number => cells.filter((cell) => tidy(cell) !== "").length;

/** The header is the first of the top rows to name the most declared columns; failing that, the fullest. */
export async function findLayout(
  name: string,
  grid: Grid,
  matcher: HeaderMatcher,
  warnings: string[],
): Promise<Layout> {
  const top: (readonly string[])[] = [];
  try {
    for await (const { rows } of grid.batches()) {
      top.push(...rows.slice(0, HEADER_SEARCH_ROWS - top.length));
      if (top.length === HEADER_SEARCH_ROWS) break;
    }
  } catch (error) {
    // A broken row below the header is met again later, and reported with the other faults.
    if (!top.some((cells) => matcher.rate(cells) > 0)) throw error;
  }
  let ratings = top.map((cells) => matcher.rate(cells));
  if (!ratings.some(Boolean)) ratings = top.map(filledCount);
  if (!ratings.some(Boolean)) {
    const state = top.length < HEADER_SEARCH_ROWS ? "is empty" : `has nothing in its first ${HEADER_SEARCH_ROWS} rows`;
    throw new InputError(name, `${state}; a table starts with a row of column names`);
  }
  const at = ratings.indexOf(Math.max(...ratings));
  const header = top[at]!;
  const place = `${name}, row ${at + 1}`;
  const bindings = matcher.bind(header, place, warnings);
  const width = filledCount(header);
  if (top.slice(0, at).some((cells) => filledCount(cells) >= width)) {
    warnings.push(`${place}: is the header, so the rows above it were skipped`);
  }
  return { headerRowNumber: at + 1, header: header.map(tidy), bindings };
}

/** Tells data from what people put between and below it. */
export function classifyRow(cells: readonly string[], { header, bindings }: Layout): "data" | "nothing" | "total" {
  let at = 0;
  let first = "";
  for (; at < cells.length; at++) {
    first = tidy(cells[at]!);
    if (first !== "") break;
  }
  if (first === "" || first === "```") return "nothing";
  // Exports that were joined end to end repeat their header.
  if (first === header[at] && header.every((label, position) => label === tidy(cells[position] ?? "")))
    return "nothing";
  if (!TOTAL.test(first)) return "data";
  const namesSomething = bindings.some(
    ({ column, positions }) =>
      column.type.verbal && positions.some((position) => position !== at && /\p{L}/u.test(cells[position] ?? "")),
  );
  return namesSomething ? "data" : "total";
}
