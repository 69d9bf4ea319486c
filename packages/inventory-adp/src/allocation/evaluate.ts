import { Run } from "@freightopt/foundation";
import { InputReader, unlessOverdue } from "@freightopt/foundation/internal";
import { type EvaluateOptions, type Evaluation, playPolicies, unscored } from "../model/evaluation.js";
import { Pace } from "../model/pace.js";
import { EVALUATE_OPTIONS } from "../model/shapes.js";
import { type AllocationPolicy, periodsFor } from "./policy.js";
import type { AllocationProblem } from "./problem.js";
import { Relaxation } from "./relaxation.js";
import { type Arrivals, drawArrivals, greedyRule, plantsAloneRule, profitOf, type Rule, rollingRule } from "./rules.js";
import { PROBLEM } from "./shapes.js";
import { horizonOf, idlePenaltyOf } from "./stages.js";

/** About what the flows of a period take, for each slot and lane. */
const STEPS_PER_ARC = 200;

/**
 * The profit from today to the last period, on 500 paths of production by default, beside a rolling horizon and plants that
 * ignore each other. The bound is the Lagrangian one at the policy's prices and the problem's stock.
 */
export async function evaluateAllocation(
  problem: AllocationProblem,
  policy: AllocationPolicy,
  options: EvaluateOptions = {},
): Promise<Evaluation> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, EVALUATE_OPTIONS);
  const run = new Run(options);
  const horizon = horizonOf(problem);
  const periods = periodsFor(horizon, policy);
  const keepValues = periods.map((own) => own.keepValues);
  const pace = new Pace(run, "evaluating");
  const prices = Float64Array.from(periods.flatMap(({ slotPrices }) => slotPrices));
  const relaxed = await unlessOverdue(() => new Relaxation(horizon, pace).solve(prices));
  const bound = relaxed ? relaxed.bound - idlePenaltyOf(horizon) : null;
  const plantsAlone = relaxed && (await unlessOverdue(() => plantsAloneRule(horizon, pace)));
  if (!plantsAlone) return { ...unscored("profit", run), bound, warnings: input.warnings };
  const play = (rule: Rule) => {
    const paced: Rule = (stage, stock) => {
      pace.spend(STEPS_PER_ARC * (periods[stage]!.slotPrices.length + periods[stage]!.lanes.length));
      return rule(stage, stock);
    };
    return (arrivals: Arrivals) => profitOf(horizon, paced, arrivals);
  };
  const scores = await playPolicies(
    {
      measure: "profit",
      samples: options.samples ?? 500,
      draw: (random) => drawArrivals(horizon, random),
      policies: {
        advised: play(greedyRule(horizon, keepValues)),
        "rolling horizon": play(rollingRule(horizon)),
        "each plant alone": play(plantsAlone),
      },
    },
    run,
  );
  return { ...scores, bound, warnings: input.warnings };
}
