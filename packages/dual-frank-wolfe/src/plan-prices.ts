import { Run } from "@freightopt/foundation";
import { InputReader, shapeOf } from "@freightopt/foundation/internal";
import { prepareDay } from "./day.js";
import type { Plan, PlanOptions } from "./plan.js";
import { postPrices } from "./post-prices.js";
import type { DeskProblem } from "./problem.js";
import { readProblem, SOLVER_ALIASES, SOLVER_FIELDS } from "./read-input.js";
import { Sampler } from "./sampling/sampler.js";
import { readSettings, solveDay } from "./solve-day.js";
import { summarise } from "./summarise.js";

const OPTIONS = shapeOf<PlanOptions>({ ...SOLVER_FIELDS, method: true, oracle: true }, SOLVER_ALIASES);

/**
 * Says what to post for each load in each round, so that the board leaves about what the contracts can best cover.
 * When interrupted it still returns a usable plan with a proved bound.
 */
export async function planPrices(unread: DeskProblem, unreadOptions: PlanOptions = {}): Promise<Plan> {
  const reader = new InputReader();
  const [problem, options] = [readProblem(reader, unread), reader.options(unreadOptions, OPTIONS)];
  const run = new Run(options);
  const settings = readSettings(options);
  const day = prepareDay(problem, { oracle: options.oracle });
  const sampler = new Sampler(day, options.executor);
  const solution = await solveDay(day, settings, sampler, run);
  const prices = postPrices(day, solution);
  return {
    ...(await summarise(day, solution, prices.offers, settings, sampler, run)),
    ...prices,
    warnings: reader.warnings,
  };
}
