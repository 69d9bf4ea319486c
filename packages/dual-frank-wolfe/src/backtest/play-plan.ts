import { type Executor, InputError, Run, type RunOptions } from "@freightopt/foundation";
import { InputReader, RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { prepareDay } from "../day.js";
import type { PostedPlan } from "../plan.js";
import { affordable } from "../sampling/workload.js";
import { readSettings } from "../solve-day.js";
import type { Backtest } from "./backtest.js";
import { checkDays, leastLiveDayWork, liveDayWork, type PolicyResult, playDays, splitPlayer } from "./play-days.js";
import { tableOf } from "./price-table.js";
import { TRUE_MARKET, type TrueMarket, trueProblem } from "./true-market.js";

/** Microseconds of play by default, within the limits on days, and the most that the fewest days may take. */
const DEFAULT_WORK = { usual: 3e6, most: 8e6 };
const DEFAULT_DAYS = { fewest: 12, most: 200 };

export interface PlayPlanOptions extends RunOptions {
  /** Days to play. Default: as many as take a few seconds, from 12 to 200; and none if 12 would take long. */
  readonly samples?: number;
  /** Default: the market that the plan's problem describes. No policy is told of it. */
  readonly trueMarket?: TrueMarket;
  readonly executor?: Executor;
}

const OPTIONS = shapeOf<PlayPlanOptions>(
  { ...RUN_FIELDS, samples: true, trueMarket: TRUE_MARKET, executor: true },
  { meant: { days: "samples" } },
);

export interface PlayedPlan extends Pick<Backtest, "seed" | "stoppedBy" | "days" | "warnings"> {
  /** `posted` is the plan, left as posted; the others are a `Backtest`'s. `null` with fewer than two days. */
  readonly policies: {
    readonly lba: PolicyResult;
    readonly ruleOfThumb: PolicyResult;
    readonly posted: PolicyResult;
    readonly live: NonNullable<Backtest["live"]>;
  } | null;
}

/** A short backtest of a morning's plan: left as posted and run live, beside load bifurcation and the rule of thumb. */
export async function playPlan(plan: PostedPlan, unread: PlayPlanOptions = {}): Promise<PlayedPlan> {
  const reader = new InputReader();
  const options = reader.options(unread, OPTIONS);
  const { warnings } = reader;
  const run = new Run(options);
  checkDays(readSettings({ samples: options.samples }).samples);
  if (plan.firstRound !== 1 || plan.bookedLoadIds.length + (plan.cancelledLoadIds?.length ?? 0) > 0)
    throw new InputError("plan", "it has been re-priced, but whole days are played; give the morning's plan");
  const { problem } = plan;
  const truth = trueProblem(problem, options.trueMarket);
  const { fewest, most } = DEFAULT_DAYS;
  const isTooLong = (dayWork: number): boolean => options.samples === undefined && fewest * dayWork > DEFAULT_WORK.most;
  const day = run.interruption || isTooLong(leastLiveDayWork(problem)) ? undefined : prepareDay(problem);
  if (!day || isTooLong(liveDayWork(day)))
    return { seed: run.seed, stoppedBy: run.cutShortBy ?? "completed", days: 0, warnings, policies: null };

  const days = options.samples ?? affordable(DEFAULT_WORK.usual, liveDayWork(day), fewest, most);
  const players = {
    lba: await splitPlayer(day, run.stage(0.3)),
    ruleOfThumb: { kind: "rule-of-thumb" },
    posted: { kind: "posted", table: tableOf(plan) },
    live: { kind: "live" },
  } as const;
  const { common, resultOf, gainOf } = await playDays(problem, truth, players, {
    days,
    executor: options.executor,
    run,
  });
  if (common.days < 2) return { ...common, warnings, policies: null };
  const live = { ...resultOf("live"), gainOverRuleOfThumb: gainOf("live", "ruleOfThumb") };
  return {
    ...common,
    warnings,
    policies: { lba: resultOf("lba"), ruleOfThumb: resultOf("ruleOfThumb"), posted: resultOf("posted"), live },
  };
}
