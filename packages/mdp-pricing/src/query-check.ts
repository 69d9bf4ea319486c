import { InputCheck, InputError } from "@freightopt/foundation";
import type { PricingResponse } from "./oracle.js";

/** Throws unless `load` is an index below `loadCount` and the terminal cost is finite. */
export function checkQuery(load: number, loadCount: number, terminalCost: number): void {
  const check = new InputCheck();
  check.number("load", load, { whole: true, min: 0, max: loadCount - 1 });
  check.number("terminalCost", terminalCost);
  check.finish();
}

/** Typed arrays drop writes past their end without a word. */
export function checkBatch(loads: Int32Array, terminalCost: Float64Array, response: PricingResponse): void {
  const room = Math.min(terminalCost.length, response.unbookedProbability.length, response.expectedSpend.length);
  if (room < loads.length) {
    throw new InputError("loads", `got ${loads.length}, but terminalCost or response has room for only ${room}`);
  }
}
