// These two functions are copied into the page as text, so they may use nothing outside themselves.
/// <reference lib="dom" />

export interface TableColumn {
  readonly title: string;
  /** `share` shows 0.4 as 40%, and `bar` draws it too. Default `number`. */
  readonly kind?: "text" | "number" | "share" | "bar";
  readonly decimals?: number;
}

export type TableCell = string | number | null;

export function formatCell(cell: TableCell, { kind, decimals = 0 }: TableColumn): string {
  if (typeof cell !== "number") return cell ?? "–";
  const style = kind === "share" || kind === "bar" ? "percent" : "decimal";
  return cell.toLocaleString("en-US", {
    style,
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: "negative",
  });
}

/** Makes each data table sort, filter and turn pages. Only one page of rows is ever in the document. */
export function enhanceTables(format: typeof formatCell, pageRows: number): void {
  for (const holder of Array.from(document.querySelectorAll(".data"))) {
    const { columns, rows } = JSON.parse(holder.querySelector("script")!.textContent!) as {
      columns: TableColumn[];
      rows: TableCell[][];
    };
    const headers = Array.from(holder.querySelectorAll("th"));
    const filter = holder.querySelector("input");
    const [back, forward] = Array.from(holder.querySelectorAll<HTMLButtonElement>(".controls button"));
    const collator = new Intl.Collator("en", { numeric: true });
    let shown = rows;
    let first = 0;

    const draw = (): void => {
      const body = holder.querySelector("tbody")!;
      body.replaceChildren();
      for (const row of shown.slice(first, first + pageRows)) {
        const line = body.insertRow();
        for (const [at, column] of columns.entries()) {
          const cell = Object.assign(line.insertCell(), {
            textContent: format(row[at]!, column),
            className: column.kind ?? "",
          });
          if (column.kind === "bar") cell.style.setProperty("--share", `${100 * Number(row[at])}%`);
          if (column.kind === "text") cell.title = cell.textContent;
        }
      }
      if (!back || !forward) return;
      const [from, until, count] = [first + 1, Math.min(shown.length, first + pageRows), shown.length].map((each) =>
        each.toLocaleString("en-US"),
      );
      holder.querySelector("output")!.textContent =
        shown.length === 0 ? "No rows match" : `${from}–${until} of ${count}`;
      back.disabled = first === 0;
      forward.disabled = first + pageRows >= shown.length;
    };
    const select = (): void => {
      const words = filter?.value.toLowerCase().split(/\s+/).filter(Boolean) ?? [];
      shown = rows.filter((row) =>
        words.every((word) => row.some((cell) => typeof cell === "string" && cell.toLowerCase().includes(word))),
      );
      first = 0;
      draw();
    };

    for (const [at, header] of headers.entries()) {
      header.addEventListener("click", () => {
        const isAscending = header.ariaSort ? header.ariaSort === "descending" : columns[at]!.kind === "text";
        for (const other of headers)
          other.ariaSort = other === header ? (isAscending ? "ascending" : "descending") : null;
        rows.sort(({ [at]: one = null }, { [at]: other = null }) => {
          if (one === null || other === null) return Number(one === null) - Number(other === null);
          return (
            (isAscending ? 1 : -1) *
            (typeof one === "number" ? one - Number(other) : collator.compare(one, String(other)))
          );
        });
        select();
      });
    }
    filter?.addEventListener("input", select);
    for (const [button, by] of [
      [back, -pageRows],
      [forward, pageRows],
    ] as const) {
      button?.addEventListener("click", () => {
        first += by;
        draw();
      });
    }
    draw();
  }
}
