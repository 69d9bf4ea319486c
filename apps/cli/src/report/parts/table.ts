import { fixed } from "../../shell/format.js";
import { Html, html } from "./html.js";
import { enhanceTables, formatCell, type TableCell, type TableColumn } from "./table-script.js";

export type { TableCell, TableColumn };

const PAGE_ROWS = 15;
/** Tables of up to this many rows need no filter. */
const FEW_ROWS = 10;
/** Beyond this a page is slow to open, and the CSV files are the place to look. */
export const MOST_ROWS = 20_000;

export const TABLE_SCRIPT = `(${enhanceTables})(${formatCell}, ${PAGE_ROWS});`;

function grid(columns: readonly TableColumn[], rows: readonly (readonly TableCell[])[], isSortable: boolean): Html {
  const head = columns.map(
    ({ title, kind }) =>
      html`<th scope="col" class="${kind}">${isSortable ? html`<button type="button">${title}</button>` : title}</th>`,
  );
  const body = rows.map(
    (row) =>
      html`<tr>${columns.map((column, at) => html`<td class="${column.kind}">${formatCell(row[at]!, column)}</td>`)}</tr>`,
  );
  return html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** A few rows of finished text under a header row, the first column set left. */
export function plainTable([header, ...rows]: readonly (readonly string[])[]): Html {
  return grid(
    (header ?? []).map((title, at) => ({ title, kind: at === 0 ? "text" : "number" })),
    rows,
    false,
  );
}

/**
 * A table to sort and filter, without the columns in which no row has anything. Its first page shows without scripts too.
 * `total` is how many rows there were to choose from.
 */
export function dataTable(
  name: string,
  allColumns: readonly TableColumn[],
  allRows: readonly (readonly TableCell[])[],
  total = allRows.length,
): Html {
  const kept = [...allColumns.keys()].filter((at) => allRows.some((row) => row[at] !== null && row[at] !== ""));
  const columns = kept.map((at) => allColumns[at]!);
  const scales = columns.map(
    ({ kind, decimals = 0 }) => 10 ** (decimals + (kind === "share" || kind === "bar" ? 2 : 0)),
  );
  const rows = allRows
    .slice(0, MOST_ROWS)
    .map((row) =>
      kept
        .map((at) => row[at]!)
        .map((cell, at) => (typeof cell === "number" ? Math.round(cell * scales[at]!) / scales[at]! : cell)),
    );
  const data = new Html(JSON.stringify({ columns, rows }).replaceAll("<", "\\u003c"));
  const controls = html`<div class="controls"><input type="search" placeholder="Filter ${name}" aria-label="Filter ${name}">
<output></output><button type="button" aria-label="Previous page">‹</button><button type="button" aria-label="Next page">›</button></div>`;
  return html`${total > rows.length && html`<p>Only the first ${fixed(rows.length)} of ${fixed(total)} ${name} are listed here.</p>`}
<div class="data" id="${name}">${rows.length > FEW_ROWS && controls}${grid(columns, rows.slice(0, PAGE_ROWS), true)}<script type="application/json">${data}</script></div>`;
}

export const textColumns = (...titles: string[]): TableColumn[] => titles.map((title) => ({ title, kind: "text" }));
