/** A spreadsheet runs a cell that starts with = + - or @, unless an apostrophe comes first. */
const FORMULA = /^['\s]*[=+\-@＝＋－＠]/;

/** What databases write for no value. "NA" and "None" are left out, since they can be names. */
export const NO_VALUE = /^(?:null|\(null\)|#?n\/a|\\n)$/i;
export const SPREADSHEET_ERROR = /^#(?:ref!|value!|div\/0!|name\?|num!|null!|spill!|calc!|error!|##+)$/i;
/** A long id that a spreadsheet took for a number and rounded. */
export const ROUNDED_ID = /^\d(?:[.,]\d+)?E\+\d\d$/;

/** Whether a spreadsheet or our reader would take this for something other than text. */
function needsGuard(text: string): boolean {
  if (FORMULA.test(text)) return true;
  const bare = text.startsWith("'") ? text.replace(/^'+/, "") : text;
  return NO_VALUE.test(bare) || SPREADSHEET_ERROR.test(bare) || ROUNDED_ID.test(bare);
}

export const guard = (text: string): string => (needsGuard(text) ? `'${text}` : text);

/** The inverse of `guard`. An apostrophe that it would not have added stays. */
export const unguard = (text: string): string => (text.startsWith("'") && needsGuard(text) ? text.slice(1) : text);
