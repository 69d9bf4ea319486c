// Algorithm 1 of Warrington and Ruchti, "Two-stage stochastic approximation for dynamic rebalancing of shared mobility
// systems", in the five variants of its §4.3.1.

import { InputError, type Run, randomStream } from "@freightopt/foundation";
import { drawDay, meanDay } from "./days.js";
import type { Learned, Learning } from "./learning.js";
import { netChanges, type Plan, standStill } from "./plan.js";
import { solveFirstStage } from "./programs.js";
import { solveSecondStage } from "./second-stage.js";
import { StationValues } from "./station-values.js";
import { nodeCountOf, type System } from "./system.js";
import { planTruckByTruck } from "./truck-by-truck.js";
import type { Search } from "./whole-trucks.js";

/** The share of the horizon in which trucks are whole while values are learned. In order: M1, M2-R, M2-HI, M2-I and M3. */
const WHOLE_SHARE = { "mean-demand": 1, relaxed: 0, "half-integer": 0.5, integer: 1, random: 0 };

export type PaperMethod = keyof typeof WHOLE_SHARE;
export const PAPER_METHODS = Object.keys(WHOLE_SHARE) as PaperMethod[];

/** The gap is the paper's. Departure: branching to it in every iteration takes HiGHS minutes, so only the last plan gets any. */
const WHILE_LEARNING: Search = { gap: 0.005, nodeLimit: 0 };
const AT_THE_END: Search = { gap: 0.005, nodeLimit: 20 };

/** A whole plan at these values. With one truck, or no time left, the dynamic program finds it. */
async function wholePlan(system: System, values: StationValues, search: Search, run: Run): Promise<Plan> {
  const isQuick = system.trucks.length === 1 || run.interruption;
  const solved = isQuick ? undefined : await solveFirstStage(system, values, system.steps, run, search);
  if (solved?.plan && !run.interruption) return solved.plan;
  return planTruckByTruck(system, values.table(), solved?.plan ?? standStill(system));
}

export async function learnAsPublished(
  system: System,
  method: PaperMethod,
  { iterations = method === "random" ? 200 : 50, stepSize }: Learning,
  run: Run,
): Promise<Learned> {
  const { trucks, steps, mostPerStop } = system;
  const odd = trucks.findIndex(({ capacity }) => capacity !== trucks[0]!.capacity);
  if (odd >= 0) {
    const remedy = `the method ${method} needs trucks of one size, so use truck-by-truck`;
    throw new InputError(
      `trucks[${odd}].capacity`,
      `got ${trucks[odd]!.capacity} after ${trucks[0]!.capacity}; ${remedy}`,
    );
  }
  const values = new StationValues(system);
  const wholeSteps = Math.floor(WHOLE_SHARE[method] * steps);
  const learning = wholeSteps === steps ? run : run.stage(0.7);
  let plan: Plan | undefined;
  let done = 0;
  for (; done < iterations && !learning.interruption; done++) {
    const random = randomStream(run.seed, "learning", done);
    const day = method === "mean-demand" ? meanDay(system) : drawDay(system, random);
    if (wholeSteps === steps)
      plan = await wholePlan(system, values, done + 1 < iterations ? WHILE_LEARNING : AT_THE_END, learning);
    const changes = plan
      ? netChanges(system, plan)
      : method === "random"
        ? Float64Array.from({ length: nodeCountOf(system) }, () => random.integer(-mostPerStop, mostPerStop))
        : (await solveFirstStage(system, values, wholeSteps, learning, WHILE_LEARNING))?.changes;
    if (!changes) break;
    values.learn(changes, solveSecondStage(system, day, changes), stepSize(done + 1), "right");
    run.report({ stage: "learning station values", iteration: done + 1, fraction: (done + 1) / iterations });
    await run.breathe();
  }
  return { plan: plan ?? (await wholePlan(system, values, AT_THE_END, run)), values, iterations: done };
}
