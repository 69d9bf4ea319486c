import { InputCheck, Run, type RunOptions } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { Pace } from "../model/pace.js";
import { type Fit, headerOf } from "../model/saved-policy.js";
import { type Grid, gridOf } from "./grid.js";
import { METHODS, type PlacingOptions, placeSpares } from "./place.js";
import type { SpareCount, SparesPolicy } from "./policy.js";
import type { SparesProblem } from "./problem.js";
import { expectation, meanOutcome, outcomesOf, type Placement, scenariosFor } from "./scenarios.js";
import { OPTIONS, PROBLEM } from "./shapes.js";

export interface SparesOptions extends RunOptions, PlacingOptions {}

/** Of the time. The rest is for finding what the placements cost. */
const PLACING_SHARE = 0.85;

function valueCounts(grid: Grid, placements: ReadonlyMap<number, Placement>, run: Run): SpareCount[] {
  const scenarios = scenariosFor(grid, run.seed, "evaluation");
  const rising = [...placements.values()].sort((one, other) => one.length - other.length);
  const outcomes = outcomesOf(grid, rising, scenarios, new Pace(run, "costing the placements"));
  return rising.map((placement, at) => {
    const next = placements.has(placement.length + 1) ? outcomes[at + 1] : undefined;
    const worths = next?.map(({ cost }, scenario) => outcomes[at]![scenario]!.cost - cost + grid.purchasePrice);
    return {
      spares: placement.length,
      banks: placement.map((bank) => grid.banks.list[bank]!),
      ...meanOutcome(scenarios, outcomes[at]!),
      worthOfOneMore: worths ? expectation(scenarios, worths) : null,
    };
  });
}

function cheapest(grid: Grid, placements: readonly Placement[], run: Run): Placement {
  const scenarios = scenariosFor(grid, run.seed, "choosing");
  const outcomes = outcomesOf(grid, placements, scenarios, new Pace(run, "choosing a count"));
  const costs = outcomes.map((own) => meanOutcome(scenarios, own).cost.mean);
  return placements[costs.indexOf(Math.min(...costs))]!;
}

/**
 * Places spares before it is known which banks fail, and values one more (Enders, Powell and Egan, "An Approximate Dynamic
 * Programming Algorithm for the Allocation of High-Voltage Transformer Spares in the Electric Grid").
 */
export async function fitSpares(problem: SparesProblem, options: SparesOptions = {}): Promise<Fit<SparesPolicy>> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  const grid = gridOf(problem);
  const { spares, maxSpares } = problem;
  const check = new InputCheck();
  check.oneOf("method", options.method ?? "substation", METHODS);
  check.number("iterations", options.iterations, { whole: true, min: 1, max: 1e7, optional: true });
  if ((spares ?? maxSpares) === undefined)
    check.fail("spares", "is missing; say how many to place, or the most to consider");
  check.finish();
  const counts = [
    ...(spares === undefined ? [] : [spares, spares + 1]),
    ...(maxSpares === undefined ? [] : Array.from({ length: maxSpares + 2 }, (_, count) => count)),
  ].filter((count) => count <= grid.chances.length);
  const placements = new Map<number, Placement>();
  const placing = run.stage(PLACING_SHARE);
  for (const count of new Set(counts)) {
    const placement = await placeSpares(grid, count, options, placing);
    // A count that was cut short would misstate the worth of its last spare.
    if (placements.size === 0 || !run.cutShortBy)
      placements.set(
        count,
        [...placement].sort((one, other) => one - other),
      );
    if (run.cutShortBy) break;
  }
  const chosen =
    spares === undefined
      ? cheapest(grid, [...placements.values()].slice(0, maxSpares! + 1), run.stage(0.5))
      : placements.get(spares)!;
  const { horizonDays, holdingCost, purchasePrice } = grid;
  return {
    policy: {
      ...headerOf("spares"),
      horizonDays,
      holdingCost,
      purchasePrice,
      banks: grid.banks.list.map((bank, at) => ({ bank, congestionCost: grid.congestionCosts[at]! })),
      placement: chosen.map((bank) => ({
        bank: grid.banks.list[bank]!,
        substation: grid.substations.list[grid.substationOf[bank]!]!,
        moves: grid.moves[bank]!,
      })),
      counts: valueCounts(grid, placements, run),
    },
    stoppedBy: run.cutShortBy ?? "completed",
    warnings: input.warnings,
  };
}
