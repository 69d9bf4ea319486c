export type { Time } from "./cells/times.js";
export { findZone } from "./cells/zones.js";
export { type Column, type ColumnOptions, type Columns, column, type RowOf } from "./columns.js";
export type { ReadOptions } from "./options.js";
export { readTable, scanTable, type Table, type TableInfo } from "./reading/read-table.js";
export { findTables, tableFile } from "./sources/files.js";
export type { TableSource } from "./sources/source.js";
export { type OutputFile, writeFileAtomically, writeFilesAtomically } from "./writing/atomic.js";
export { type Cell, csvChunks, writeTable } from "./writing/csv.js";
