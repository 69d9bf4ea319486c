import { RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import type { EvaluateOptions } from "./evaluation.js";
import type { RandomQuantity } from "./random-quantity.js";

const CHANCE = shapeOf<{ quantity: number; probability: number }>({ quantity: true, probability: true });
export const QUANTITY = shapeOf<Exclude<RandomQuantity, number>>(
  { kind: true, mean: true, standardDeviation: true, min: true, max: true, rows: CHANCE, quantities: true },
  { meant: { sd: "standardDeviation", stdDev: "standardDeviation" } },
);

export const EVALUATE_OPTIONS = shapeOf<EvaluateOptions>({ ...RUN_FIELDS, samples: true });

/** What other packages call a count of iterations. */
export const MEANT_ITERATIONS = { meant: { maxIterations: "iterations", passes: "iterations" } } as const;
