import { InputCheck, Run, type RunOptions } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { type Fit, headerOf } from "../model/saved-policy.js";
import { type Grid, gridOf } from "./grid.js";
import { METHODS, type PlacingOptions, placeSpares } from "./place.js";
import type { SpareCount, SparesPolicy } from "./policy.js";
import type { SparesProblem } from "./problem.js";
import { expectation, expectedOutcome, outcomeOf, type Placement, scenariosFor } from "./scenarios.js";
import { OPTIONS, PROBLEM } from "./shapes.js";

export interface SparesOptions extends RunOptions, PlacingOptions {}

function valueCounts(grid: Grid, placements: ReadonlyMap<number, Placement>, seed: number): SpareCount[] {
  const scenarios = scenariosFor(grid, seed, "evaluation");
  return [...placements]
    .sort(([one], [other]) => one - other)
    .map(([spares, placement]) => {
      const next = placements.get(spares + 1);
      const worths =
        next &&
        scenarios.list.map(
          ({ failed }) =>
            outcomeOf(grid, placement, failed).cost - outcomeOf(grid, next, failed).cost + grid.purchasePrice,
        );
      return {
        spares,
        banks: placement.map((bank) => grid.banks.list[bank]!),
        ...expectedOutcome(grid, placement, scenarios),
        worthOfOneMore: worths ? expectation(scenarios, worths) : null,
      };
    });
}

function cheapest(grid: Grid, placements: readonly Placement[], seed: number): Placement {
  const scenarios = scenariosFor(grid, seed, "choosing");
  const costs = placements.map((placement) => expectedOutcome(grid, placement, scenarios).cost.mean);
  return placements[costs.indexOf(Math.min(...costs))]!;
}

/**
 * Places spares before it is known which banks fail, and values one more (Enders, Powell and Egan, "An Approximate Dynamic
 * Programming Algorithm for the Allocation of High-Voltage Transformer Spares in the Electric Grid").
 */
export async function fitSpares(
  givenProblem: SparesProblem,
  givenOptions: SparesOptions = {},
): Promise<Fit<SparesPolicy>> {
  const input = new InputReader();
  const problem = input.read("", givenProblem, PROBLEM);
  const options = input.options(givenOptions, OPTIONS);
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
  for (const count of new Set(counts)) {
    const placement = await placeSpares(grid, count, options, run);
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
      ? cheapest(grid, [...placements.values()].slice(0, maxSpares! + 1), run.seed)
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
      counts: valueCounts(grid, placements, run.seed),
    },
    stoppedBy: run.cutShortBy ?? "completed",
    warnings: input.warnings,
  };
}
