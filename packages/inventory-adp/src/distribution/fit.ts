import { type Estimate, InputCheck, Run, type RunOptions, randomStream } from "@freightopt/foundation";
import { dot, estimateOfFew } from "@freightopt/foundation/internal";
import { ascend, type StepRule } from "@freightopt/lp-core/internal";
import type { Fit } from "../model/saved-policy.js";
import { type Echelons, echelonsOf } from "./echelons.js";
import { planAlong } from "./planning-lp.js";
import { type DistributionMethod, type DistributionPolicy, METHODS, policyOf } from "./policy.js";
import { checkNetwork, type DistributionProblem } from "./problem.js";
import { type ReturnPrices, relaxByBalance, relaxWithPrices } from "./relaxation.js";
import { drawPath } from "./simulate.js";

export interface DistributionOptions extends RunOptions {
  /**
   * Default "sampled-lp", the paper's RL. The others are its DL ("mean-lp"), SG ("subgradient"), BA ("balance") and RS
   * ("free-returns"). They differ little under steady demand, and with one retailer "balance" is optimal.
   */
  readonly method?: DistributionMethod;
  /** LPs under "sampled-lp" (default 25), or steps under "subgradient" (default 1,000). */
  readonly iterations?: number;
}

export interface DistributionFit extends Fit<DistributionPolicy> {
  /** Proved: no policy expects to cost less. */
  readonly bound: number;
  /** The planning LP's cost, whose expectation no policy beats. Under "sampled-lp" it is an estimate, and proves nothing. */
  readonly planningCost: Estimate | null;
  /** The LPs or steps that were done. */
  readonly iterations: number;
}

interface Priced extends Pick<DistributionFit, "planningCost" | "iterations"> {
  readonly prices: ReturnPrices;
}

/** The paper's 20/√k, taken as the distance moved. */
const shrinkingSteps =
  (costUnit: number): StepRule =>
  ({ step, last, inward }) => {
    const direction = inward(last.slope, last.point);
    return { from: last.point, direction, length: (20 * costUnit) / Math.sqrt(step * dot(direction, direction)) };
  };

async function choosePrices(
  echelons: Echelons,
  method: DistributionMethod,
  iterations: number | undefined,
  run: Run,
): Promise<Priced> {
  const { network, retailers, costUnit } = echelons;
  const start = new Float64Array(retailers.length * network.periods);
  if (method === "balance" || method === "free-returns") return { prices: start, planningCost: null, iterations: 0 };
  if (method === "subgradient") {
    const steps = iterations ?? 1000;
    const { best, step } = await ascend(
      { start, evaluate: (prices, slope) => relaxWithPrices(echelons, prices, slope).bound },
      {
        rule: shrinkingSteps(costUnit),
        steps,
        onStep: ({ step: iteration, best: { value: bound } }) =>
          void run.report({ stage: "pricing shipments", iteration, fraction: iteration / steps, bound }),
      },
      run,
    );
    return { prices: best.point, planningCost: null, iterations: step };
  }
  const sampled = (sample: number) => drawPath(network, randomStream(run.seed, "planning", sample));
  const { costs, prices } =
    method === "mean-lp"
      ? await planAlong(echelons, 1, () => retailers.map(({ meanDemand }) => meanDemand), run)
      : await planAlong(echelons, iterations ?? 25, sampled, run);
  const exact = method === "mean-lp" && costs.length > 0 ? { mean: costs[0]!, standardError: 0 } : null;
  return { prices, planningCost: costs.length > 1 ? estimateOfFew(costs) : exact, iterations: costs.length };
}

export async function fitEchelons(
  echelons: Echelons,
  { method = "sampled-lp", iterations }: DistributionOptions,
  run: Run,
): Promise<DistributionFit> {
  const { prices, ...figures } = await choosePrices(echelons, method, iterations, run);
  const relaxed = method === "balance" ? relaxByBalance(echelons) : relaxWithPrices(echelons, prices);
  return {
    policy: policyOf(echelons, method, relaxed, prices),
    stoppedBy: run.cutShortBy ?? "completed",
    bound: Math.max(0, relaxed.bound),
    ...figures,
  };
}

/** A policy for the problem's period and all later ones, with a bound on the expected cost from its stock. */
export async function fitDistribution(
  problem: DistributionProblem,
  options: DistributionOptions = {},
): Promise<DistributionFit> {
  const [run, check] = [new Run(options), new InputCheck()];
  if (options.method !== undefined) check.oneOf("method", options.method, METHODS);
  check.number("iterations", options.iterations, { whole: true, min: 1, max: 1e6, optional: true });
  check.finish();
  return fitEchelons(await echelonsOf(checkNetwork(problem), run), options, run);
}
