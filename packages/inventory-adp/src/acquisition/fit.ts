import { InputCheck, Run, type RunOptions } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { type Fit, headerOf } from "../model/saved-policy.js";
import { checkProblem } from "./check-problem.js";
import { solveExactly } from "./exact.js";
import { learnSlopes } from "./learn.js";
import { type AcquisitionMethod, type AcquisitionPolicy, METHODS } from "./policy.js";
import type { AcquisitionProblem } from "./problem.js";
import { levelOf, type Season, seasonOf } from "./season.js";
import { OPTIONS, PROBLEM } from "./shapes.js";

export interface AcquisitionOptions extends RunOptions {
  /** Default "exact". The others learn from sampled seasons, and prove no bound. */
  readonly method?: AcquisitionMethod;
  /** Seasons that a learner samples. Default 100,000. */
  readonly iterations?: number;
  /** Makes a learner keep a unit's worth rising with the price. Only for a random walk or a geometric price. */
  readonly risesWithPrice?: boolean;
}

export interface AcquisitionFit extends Fit<AcquisitionPolicy> {
  /** The best expected profit from period 1 with nothing booked, on the grid of prices. The exact method reaches it. */
  readonly bound: number | null;
}

const UNITS_KEPT = 32;

export async function fitSeason(
  season: Season,
  settings: Pick<AcquisitionPolicy, "method" | "iterations" | "risesWithPrice">,
  run: Run,
): Promise<Omit<AcquisitionFit, "warnings">> {
  const { method, iterations, risesWithPrice } = settings;
  const { prices, limits, mostUnits } = season;
  const { slopes, optimum } =
    method === "exact"
      ? await solveExactly(season, run)
      : { slopes: await learnSlopes(season, { method, iterations, risesWithPrice }, run), optimum: null };
  const length = Math.min(UNITS_KEPT, mostUnits);
  const units = Array.from({ length }, (_, at) => 1 + Math.round((at * (mostUnits - 1)) / Math.max(1, length - 1)));
  const periods = limits.map((limit, period) => ({
    limit,
    buyUpTo: slopes[period]!.map((own, at) => levelOf(own, prices[at]!)),
    marginalValues: slopes[period]!.map((own) => units.map((unit) => Math.round(own[unit]! * 1e4) / 1e4)),
  }));
  return {
    policy: { ...headerOf("acquisition"), method, iterations, risesWithPrice, prices, units, periods },
    bound: optimum,
    stoppedBy: run.cutShortBy ?? "completed",
  };
}

/** For each period and price, the holdings to book up to. */
export async function fitAcquisition(
  problem: AcquisitionProblem,
  options: AcquisitionOptions = {},
): Promise<AcquisitionFit> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  const { method = "exact", iterations = 100_000, risesWithPrice = false } = options;
  checkProblem(problem);
  const check = new InputCheck();
  check.oneOf("method", method, METHODS);
  check.number("iterations", iterations, { whole: true, min: 1, max: 1e9 });
  if (risesWithPrice && !["random-walk", "geometric"].includes(problem.prices.kind))
    check.fail("risesWithPrice", "is only known to hold for a random walk or a geometric price; drop it");
  check.finish();
  const settings = { method, iterations: method === "exact" ? 0 : iterations, risesWithPrice };
  return { ...(await fitSeason(seasonOf(problem), settings, run)), warnings: input.warnings };
}
