import { InputError, nameKey, Run, showValue } from "@freightopt/foundation";
import { InputReader, unlessOverdue } from "@freightopt/foundation/internal";
import { type EvaluateOptions, type Evaluation, playPolicies, unscored } from "../model/evaluation.js";
import { Pace } from "../model/pace.js";
import { EVALUATE_OPTIONS } from "../model/shapes.js";
import { echelonsOf } from "./echelons.js";
import { fitEchelons } from "./fit.js";
import type { DemandPath } from "./planning-lp.js";
import { checkDistributionPolicy, type DistributionPolicy } from "./policy.js";
import { checkNetwork, type DistributionProblem, type Network } from "./problem.js";
import { relaxWithPrices } from "./relaxation.js";
import { PROBLEM } from "./shapes.js";
import { costAlong, drawPath } from "./simulate.js";
import { checkSize } from "./size.js";

/** The quickest first, since a time limit drops the last. */
const BASELINES = ["free-returns", "balance", "mean-lp", "sampled-lp"] as const;

/** The policy with its retailers in the network's order. Throws if it was fitted for other sites or periods. */
function matched(
  policy: DistributionPolicy,
  { warehouse, retailers, firstPeriod, periods }: Network,
): DistributionPolicy {
  const refuse = (place: string, fault: string): never => {
    throw new InputError(place, `${fault}; fit anew`);
  };
  const [last, ownLast] = [firstPeriod + periods - 1, policy.firstPeriod + policy.warehouse.orderUpTo.length - 1];
  if (policy.firstPeriod > firstPeriod || ownLast !== last)
    refuse("policy", `covers periods ${policy.firstPeriod} to ${ownLast}, and the problem ${firstPeriod} to ${last}`);
  if (policy.retailers.length !== retailers.length)
    refuse("policy.retailers", `has ${policy.retailers.length}, and the problem ${retailers.length}`);
  const byName = new Map(policy.retailers.map((own) => [nameKey(own.site), own]));
  const ordered = retailers.map(
    ({ site }, at) =>
      byName.get(nameKey(site)) ?? refuse(`retailers[${at}].site`, `${showValue(site)} is not in the policy`),
  );
  for (const [at, own] of [policy.warehouse, ...ordered].entries()) {
    const { leadTime } = retailers[at - 1] ?? warehouse;
    if (own.leadTime !== leadTime)
      refuse(
        `${at > 0 ? `retailers[${at - 1}]` : "warehouse"}.leadTime`,
        `got ${leadTime}, but the policy was fitted for ${own.leadTime}`,
      );
  }
  return { ...policy, retailers: ordered };
}

/**
 * The cost from the problem's period and stock to the end, on 1,000 paths by default. The baselines are the other methods, fitted
 * here, but for the slow "subgradient". The bound is the best that any of them proves.
 */
export async function evaluateDistribution(
  problem: DistributionProblem,
  policy: DistributionPolicy,
  options: EvaluateOptions = {},
): Promise<Evaluation> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, EVALUATE_OPTIONS);
  const [run, network] = [new Run(options), checkNetwork(problem)];
  checkDistributionPolicy(policy);
  const given = matched(policy, network);
  checkSize(network);
  const echelons = await unlessOverdue(() => echelonsOf(network, run));
  const prices = Float64Array.from(given.retailers.flatMap(({ returnPrices }) => returnPrices.slice(-network.periods)));
  const relaxed = echelons && (await unlessOverdue(() => relaxWithPrices(echelons, prices)));
  if (!relaxed) return { ...unscored("cost", run), bound: null, warnings: input.warnings };
  let bound = Math.max(0, relaxed.bound);
  const [entrants, fitting] = [[given], run.stage(0.5)];
  const fittingPace = new Pace(fitting, "fitting the baselines");
  for (const method of BASELINES) {
    // The policy's prices prove its own method's bound, unless that is the one that has none.
    if ((method === given.method && method !== "balance") || fitting.interruption) continue;
    const fitted = await fitEchelons({ ...echelons, pace: fittingPace }, { method }, fitting);
    if (!fitted) break;
    bound = Math.max(bound, fitted.bound);
    if (method !== given.method && !run.cutShortBy) entrants.splice(1, 0, fitted.policy);
  }
  const policies = Object.fromEntries(
    entrants.map((own) => [own.method, (path: DemandPath) => costAlong(network, own, path, echelons.pace)]),
  );
  const scores = await playPolicies(
    { measure: "cost", samples: options.samples ?? 1000, draw: (random) => drawPath(network, random), policies },
    run,
  );
  return { ...scores, bound, warnings: input.warnings };
}
