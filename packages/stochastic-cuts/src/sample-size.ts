import { InputError } from "@freightopt/foundation";
import type { Settings } from "./method.js";
import type { MethodName } from "./methods.js";
import { outcomeCount, targetsOf } from "./model/outcomes.js";
import type { StochasticProgram } from "./model/program.js";
import { MOST_OUTCOMES } from "./multistage/sddp.js";

/** Over 3 GB, before any of them is solved. */
const MOST_VALUES = 4e8;

/** Refuses a number of `scenarios` whose random values could not be held. */
export function checkSampleSize(method: MethodName, { nodes }: StochasticProgram, { scenarios = 0 }: Settings): void {
  const widths = nodes
    .filter((node) => method === "saa" || outcomeCount(node) > MOST_OUTCOMES)
    .map((node) => targetsOf(node).length);
  const width = widths.reduce((total, own) => (method === "saa" ? Math.max(total, own) : total + own), 0);
  if ((method !== "saa" && method !== "sddp") || scenarios * width <= MOST_VALUES) return;
  throw new InputError(
    "scenarios",
    `got ${scenarios}, each with ${width} random values, which is too many to hold; ask for ${Math.floor(MOST_VALUES / width)} at most`,
  );
}
