import { showValue } from "@freightopt/foundation";
import { CellContext, type CellReader, Fault, unexpected } from "../cells/context.js";
import { tidy } from "../cells/text.js";
import { NO_VALUE, SPREADSHEET_ERROR } from "../formula-guard.js";
import type { ReadOptions } from "../options.js";
import type { Binding } from "./header.js";

/** Blank too, where a number, date or flag is due. */
const NO_QUANTITY = /^(?:n\.?a\.?|nan|nat|none|nil|[-–—]+)$/i;
/** The first characters of every cell that stands for no value or a spreadsheet's error. */
const SUSPECT_STARTS = new Set([..."nN#(\\-–—"].map((character) => character.charCodeAt(0)));

/** One declared column while a table is being read. */
export class Field {
  readonly name: string;
  readonly binding: Binding;
  readonly context: CellContext;
  readonly #read: CellReader<unknown>;

  constructor(binding: Binding, options: ReadOptions, warn: CellContext["warn"]) {
    this.name = binding.name;
    this.binding = binding;
    this.context = new CellContext(options, binding.unit, warn);
    this.#read = binding.column.type.reader(this.context);
  }

  /** Its value in a row, `undefined` for an allowed blank, or a `Fault`. */
  read(cells: readonly string[]): unknown {
    const { positions, repeats, column } = this.binding;
    let text = tidy(cells[positions[0]!] ?? "");
    for (let at = 0; at < repeats.length; at++) {
      const other = tidy(cells[repeats[at]!] ?? "");
      if (other !== text) {
        return new Fault(
          `two columns have this header, and hold ${showValue(text)} and ${showValue(other)}; rename or delete one`,
          true,
        );
      }
    }
    if (positions.length > 1) {
      const parts = positions.map((at) => tidy(cells[at] ?? ""));
      text = parts.filter((part) => part !== "" && !NO_VALUE.test(part)).join(column.type.joiner ?? " ");
    }
    if (text === "") return column.optional ? undefined : new Fault("is empty; fill it in or delete the row");
    if (SUSPECT_STARTS.has(text.charCodeAt(0))) {
      if (NO_VALUE.test(text) || (!column.type.verbal && NO_QUANTITY.test(text))) {
        if (!column.optional) return unexpected(text, "a value; fill it in or delete the row");
        if (text[0] === "#") this.context.warn("lookup", () => "#N/A, a failed lookup, was read as blank");
        return undefined;
      }
      if (SPREADSHEET_ERROR.test(text)) {
        return new Fault(`got ${showValue(text)}, a spreadsheet's error; mend the cell there and save it again`);
      }
    }
    return this.#read(text);
  }
}
