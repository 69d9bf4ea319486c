import { showValue } from "@freightopt/foundation";
import type { DecimalMark } from "../options.js";
import { type CellContext, type Fault, Undecided, unexpected } from "./context.js";

const WHOLE = /^-?\d{1,15}$/;
const PLAIN_DECIMAL = /^-?\d{1,15}\.\d+$/;
/** A thousand and something, or a number with three decimals. */
const EITHER_MARK = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_POINT =
  /^[+-]?(?:(?:\d+|[1-9]\d{0,2}([, '’])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?(?:(?:\d+|[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*)(?:,\d+)?|,\d+)(?:e[+-]?\d+)?$/i;

/** Full-width digits and typographic minus signs as their plain forms. */
export function plainCharacters(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(/[！-～]/g, (wide) => wide.normalize("NFKC")).replace(/[−‐‑–]/g, "-");
}

function valueWith(mark: DecimalMark, digits: string): number {
  return Number(mark === "." ? digits.replace(/[, '’]/g, "") : digits.replace(/[. '’]/g, "").replace(",", "."));
}

/**
 * Reads digits with a sign, thousands marks and a decimal mark, by the habit of their column.
 * `undefined` means that they are no number, which the caller puts in its own words.
 */
export function parseNumber(digits: string, { decimalMark }: CellContext): number | Fault | undefined {
  if (WHOLE.test(digits)) return Number(digits) + 0; // never -0
  if (decimalMark.shown === "." && PLAIN_DECIMAL.test(digits)) return Number(digits) + 0;
  let mark: DecimalMark | undefined;
  if (EITHER_MARK.test(digits)) {
    mark = decimalMark.shown ?? decimalMark.assumed;
    if (!mark) {
      const readings = `${valueWith(".", digits)} (--decimal-mark .) or ${valueWith(",", digits)} (--decimal-mark ,)`;
      return new Undecided(decimalMark, `${showValue(digits)} could be ${readings}, and the file does not show which`);
    }
  } else {
    const point = WITH_POINT.test(digits);
    const comma = WITH_COMMA.test(digits);
    if (!point && !comma) return undefined;
    mark = point ? "." : ",";
    if (point !== comma && !decimalMark.agrees(mark, digits)) {
      return decimalMark.clash(digits, "with another decimal mark");
    }
  }
  const value = valueWith(mark, digits) + 0;
  return Number.isFinite(value) ? value : unexpected(digits, "a number of a usual size");
}
