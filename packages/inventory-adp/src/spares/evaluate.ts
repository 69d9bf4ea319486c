import { InputCheck, Run } from "@freightopt/foundation";
import { InputReader, sum } from "@freightopt/foundation/internal";
import { type EvaluateOptions, type Evaluation, playPolicies, scoresOf } from "../model/evaluation.js";
import { Pace } from "../model/pace.js";
import { EVALUATE_OPTIONS } from "../model/shapes.js";
import { stepsToDispatch } from "./dispatch.js";
import { type Grid, gridOf } from "./grid.js";
import { placeByMedian, riskiestBanks } from "./p-median.js";
import { placeSpares } from "./place.js";
import { checkSparesPolicy, type SparesPolicy } from "./policy.js";
import type { SparesProblem } from "./problem.js";
import { drawFailures, expectedOutcome, listScenarios, outcomeOf, type Placement, SAMPLES } from "./scenarios.js";
import { PROBLEM } from "./shapes.js";

/** What independent failures let spares save if each could be placed after the event: the `count` largest savings. */
function savingWithForesight({ chances, savings }: Grid, count: number): number {
  const best = chances.map((chance, bank) => ({ chance, saving: Math.max(...savings.map((row) => row[bank]!)) }));
  // By number below `count`, the chance that so many of the banks with larger savings fail.
  let taken = Array.from({ length: count }, (_, used) => Number(used === 0));
  let total = 0;
  for (const { chance, saving } of best.sort((one, other) => other.saving - one.saving)) {
    total += chance * saving * sum(taken);
    taken = taken.map((own, used, all) => own * (1 - chance) + (all[used - 1] ?? 0) * chance);
  }
  return total;
}

/**
 * The policy's placement under the problem's chances and costs, beside three others of as many spares. Exact for a single
 * failure or up to 12 banks; else on 3,000 samples by default. The bound holds for that number of spares.
 */
export async function evaluateSpares(
  problem: SparesProblem,
  policy: SparesPolicy,
  options: EvaluateOptions = {},
): Promise<Evaluation> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, EVALUATE_OPTIONS);
  const run = new Run(options);
  const grid = gridOf(problem);
  checkSparesPolicy(policy);
  const check = new InputCheck();
  const own = policy.placement.map(
    ({ bank }, at) => grid.banks.find(check, `policy.placement[${at}].bank`, bank, "the banks")!,
  );
  check.finish();
  const count = own.length;
  const median = await placeByMedian(grid, count, run.stage(0.4));
  const placements: Record<string, Placement> = {
    placement: own,
    "p-median": median.placement,
    "linear values": await placeSpares(grid, count, { method: "linear", swaps: false }, run.stage(0.5)),
    "riskiest banks": riskiestBanks(grid, count),
  };
  const byName = <Value>(score: (placement: Placement) => Value): Record<string, Value> =>
    Object.fromEntries(Object.entries(placements).map(([name, placement]) => [name, score(placement)]));
  const foresight = savingWithForesight(grid, grid.isSingleFailure ? grid.chances.length : count);
  const bound = count * (grid.purchasePrice + grid.holdingCost) - Math.min(median.mostSaving, foresight);
  const listed = listScenarios(grid);
  if (listed) {
    const scores = scoresOf(
      "cost",
      byName((placement) => [expectedOutcome(grid, placement, listed).cost.mean]),
    );
    return { seed: run.seed, stoppedBy: run.cutShortBy ?? "completed", ...scores, bound, warnings: input.warnings };
  }
  const pace = new Pace(run, "evaluating");
  const played = await playPolicies<number[]>(
    {
      measure: "cost",
      samples: options.samples ?? SAMPLES,
      draw: (random) => drawFailures(grid, random),
      policies: byName((placement) => (failed: number[]) => {
        pace.spend(stepsToDispatch(failed, placement));
        return outcomeOf(grid, placement, failed).cost;
      }),
    },
    run,
  );
  return { ...played, bound, warnings: input.warnings };
}
