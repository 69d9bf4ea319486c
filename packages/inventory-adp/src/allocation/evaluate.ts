import { Run } from "@freightopt/foundation";
import { type EvaluateOptions, type Evaluation, playPolicies } from "../model/evaluation.js";
import { type AllocationPolicy, periodsFor } from "./policy.js";
import type { AllocationProblem } from "./problem.js";
import { Relaxation } from "./relaxation.js";
import { type Arrivals, drawArrivals, greedyRule, plantsAloneRule, profitOf, type Rule, rollingRule } from "./rules.js";
import { horizonOf, idlePenaltyOf } from "./stages.js";

/**
 * The profit from today to the last period, on 500 paths of production by default, beside a rolling horizon and plants that
 * ignore each other. The bound is the Lagrangian one at the policy's prices and the problem's stock.
 */
export async function evaluateAllocation(
  problem: AllocationProblem,
  policy: AllocationPolicy,
  options: EvaluateOptions = {},
): Promise<Evaluation> {
  const run = new Run(options);
  const horizon = horizonOf(problem);
  const periods = periodsFor(horizon, policy);
  const keepValues = periods.map((own) => own.keepValues);
  const play = (rule: Rule) => (arrivals: Arrivals) => profitOf(horizon, rule, arrivals);
  const scores = await playPolicies(
    {
      measure: "profit",
      samples: options.samples ?? 500,
      draw: (random) => drawArrivals(horizon, random),
      policies: {
        advised: play(greedyRule(horizon, keepValues)),
        "rolling horizon": play(rollingRule(horizon)),
        "each plant alone": play(plantsAloneRule(horizon)),
      },
    },
    run,
  );
  const prices = Float64Array.from(periods.flatMap(({ slotPrices }) => slotPrices));
  return { ...scores, bound: new Relaxation(horizon).solve(prices).bound - idlePenaltyOf(horizon) };
}
