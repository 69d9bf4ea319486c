export const MAX_FILE_BYTES = 2 ** 31;
export const MAX_LINES = 20_000_000;
export const MAX_ROW_CHARACTERS = 1_000_000;
/** The header is sought among this many rows from the top. */
export const HEADER_SEARCH_ROWS = 100;
/** Unpacked. A workbook is read whole, and each sheet must fit in one string. */
export const MAX_WORKBOOK_BYTES = 500 * 2 ** 20;
