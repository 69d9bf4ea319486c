import { estimateMean, type Run, randomStream } from "@freightopt/foundation";
import type { LearnedPolicy } from "../learning/saved-policy.js";
import { derivativesOf } from "./derivatives.js";
import { Dispatcher } from "./dispatcher.js";
import { impactsOf } from "./impacts.js";
import type { Market } from "./market.js";
import { drawSample, type Offer, offerAt } from "./offer.js";
import type { PricingOptions } from "./problem.js";
import { stepRuleOf } from "./step-rules.js";

/** Passes that only train the first policy, and passes between two trials. */
const WARM_UP = 50;
const TRIAL_INTERVAL = 50;
const TRIAL_SAMPLES = 100;
/** Student's t at 95%, with 99 degrees of freedom. */
const SIGNIFICANT = 1.66;

/** Rates, and the policy that goes with them. */
interface Candidate {
  readonly offer: Offer;
  readonly policy: LearnedPolicy;
}

export interface Search extends Candidate {
  readonly passes: number;
  readonly learningCurve: number[];
  /** Whether the trials ended it, rather than the limit on passes or an interruption. */
  readonly hasSettled: boolean;
}

/** A paired one-sided t-test at 5%. */
function beats(profits: readonly number[], rival: readonly number[]): boolean {
  const { mean, standardError } = estimateMean(profits.map((profit, at) => profit - rival[at]!));
  return mean > SIGNIFICANT * standardError;
}

/**
 * Algorithm 2 of Topaloglu and Powell, "Incorporating Pricing Decisions into the Stochastic Dynamic Fleet Management
 * Problem", or their Algorithm 1 if a policy is given. Pricing and training take turns of one step each, on one sample.
 *
 * Trials against an incumbent end the search, as in section 4.3. A trial cannot see small gains, so the last rates are
 * returned unless the incumbent is significantly better. `onPass` is awaited after each pass.
 */
export async function searchRates(
  market: Market,
  start: Float64Array,
  { passes: most = 5000, patience = 20, policy, estimator, stepRule, jitter = 0 }: PricingOptions,
  run: Run,
  onPass?: (passes: number) => Promise<void>,
): Promise<Search> {
  const dispatcher = new Dispatcher(market, policy);
  const noise = randomStream(run.seed, "jitter");
  const warmUp = policy ? 0 : Math.min(WARM_UP, Math.floor(most / 2));
  const step = stepRuleOf(market, stepRule, warmUp);
  const learningCurve: number[] = [];
  let offer = offerAt(market, start);
  let incumbent: (Candidate & { profits: number[] }) | undefined;
  let isBehind = false;
  let failures = 0;
  for (let pass = 1; pass <= most && failures < patience && !run.interruption; pass++) {
    const sample = drawSample(market, offer, { seed: run.seed, purpose: "training", number: pass - 1 });
    const impacts = await impactsOf(market, dispatcher, offer, sample, estimator, run);
    if (!impacts) break;
    learningCurve.push(impacts.profit);
    dispatcher.learn();
    const derivatives = derivativesOf(market, offer, sample.counts, impacts);
    for (const slopes of jitter > 0 ? [derivatives.left, derivatives.right, derivatives.smoothed] : [])
      for (let at = 0; at < slopes.length; at++) slopes[at]! += noise.between(-jitter, jitter);
    offer = offerAt(market, step(offer.rates, derivatives));
    await onPass?.(pass);
    const fraction = pass / Math.min(most, pass - (pass % TRIAL_INTERVAL) + (patience - failures) * TRIAL_INTERVAL);
    run.report({ stage: "searching for rates", iteration: pass, fraction });
    if (pass % TRIAL_INTERVAL !== 0 && pass < most) continue;
    const profits = await dispatcher.profits(offer, "trial", TRIAL_SAMPLES, run);
    if (!profits) break;
    if (!incumbent || beats(profits, incumbent.profits)) {
      incumbent = { offer, policy: dispatcher.save(), profits };
      failures = 0;
    } else failures++;
    isBehind = beats(incumbent.profits, profits);
  }
  const best = isBehind ? incumbent! : { offer, policy: dispatcher.save() };
  const hasSettled = failures >= patience;
  return { offer: best.offer, policy: best.policy, passes: learningCurve.length, learningCurve, hasSettled };
}
