import { type Estimate, type Interruption, Run, type Warned } from "@freightopt/foundation";
import { InputReader, shapeOf } from "@freightopt/foundation/internal";
import { type PostedLoad, roundCount } from "@freightopt/mdp-pricing";
import { proveBound } from "../bound.js";
import { type Day, prepareDay } from "../day.js";
import { exactFirstOffers } from "../exact-repricing.js";
import { hasShocks } from "../levels/lanes.js";
import type { PlanOptions } from "../plan.js";
import { postPrices } from "../post-prices.js";
import { postingFor } from "../posting.js";
import type { DeskProblem } from "../problem.js";
import { readProblem, SOLVER_ALIASES, SOLVER_FIELDS } from "../read-input.js";
import { Sampler } from "../sampling/sampler.js";
import { affordable } from "../sampling/workload.js";
import { readSettings, type Settings, type Solution, solveDay } from "../solve-day.js";
import type { Player } from "./play-day.js";
import { checkDays, liveDayWork, type PolicyResult, playDays, splitPlayer } from "./play-days.js";
import { tableOf } from "./price-table.js";
import { TRUE_MARKET, type TrueMarket, trueProblem } from "./true-market.js";

/** Loads × rounds played by default, within the limits on days. */
const DEFAULT_WORK = 120_000;
/** In microseconds. By default a day that takes longer is not played live. */
const LONGEST_LIVE_DAY = 2e7;

const NO_COMPARISON = { policies: null, repricingGain: null, ruleOfThumb: null, live: null, unaware: null };
const POLICIES = ["lba", "dual", "best", "repriced"] as const;

/** `samples` is the number of days to play. Default: up to 1,000, and fewer on large problems. */
export interface BacktestOptions extends Omit<PlanOptions, "method" | "oracle"> {
  /** Default: the market that the problem describes. No policy is told of it. */
  readonly trueMarket?: TrueMarket;
  /** Whether to play the live desk and the rule of thumb. Default: yes, unless a day of them takes some 20 seconds. */
  readonly live?: boolean;
}

const OPTIONS = shapeOf<BacktestOptions>(
  { ...SOLVER_FIELDS, trueMarket: TRUE_MARKET, live: true },
  { ...SOLVER_ALIASES, meant: { days: "samples" } },
);

export interface Backtest extends Warned {
  readonly seed: number;
  readonly stoppedBy: "completed" | Interruption;
  readonly days: number;
  /** No policy has a lower expected cost in the true market. */
  readonly lowerBound: number;
  /**
   * `lba`, `dual` and `best` post a plan's prices all day; `repriced` starts from `best` and re-prices before every
   * round. `null` if the run was interrupted before two days were played.
   */
  readonly policies: Readonly<Record<(typeof POLICIES)[number], PolicyResult>> | null;
  /** What `repriced` saves over `best`, on the same days. */
  readonly repricingGain: Estimate | null;
  /** Posts every load as if it had no truck, and takes postings down as the live desk does. `null` if not played. */
  readonly ruleOfThumb: PolicyResult | null;
  /** The desk of `openDesk`, and what it saves over the rule of thumb. `null` if not played. */
  readonly live: (PolicyResult & { readonly gainOverRuleOfThumb: Estimate }) | null;
  /**
   * `best` as it would be planned without the contracts' rates and rejections, the cancellations and the shocks,
   * played on the same days as the others; and what `best` saves over it. `null` if the problem has none of those.
   */
  readonly unaware: (PolicyResult & { readonly gainOfAllowing: Estimate }) | null;
}

const solve = (day: Day, settings: Settings, { executor }: BacktestOptions, run: Run): Promise<Solution> =>
  solveDay(day, settings, new Sampler(day, executor), run);

