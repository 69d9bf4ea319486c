import { type Estimate, InputCheck, Run, type RunOptions, randomStream } from "@freightopt/foundation";
import { dot, estimateOfFew, InputReader, unlessOverdue } from "@freightopt/foundation/internal";
import { ascend, type StepRule } from "@freightopt/lp-core/internal";
import type { Fit } from "../model/saved-policy.js";
import { type Echelons, echelonsOf } from "./echelons.js";
import { planAlong } from "./planning-lp.js";
import { type DistributionMethod, type DistributionPolicy, METHODS, meanCoverPolicy, policyOf } from "./policy.js";
import { checkNetwork, type DistributionProblem } from "./problem.js";
import { type ReturnPrices, relaxByBalance, relaxWithPrices } from "./relaxation.js";
import { OPTIONS, PROBLEM } from "./shapes.js";
import { drawPath } from "./simulate.js";
import { checkSize } from "./size.js";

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

type Fitted = Omit<DistributionFit, "stoppedBy" | "warnings">;

interface Priced extends Pick<DistributionFit, "planningCost" | "iterations"> {
  readonly prices: ReturnPrices;
}

const UNFITTED =
  "No pass over the periods was finished, so each site only covers its mean demand. Allow more time, or count in larger units.";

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
  if (method === "subgradient") {
    const steps = iterations ?? 1000;
    const { best, step } = await ascend(
      { start: unpriced(echelons).prices, evaluate: (prices, slope) => relaxWithPrices(echelons, prices, slope).bound },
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

const unpriced = ({ retailers, network }: Echelons): Priced => ({
  prices: new Float64Array(retailers.length * network.periods),
  planningCost: null,
  iterations: 0,
});

function fitAt(echelons: Echelons, method: DistributionMethod, { prices, ...figures }: Priced): Fitted {
  const relaxed = method === "balance" ? relaxByBalance(echelons) : relaxWithPrices(echelons, prices);
  return { policy: policyOf(echelons, method, relaxed, prices), bound: Math.max(0, relaxed.bound), ...figures };
}

/** Undefined if the run is stopped before one pass is done. */
export async function fitEchelons(
  echelons: Echelons,
  { method = "sampled-lp", iterations }: DistributionOptions,
  run: Run,
): Promise<Fitted | undefined> {
  const startedAtMs = run.elapsedMs;
  // A fit at no prices is there to fall back on, and shows how much time the last fit will need.
  const first = await unlessOverdue(() => fitAt(echelons, method, unpriced(echelons)));
  if (!first || method === "balance" || method === "free-returns") return first;
  const spareSeconds = (2 * (run.elapsedMs - startedAtMs)) / 1000;
  const pricing = run.stage(Math.max(0, 1 - spareSeconds / run.remainingSeconds) || 0);
  const priced = await unlessOverdue(async () => {
    const chosen = await choosePrices(echelons, method, iterations, pricing);
    return chosen.iterations > 0 ? fitAt(echelons, method, chosen) : first;
  });
  return priced ?? first;
}

/** A policy for the problem's period and all later ones, with a bound on the expected cost from its stock. */
export async function fitDistribution(
  problem: DistributionProblem,
  options: DistributionOptions = {},
): Promise<DistributionFit> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const [run, check] = [new Run(options), new InputCheck()];
  if (options.method !== undefined) check.oneOf("method", options.method, METHODS);
  check.number("iterations", options.iterations, { whole: true, min: 1, max: 1e6, optional: true });
  check.finish();
  const network = checkNetwork(problem);
  checkSize(network);
  const fitted = await unlessOverdue(async () => fitEchelons(await echelonsOf(network, run), options, run));
  const stoppedBy = run.cutShortBy ?? "completed";
  if (fitted) return { ...fitted, stoppedBy, warnings: input.warnings };
  const policy = meanCoverPolicy(network, options.method ?? "sampled-lp");
  const warnings = [...input.warnings, UNFITTED];
  return { policy, bound: 0, planningCost: null, iterations: 0, stoppedBy, warnings };
}
