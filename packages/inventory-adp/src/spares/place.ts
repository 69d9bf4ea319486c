import type { Run } from "@freightopt/foundation";
import { Pace } from "../model/pace.js";
import type { Grid } from "./grid.js";
import { learnByGroups } from "./grouped-values.js";
import { placeByMedian } from "./p-median.js";
import { learnQuadratic } from "./quadratic-values.js";
import { type Placement, scenariosFor } from "./scenarios.js";
import { expectedWorths, swapSpares } from "./swaps.js";

export const METHODS = ["substation", "owner", "linear", "quadratic", "p-median"] as const;

export interface PlacingOptions {
  /** Default "substation", the paper's PLLO; "owner" is its PLTO. "linear" piles spares into good substations. */
  readonly method?: (typeof METHODS)[number];
  /** Default 2,000, and 600 for "quadratic". */
  readonly iterations?: number;
  /** Whether to then move single spares for as long as that saves. Default true. */
  readonly swaps?: boolean;
}

async function learn(grid: Grid, count: number, { method, iterations }: PlacingOptions, run: Run): Promise<Placement> {
  if (method === "p-median") return (await placeByMedian(grid, count, run)).placement;
  if (method === "quadratic")
    return learnQuadratic(grid, count, iterations ?? 600, scenariosFor(grid, run.seed, "choosing"), run);
  const groupOf =
    method === "linear" ? [...grid.chances.keys()] : method === "owner" ? grid.ownerOf : grid.substationOf;
  return learnByGroups(grid, groupOf, count, iterations ?? 2000, run);
}

export async function placeSpares(grid: Grid, count: number, options: PlacingOptions, run: Run): Promise<Placement> {
  if (count === 0) return [];
  const placement = await learn(grid, count, options, run);
  if (options.swaps === false || run.interruption) return placement;
  const scenarios = scenariosFor(grid, run.seed, "choosing");
  const pace = new Pace(run, "moving spares");
  return swapSpares(placement, (others) => expectedWorths(grid, others, scenarios, pace), run);
}
