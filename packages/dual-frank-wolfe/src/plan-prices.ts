import { Run } from "@freightopt/foundation";
import { prepareDay } from "./day.js";
import type { Plan, PlanOptions } from "./plan.js";
import { postPrices } from "./post-prices.js";
import type { DeskProblem } from "./problem.js";
import { Sampler } from "./sampling/sampler.js";
import { readSettings, solveDay } from "./solve-day.js";
import { summarise } from "./summarise.js";

/**
 * Says what to post for each load in each round, so that the board leaves about what the contracts can best cover.
 * When interrupted it still returns a usable plan with a proved bound.
 */
export async function planPrices(problem: DeskProblem, options: PlanOptions = {}): Promise<Plan> {
  const run = new Run(options);
  const settings = readSettings(options);
  const day = prepareDay(problem, { oracle: options.oracle });
  const sampler = new Sampler(day, options.executor);
  const solution = await solveDay(day, settings, sampler, run);
  const prices = postPrices(day, solution);
  return { ...(await summarise(day, solution, prices.offers, settings, sampler, run)), ...prices };
}
