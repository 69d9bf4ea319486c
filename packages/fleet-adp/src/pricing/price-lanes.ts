import { type Estimate, InputCheck, type Interruption, Run } from "@freightopt/foundation";
import { estimateOfFew, InputReader } from "@freightopt/foundation/internal";
import type { LearnedPolicy } from "../learning/saved-policy.js";
import { deterministicRates } from "./deterministic.js";
import { Dispatcher } from "./dispatcher.js";
import { compileMarket, type Market } from "./market.js";
import { drawSample, type Offer, offerAt } from "./offer.js";
import {
  ESTIMATORS,
  METHODS,
  OPTIONS,
  PROBLEM,
  type PricingOptions,
  type PricingProblem,
  STARTS,
  STEP_RULES,
} from "./problem.js";
import { allowedRate } from "./rate-curve.js";
import { type Search, searchRates } from "./search.js";
import { traceOf } from "./trace.js";

/** Of the time that is left as each stage starts. */
const SHARES = { bound: 0.25, search: 0.8 };

/** A lane's rate by the mile, in some periods. Loads are totals over those periods. */
export interface LaneRate {
  readonly origin: string;
  readonly destination: string;
  readonly periods: readonly number[];
  readonly rate: number;
  readonly currentRate: number;
  /** The mean number that shippers offer, at the rate and at the current one. */
  readonly expectedLoads: number;
  readonly currentLoads: number;
  /** The mean number that the policy takes, over the samples. Null without samples. */
  readonly hauledLoads: number | null;
}

export interface LanePricing {
  readonly seed: number;
  readonly stoppedBy: "completed" | Interruption;
  /** For each lane and block of periods in which the forecast has loads to price. */
  readonly rates: readonly LaneRate[];
  /** For these rates. */
  readonly policy: LearnedPolicy;
  /**
   * From common samples that chose neither the rates nor the policies. The current rates have a policy of their own, trained
   * as long. Null if the run was stopped before two samples.
   */
  readonly evaluation: {
    readonly samples: number;
    readonly profit: Estimate;
    readonly currentProfit: Estimate;
    readonly gain: Estimate;
    /** By sample, at the new rates. Runs with one seed meet the same samples, whatever their limits, blocks and options. */
    readonly profits: readonly number[];
  } | null;
  /** Proved: no rates within the limits and blocks have a higher expected profit, under any policy. */
  readonly bound: number;
  readonly passes: number;
  /** Whether the search ended because it found no more gains. */
  readonly hasSettled: boolean;
  /** Each pass's profit. The deterministic method has none. */
  readonly learningCurve: readonly number[];
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

function checkOptions(options: PricingOptions): void {
  const check = new InputCheck();
  const choices = { method: METHODS, start: STARTS, estimator: ESTIMATORS, stepRule: STEP_RULES };
  for (const name of ["method", "start", "estimator", "stepRule"] as const)
    if (options[name] !== undefined) check.oneOf(name, options[name], choices[name]);
  for (const name of ["passes", "patience", "samples"] as const)
    check.number(name, options[name], { whole: true, min: name === "samples" ? 2 : 1, max: 1e6, optional: true });
  check.number("jitter", options.jitter, { min: 0, max: 1, optional: true });
  check.finish();
}

/** Only trains a policy. */
async function keepRates(
  market: Market,
  rates: Float64Array,
  { passes: most = 1000, policy }: PricingOptions,
  run: Run,
  onPass: (passes: number) => Promise<void>,
): Promise<Search> {
  const [dispatcher, offer] = [new Dispatcher(market, policy), offerAt(market, rates)];
  let passes = 0;
  for (; !policy && passes < most && !run.interruption; passes++) {
    run.report({ stage: "training the policy", iteration: passes, fraction: passes / most });
    await dispatcher.trainUpTo(passes + 1, offer, run);
    await onPass(passes + 1);
  }
  return { offer, policy: dispatcher.save(), passes, learningCurve: [], hasSettled: false };
}

/** Also gives the loads hauled by quote, summed over the samples. */
async function evaluate(
  market: Market,
  { offer, policy }: Search,
  current: { readonly dispatcher: Dispatcher; readonly offer: Offer },
  samples: number,
  run: Run,
): Promise<{ evaluation: LanePricing["evaluation"]; hauled: Float64Array }> {
  const dispatcher = new Dispatcher(market, policy);
  const [profits, currentProfits]: [number[], number[]] = [[], []];
  const hauled = new Float64Array(market.quotes.length);
  const types = market.network.types.length;
  for (let number = 0; number < samples && !run.interruption; number++) {
    run.report({ stage: "playing samples", iteration: number, fraction: number / samples });
    const name = { seed: run.seed, purpose: "evaluation", number } as const;
    const ours = await traceOf(market, dispatcher.policy, drawSample(market, offer, name), run);
    const usual = await current.dispatcher.play(current.offer, name, run);
    if (!ours || !usual) break;
    profits.push(ours.profit);
    currentProfits.push(usual.profit);
    for (let at = 0; at < ours.hauled.length; at++)
      hauled[market.streams[Math.floor(at / types)]!.quote]! += ours.hauled[at]!;
  }
  if (profits.length < 2) return { evaluation: null, hauled };
  const gain = estimateOfFew(profits.map((profit, at) => profit - currentProfits[at]!));
  const [profit, currentProfit] = [estimateOfFew(profits), estimateOfFew(currentProfits)];
  return { evaluation: { samples: profits.length, profit, currentProfit, gain, profits }, hauled };
}

/**
 * Sets each lane's rate for the most expected profit of the whole fleet, allowing for the loads that a higher rate loses
 * and for where each load leaves its vehicle, and trains the dispatch policy that goes with those rates.
 */
export async function priceLanes(problem: PricingProblem, options: PricingOptions = {}): Promise<LanePricing> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  checkOptions(options);
  const market = compileMarket(problem);
  const { quotes, network } = market;
  const currentRates = Float64Array.from(quotes, ({ curve }) => curve.currentRate);
  const current = { dispatcher: new Dispatcher(market, options.policy), offer: offerAt(market, currentRates) };
  const { rates, bound } = await deterministicRates(market, run.stage(SHARES.bound));

  const stage = run.stage(SHARES.search);
  // In step with the search, so that however it ends, none of the gain comes from longer training.
  const trainCurrent = (passes: number): Promise<void> => current.dispatcher.trainUpTo(passes, current.offer, run);
  const start =
    options.start === "current" ? currentRates.map((rate, at) => allowedRate(quotes[at]!.curve, rate)) : rates;
  const found =
    options.method === "deterministic"
      ? await keepRates(market, rates, options, stage, trainCurrent)
      : await searchRates(market, start, options, stage, trainCurrent);
  const { evaluation, hauled } = await evaluate(market, found, current, options.samples ?? 500, run);

  const { offer, ...rest } = found;
  return {
    seed: run.seed,
    stoppedBy: run.cutShortBy ?? "completed",
    rates: quotes.map(({ lane, periods, curve, streams }, at) => ({
      origin: network.locations[network.lanes.origin[lane]!]!,
      destination: network.locations[network.lanes.destination[lane]!]!,
      periods,
      rate: offer.rates[at]!,
      currentRate: curve.currentRate,
      expectedLoads: streams.reduce((sum, stream) => sum + offer.means[stream]!, 0),
      currentLoads: streams.reduce((sum, stream) => sum + current.offer.means[stream]!, 0),
      hauledLoads: evaluation && hauled[at]! / evaluation.samples,
    })),
    evaluation,
    bound,
    ...rest,
    warnings: input.warnings,
  };
}
