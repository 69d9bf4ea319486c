import type { TableInfo } from "@freightopt/tables";
import type { TableReader } from "../shell/table-reader.js";

const FAULTS_KEPT = 1000;

/** Faults found while a table is scanned. Their places can only be named once it has been read. */
export class RowFaults {
  readonly #faults: { row: number; column: string; message: string }[] = [];

  add(row: number, column: string, message: string): undefined {
    if (this.#faults.length < FAULTS_KEPT) this.#faults.push({ row, column, message });
  }

  report(table: Pick<TableInfo<unknown>, "place">, reader: TableReader): void {
    for (const { row, column, message } of this.#faults) reader.fail(table.place(row, column), message);
  }
}
