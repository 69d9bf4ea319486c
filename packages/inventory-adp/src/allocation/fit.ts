import { InputCheck, Run, type RunOptions } from "@freightopt/foundation";
import { InputReader, sum, unlessOverdue } from "@freightopt/foundation/internal";
import { Pace } from "../model/pace.js";
import { meanOf } from "../model/random-quantity.js";
import type { Fit } from "../model/saved-policy.js";
import { fitAffine } from "./affine.js";
import type { SearchLimits } from "./master.js";
import { type AllocationPolicy, headerFor } from "./policy.js";
import type { AllocationProblem } from "./problem.js";
import { keepValuesOf, Relaxation } from "./relaxation.js";
import { OPTIONS, PROBLEM } from "./shapes.js";
import { worthless } from "./shipping.js";
import { byBenders, byConstraints, bySubgradient } from "./slot-prices.js";
import { type Horizon, horizonOf, idlePenaltyOf } from "./stages.js";

export interface AllocationOptions extends RunOptions {
  /**
   * The first three seek the same Lagrangian bound: "subgradient", the default, suits any size; "benders" and "constraints"
   * reach it exactly, on small problems. "affine" gives each unit at a plant the same value, and a weaker policy.
   */
  readonly method?: "subgradient" | "benders" | "constraints" | "affine";
  /** The most. Default 300, and 1,000 for "affine". */
  readonly iterations?: number;
  /** All but "subgradient" stop once their bound is within this share of their best. Default 0, and 0.1 for "benders". */
  readonly gap?: number;
}

export interface AllocationFit extends Fit<AllocationPolicy> {
  /** Proved: no policy expects more profit from today's stock. */
  readonly bound: number;
  /** 0 if the run was stopped before it had valued any stock. The policy then looks no further than today. */
  readonly iterations: number;
}

const UNFITTED =
  "No pass over the periods was finished, so the policy gives no value to stock that is kept. Allow more time, or count in larger units.";

const SEARCHES = { subgradient: bySubgradient, benders: byBenders, constraints: byConstraints };

/** Values no stock. Its bound fills every slot, and then dumps every unit wherever and whenever that pays best. */
function shortSighted({ stages }: Horizon, { ceilings, outlets }: Relaxation) {
  let bound = sum(ceilings);
  for (const own of outlets) {
    let bestDump = 0;
    for (const { dumpGain, arrivals } of own.toReversed()) {
      bestDump = Math.max(bestDump, dumpGain);
      bound += bestDump * meanOf(arrivals);
    }
  }
  return { prices: ceilings, bound, iterations: 0, keepValues: stages.map(({ terms }) => worthless(terms)) };
}

async function fitLagrangian(horizon: Horizon, method: keyof typeof SEARCHES, limits: SearchLimits, run: Run) {
  const relaxation = new Relaxation(horizon, new Pace(run, "lowering the bound"));
  const finished = await unlessOverdue(async () => {
    const { point: prices, bound, iterations } = await SEARCHES[method](relaxation, limits, run);
    return { prices, bound, iterations, keepValues: keepValuesOf(relaxation.solve(prices)) };
  });
  const { lowest, solves } = relaxation;
  if (finished) return finished;
  if (!lowest) return shortSighted(horizon, relaxation);
  return { prices: lowest.prices, bound: lowest.bound, iterations: solves, keepValues: keepValuesOf(lowest) };
}

/** Finds what stock is worth at each plant in each period, for shipping a product whose output is random. */
export async function fitAllocation(
  problem: AllocationProblem,
  options: AllocationOptions = {},
): Promise<AllocationFit> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  const { method = "subgradient" } = options;
  const limits = {
    iterations: options.iterations ?? (method === "affine" ? 1000 : 300),
    gap: options.gap ?? (method === "benders" ? 0.1 : 0),
  };
  const check = new InputCheck();
  check.oneOf("method", method, [...Object.keys(SEARCHES), "affine"]);
  check.number("iterations", limits.iterations, { whole: true, min: 1 });
  check.number("gap", limits.gap, { min: 0, max: 1 });
  check.finish();
  const horizon = horizonOf(problem);
  const { plants, markets, firstPeriod, stages } = horizon;
  const { prices, keepValues, bound, iterations } = await (method === "affine"
    ? fitAffine(horizon, limits, run)
    : fitLagrangian(horizon, method, limits, run));
  const periods = stages.map(({ terms, firstSlot }, stage) => ({
    ...terms,
    keepValues: keepValues[stage]!,
    slotPrices: Array.from(prices.subarray(firstSlot[0], stages[stage + 1]?.firstSlot[0])),
  }));
  return {
    policy: { ...headerFor(periods), method, plants, markets, firstPeriod, periods },
    stoppedBy: run.cutShortBy ?? "completed",
    bound: bound - idlePenaltyOf(horizon),
    iterations,
    warnings: iterations > 0 ? input.warnings : [...input.warnings, UNFITTED],
  };
}
