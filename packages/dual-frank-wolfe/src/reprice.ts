import { InputCheck, InputError, Run } from "@freightopt/foundation";
import { InputReader, shapeOf } from "@freightopt/foundation/internal";
import { laterRounds, type Offer, type PostedLoad } from "@freightopt/mdp-pricing";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import { checkRisks, type Day, lastRoundOf, prepareDay } from "./day.js";
import { applyChanges, type DayChanges } from "./day-changes.js";
import { planBefore, plansUpTo } from "./earlier-plans.js";
import { exactFirstOffers } from "./exact-repricing.js";
import { evidenceOf } from "./levels/evidence.js";
import { hasShocks } from "./levels/lanes.js";
import { learnLevels } from "./levels/learn-levels.js";
import { planSightings } from "./levels/plan-sightings.js";
import type { Plan, PlanOptions, PostedPlan } from "./plan.js";
import { type Prices, postPrices } from "./post-prices.js";
import { LOAD, PROBLEM, SOLVER_ALIASES, SOLVER_FIELDS, withOwnLists } from "./read-input.js";
import { Sampler } from "./sampling/sampler.js";
import { readSettings, type Settings, type Solution, solveDay } from "./solve-day.js";
import { summarise } from "./summarise.js";

/** A warm start needs only this share of a first plan's refinement. */
const WARM_EFFORT = 0.2;

/** How the day stands. */
export interface Standing {
  /** The round that is about to be posted, counted from 1. */
  readonly round: number;
  /** Every load booked so far, in any round. */
  readonly bookedLoadIds: readonly string[];
}

/** An `oracle` of your own must price only the rounds that are left, numbering them from 1. */
export type RepriceOptions = Standing & DayChanges & PlanOptions;

const OPTIONS = shapeOf<RepriceOptions>(
  {
    ...SOLVER_FIELDS,
    method: true,
    oracle: true,
    round: true,
    bookedLoadIds: true,
    problem: PROBLEM,
    newLoads: LOAD,
    cancelledLoadIds: true,
    truckCounts: true,
    marketShock: true,
    laneShock: true,
  },
  { ...SOLVER_ALIASES, meant: { cancelled: "cancelledLoadIds", loads: "newLoads", trucks: "truckCounts" } },
);

function roundsLeft(plan: PostedPlan, round: number): PostedLoad[] {
  const loads = plan.problem.loads as readonly PostedLoad[];
  const lastRound = lastRoundOf(plan.problem);
  if (round > lastRound) {
    throw new InputError(
      "round",
      `got ${round}, but the plan's last round is ${lastRound}; once it is over, assign the loads that are left`,
    );
  }
  return loads.map(({ curve, rounds, arrivalProbability, priceRules }, position) => {
    let lastPrice: number | undefined;
    for (let earlier = 1; priceRules?.neverFall && earlier < round; earlier++)
      lastPrice = plan.postedPrice(position, earlier) ?? lastPrice;
    return laterRounds({ curve, rounds, arrivalProbability, priceRules }, round, lastPrice);
  });
}

interface Repriced {
  readonly day: Day;
  readonly sampler: Sampler;
  readonly solution: Solution;
  readonly prices: Prices;
}

/** Re-pricing without its figures, which a backtest has no use for. */
export async function solveRestOfDay(
  plan: PostedPlan,
  options: Standing & PlanOptions,
  settings: Settings,
  run: Run,
): Promise<Repriced> {
  const { round, oracle } = options;
  const { cancelledLoadIds = [] } = plan;
  const posted = oracle ? undefined : roundsLeft(plan, round);
  const mayLearn = !oracle && hasShocks(plan.problem);
  const problem = mayLearn
    ? learnLevels(plan.problem, evidenceOf(plan.problem, planSightings(plan, round, options.bookedLoadIds)))
    : plan.problem;
  const day = prepareDay(problem, { oracle, posted, bookedLoadIds: [...options.bookedLoadIds, ...cancelledLoadIds] });
  const sampler = new Sampler(day, options.executor);
  const solution = await solveDay(day, { ...settings, effort: WARM_EFFORT * settings.effort }, sampler, run, plan);

  const firstOffers =
    settings.method === "best" ? await exactFirstOffers(day, solution.postings, run) : new Map<number, Offer>();
  const booked = new Set(options.bookedLoadIds);
  for (const id of cancelledLoadIds) booked.delete(id);
  const past = { firstRound: round, bookedLoadIds: [...booked], cancelledLoadIds, postedPrice: plan.postedPrice };
  const prices = postPrices(day, solution, past, firstOffers);
  return { day, sampler, solution, prices };
}

/**
 * Prices the loads that are still open from a round on, starting from an earlier plan's shadow prices. The figures are
 * for those loads and rounds, and assume no further re-pricing, so they err on the high side. Under shocks the
 * bookings say what levels the market and the lanes are at, and the new plan's `problem` holds what is then believed.
 * Re-pricing the plan's own round, or an earlier one, starts from what was believed before that round.
 */
export async function reprice(plan: PostedPlan, unread: RepriceOptions): Promise<Plan> {
  const reader = new InputReader();
  const options = reader.options(unread, OPTIONS);
  const run = new Run(options);
  const settings = readSettings(options);
  const check = new InputCheck();
  check.number("round", options.round, { whole: true, min: 1 });
  if (!Array.isArray(options.bookedLoadIds))
    check.fail("bookedLoadIds", "expected a list of load ids, which may be empty");
  check.finish();
  const before = planBefore(plan, options.round);
  const applied = applyChanges(before, options, options.bookedLoadIds);
  const changed = { ...applied, problem: withOwnLists(applied.problem) };
  const warnings = reader.warnings;
  if (hasShocks(plan.problem) && before.firstRound > 1 && options.round <= before.firstRound) {
    warnings.push(
      `the plan does not hold what was believed before round ${before.firstRound}, so these bookings cannot correct what it learnt; re-price the plan from before that round`,
    );
  }
  // Cutting the rounds and learning the levels read the curves and the shocks, so they must be sound first.
  if (!options.oracle) oracleOfLoads(changed.problem.loads as readonly PostedLoad[]);
  checkRisks(changed.problem, !options.oracle);
  const { day, sampler, solution, prices } = await solveRestOfDay(changed, options, settings, run);
  const earlierPlans = plansUpTo(changed, options.round);
  const summary = await summarise(day, solution, prices.offers, settings, sampler, run);
  return { ...summary, ...prices, ...(earlierPlans && { earlierPlans }), warnings };
}
