import type { Columns, TableSource } from "@freightopt/tables";
import type { TableReader } from "../shell/table-reader.js";
import type { FLEET_TABLES } from "./columns.js";
import type { FleetTable } from "./read-lanes.js";

/** Lets a command read some of a fleet problem's tables with more columns of its own. */
export interface TableVariant {
  /** The bundled one to start from. */
  readonly example: string;
  /** All that it may read, for `--column`. */
  readonly tables: readonly Columns[];
  /** Undefined leaves a table to the usual reader. */
  read<Name extends keyof typeof FLEET_TABLES>(
    name: Name,
    sources: ReadonlyMap<string, TableSource>,
    reader: TableReader,
  ): Promise<FleetTable<Name>> | undefined;
}
