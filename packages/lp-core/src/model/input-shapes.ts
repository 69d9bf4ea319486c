import { RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import type { Columns, Entries, LinearProblem, Rows } from "./problem.js";
import type { LinearSolveOptions } from "./result.js";

const BOUNDS = {
  lb: "lower",
  min: "lower",
  lowerBound: "lower",
  ub: "upper",
  max: "upper",
  upperBound: "upper",
} as const;

export const COLUMNS = shapeOf<Columns>(
  { cost: true, lower: true, upper: true, integer: true, names: true },
  { meant: { ...BOUNDS, capacity: "upper", integrality: "integer", isInteger: "integer", binary: "integer" } },
);

export const ROWS = shapeOf<Rows>({ lower: true, upper: true, names: true }, { meant: BOUNDS });

export const PROBLEM = shapeOf<LinearProblem>(
  {
    sense: true,
    offset: true,
    columns: COLUMNS,
    rows: ROWS,
    entries: shapeOf<Entries>({ row: true, column: true, value: true }),
  },
  { meant: { direction: "sense", maximise: "sense", maximize: "sense", constant: "offset" } },
);

/** Callers pass on a whole run's options, so `seed` is known too. */
export const SOLVE_OPTIONS = shapeOf<LinearSolveOptions & { seed?: number }>(
  {
    ...RUN_FIELDS,
    relax: true,
    method: true,
    gap: true,
    relativeGap: true,
    nodeLimit: true,
    start: true,
    ray: true,
    shouldStop: true,
  },
  { meant: { mipGap: "gap", maxNodes: "nodeLimit", timeout: "timeLimitSeconds" } },
);