/** The plan that knows of no rate and no risk but the board's own; undefined if there is none. */
async function planUnaware(
  problem: DeskProblem,
  settings: Settings,
  options: BacktestOptions,
  run: Run,
): Promise<Player | undefined> {
  const { loads, contracts } = problem;
  const hasTerms = contracts.some(({ rate, rejectionProbability }) => rate || rejectionProbability);
  if (!hasShocks(problem) && !hasTerms && !loads.some((load) => load.cancellationProbability)) return undefined;
  const day = prepareDay({
    ...problem,
    loads: loads.map((load) => ({ ...load, cancellationProbability: 0 })),
    contracts: contracts.map((contract) => ({ ...contract, rate: 0, rejectionProbability: 0 })),
    marketShock: 0,
    laneShock: 0,
    laneLevels: [],
  });
  return { kind: "posted", table: tableOf(postPrices(day, await solve(day, settings, options, run))) };
}

/** Plays whole days carrier by carrier under every policy, on common random numbers. */
export async function backtest(unread: DeskProblem, unreadOptions: BacktestOptions = {}): Promise<Backtest> {
  const reader = new InputReader();
  const [problem, options] = [readProblem(reader, unread), reader.options(unreadOptions, OPTIONS)];
  const run = new Run(options);
  checkDays(options.samples);
  const settings = { ...readSettings({ ...options, method: "best" }), samples: 0 };
  const day = prepareDay(problem);
  const truth = trueProblem(problem, options.trueMarket);

  const planning = run.stage(0.3);
  const unaware = await planUnaware(problem, settings, options, planning.stage(0.4));
  const solution = await solve(day, settings, options, planning);
  const trueDay = truth === problem ? day : prepareDay(truth);
  const { relaxations } =
    trueDay === day ? solution : await solve(trueDay, { ...settings, method: "dual" }, options, planning);
  const { lowerBound } = await proveBound(trueDay, relaxations, settings, planning);
  const figures = { warnings: reader.warnings, lowerBound };
  if (run.interruption) return { seed: run.seed, stoppedBy: run.interruption, days: 0, ...figures, ...NO_COMPARISON };

  const fluid = solution.relaxations.map(({ loadPrice, unbookedShare }, at) =>
    postingFor(day.markets[at]!, loadPrice, unbookedShare),
  );
  const firstOffers = await exactFirstOffers(day, solution.postings, planning);
  const isLive = options.live ?? liveDayWork(day) <= LONGEST_LIVE_DAY;
  const players = {
    lba: await splitPlayer(day, planning, solution.bifurcations),
    dual: { kind: "posted", table: tableOf(postPrices(day, { postings: fluid })) },
    best: { kind: "posted", table: tableOf(postPrices(day, solution)) },
    repriced: { kind: "repriced", table: tableOf(postPrices(day, solution, undefined, firstOffers)), settings },
    ruleOfThumb: isLive ? { kind: "rule-of-thumb" } : undefined,
    live: isLive ? { kind: "live" } : undefined,
    unaware,
  } satisfies Record<string, Player | undefined>;

  const dayWork = problem.loads.reduce((sum, load) => sum + roundCount(load as PostedLoad), 1);
  const days = options.samples ?? affordable(DEFAULT_WORK, dayWork, 10, 1000);
  const { common, resultOf, gainOf } = await playDays(problem, truth, players, {
    days,
    executor: options.executor,
    run,
  });
  if (common.days < 2) return { ...common, ...figures, ...NO_COMPARISON };
  const policies = Object.fromEntries(POLICIES.map((policy) => [policy, resultOf(policy)]));
  return {
    ...common,
    ...figures,
    policies: policies as Backtest["policies"],
    repricingGain: gainOf("repriced", "best"),
    ruleOfThumb: isLive ? resultOf("ruleOfThumb") : null,
    live: isLive ? { ...resultOf("live"), gainOverRuleOfThumb: gainOf("live", "ruleOfThumb") } : null,
    unaware: unaware ? { ...resultOf("unaware"), gainOfAllowing: gainOf("best", "unaware") } : null,
  };
}
