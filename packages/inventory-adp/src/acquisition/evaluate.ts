import { InputError, Run, type RunOptions } from "@freightopt/foundation";
import { InputReader, RUN_OPTIONS, sum } from "@freightopt/foundation/internal";
import { type Evaluation, scoresOf } from "../model/evaluation.js";
import { nearest } from "./chances.js";
import { checkProblem, LEAST_PATHS } from "./check-problem.js";
import { levelAt } from "./decide.js";
import { exactProfit, solveExactly } from "./exact.js";
import { fitSeason } from "./fit.js";
import { type AcquisitionPolicy, checkAcquisitionPolicy } from "./policy.js";
import type { AcquisitionProblem, PricePaths } from "./problem.js";
import { heldAfter, lastSlopes, levelOf, type Season, seasonOf } from "./season.js";
import { PROBLEM } from "./shapes.js";

/** The holdings to book up to. Periods count from 0. */
type Rule = (period: number, price: number) => number;

const MOST_FOLDS = 10;

/** The policy, then three timings of the quantity that would be right if today were the last chance. */
function rulesOf(season: Season, policy: AcquisitionPolicy): Record<string, Rule> {
  const { limits, prices } = season;
  const last = lastSlopes(season);
  const wanted = (price: number): number => levelOf(last[nearest(prices, price)]!, price);
  const later = limits.map((_, period) => sum(limits.slice(period + 1)));
  const lastMoment: Rule = (period, price) => Math.max(0, wanted(price) - later[period]!);
  return {
    advised: (period, price) => levelAt(policy, period, price),
    "book at once": (_, price) => wanted(price),
    "even instalments": (period, price) =>
      Math.max(lastMoment(period, price), Math.round((wanted(price) * (period + 1)) / limits.length)),
    "book at the last moment": lastMoment,
  };
}

function profitOnPath(season: Season, rule: Rule, path: PricePaths["paths"][number], hasOwnOutcome: boolean): number {
  let [held, cost] = [0, 0];
  for (const [period, price] of path.prices.entries()) {
    const after = heldAfter(held, rule(period, price), season.limits[period]!);
    cost += (after - held) * price;
    held = after;
  }
  if (hasOwnOutcome) return path.outcome!.unitRevenue * Math.min(held, path.outcome!.demand) - cost;
  return sum(season.earnings(nearest(season.prices, path.prices.at(-1)!)).slice(0, held)) - cost;
}

async function scoreOnPaths(
  problem: AcquisitionProblem,
  history: PricePaths,
  policy: AcquisitionPolicy,
  run: Run,
): Promise<Record<string, number[]>> {
  const values: Record<string, number[]> = {};
  const folds = history.paths.length > LEAST_PATHS ? Math.min(MOST_FOLDS, history.paths.length) : 0;
  for (let fold = 0; fold < folds; fold++) {
    const paths = history.paths.filter((_, at) => at % folds !== fold);
    const season = seasonOf({ ...problem, prices: { ...history, paths } });
    const fitted = await fitSeason(season, policy, run.quiet());
    if (fitted.stoppedBy !== "completed") break;
    const heldOut = history.paths.filter((_, at) => at % folds === fold);
    for (const [name, rule] of Object.entries(rulesOf(season, fitted.policy)))
      values[name] = (values[name] ?? []).concat(
        heldOut.map((path) => profitOnPath(season, rule, path, problem.outcomes === undefined)),
      );
    run.report({ stage: "evaluating", iteration: fold + 1, fraction: (fold + 1) / folds });
  }
  return (values.advised?.length ?? 0) > 1 ? values : {};
}

/**
 * The profit of a whole season, from nothing booked. Under a price model it is exact, on the grid. Past paths are cut into
 * up to ten folds, and the policy's method is played on each after being fitted on the others; that has no bound.
 */
export async function evaluateAcquisition(
  problem: AcquisitionProblem,
  policy: AcquisitionPolicy,
  options: RunOptions = {},
): Promise<Evaluation> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, RUN_OPTIONS);
  const run = new Run(options);
  checkProblem(problem);
  checkAcquisitionPolicy(policy);
  const { limits, prices } = problem;
  if (limits.length !== policy.periods.length)
    throw new InputError(
      "limits",
      `got ${limits.length} periods, but the policy has ${policy.periods.length}; fit anew`,
    );
  const changed = limits.findIndex((limit, at) => limit !== policy.periods[at]!.limit);
  if (changed >= 0)
    throw new InputError(
      `limits[${changed}]`,
      `got ${limits[changed]}, but the policy has ${policy.periods[changed]!.limit}; fit anew`,
    );
  let values: Record<string, number[]> = {};
  let bound: number | null = null;
  if (prices.kind === "paths") values = await scoreOnPaths(problem, prices, policy, run);
  else {
    const season = seasonOf(problem);
    for (const [name, rule] of Object.entries(rulesOf(season, policy))) {
      if (run.interruption) break;
      run.report({ stage: "evaluating", iteration: Object.keys(values).length });
      const levels = limits.map((_, period) => season.prices.map((price) => rule(period, price)));
      const profit = await exactProfit(season, levels, run);
      if (profit !== undefined) values[name] = [profit];
    }
    if (!run.interruption) bound = (await solveExactly(season, run)).optimum;
  }
  return {
    seed: run.seed,
    stoppedBy: run.cutShortBy ?? "completed",
    ...scoresOf("profit", values),
    bound,
    warnings: input.warnings,
  };
}
