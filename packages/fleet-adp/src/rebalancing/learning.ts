// The default method: the paper's loop, with three departures. The first stage goes truck by truck, both slopes beside
// each action are learned, and the plan kept is the one that does best first come, first served, which is then polished.

import { type Run, randomStream } from "@freightopt/foundation";
import type { StepSize } from "@freightopt/value-functions";
import { drawDay } from "./days.js";
import { FirstCome, timelineOf, workOf } from "./first-come.js";
import { netChanges, type Plan, standStill, truckCost } from "./plan.js";
import { polish } from "./polish.js";
import { solveSecondStage } from "./second-stage.js";
import { StationValues } from "./station-values.js";
import type { System } from "./system.js";
import { planTruckByTruck } from "./truck-by-truck.js";

export interface Learning {
  readonly iterations?: number;
  readonly stepSize: StepSize;
}

export interface Learned {
  readonly plan: Plan;
  readonly values: StationValues;
  readonly iterations: number;
}

const ITERATIONS = 150;
/** Plans are compared on days with about this many customers in all. */
const CUSTOMERS_TO_CHOOSE_BY = 40_000;

/** A plan's mean cost, on days that neither teach the values nor give the figures reported. */
function costOnSampledDays(system: System, seed: number): (plan: Plan) => number {
  const customers = system.demand.reduce((total, { mean }) => total + mean, 0);
  const length = Math.max(20, Math.min(200, Math.round(CUSTOMERS_TO_CHOOSE_BY / customers)));
  const days = Array.from({ length }, (_, at) => timelineOf(system, drawDay(system, randomStream(seed, "choice", at))));
  const simulator = new FirstCome(system);
  return (plan) => {
    const work = workOf(system, plan);
    return truckCost(system, plan) + days.reduce((sum, day) => sum + simulator.play(day, work).lostValue, 0) / length;
  };
}

export async function learnTruckByTruck(
  system: System,
  { iterations = ITERATIONS, stepSize }: Learning,
  run: Run,
): Promise<Learned> {
  const values = new StationValues(system);
  const idle = standStill(system);
  if (run.interruption) return { plan: idle, values, iterations: 0 };
  const costOf = costOnSampledDays(system, run.seed);
  const learning = run.stage(0.7);
  let best = { plan: idle, cost: costOf(idle) };
  let done = 0;
  for (let plan = idle; done < iterations && !learning.interruption; done++) {
    const changes = netChanges(system, plan);
    const day = drawDay(system, randomStream(run.seed, "learning", done));
    values.learn(changes, solveSecondStage(system, day, changes), stepSize(done + 1), "both");
    plan = planTruckByTruck(system, values.table(), plan, learning);
    const cost = costOf(plan);
    if (cost < best.cost) best = { plan, cost };
    const fraction = (done + 1) / iterations;
    run.report({
      stage: "learning station values",
      iteration: done + 1,
      fraction,
      objective: best.cost * system.moneyUnit,
    });
    await run.breathe();
  }
  return { plan: await polish(system, best.plan, costOf, run), values, iterations: done };
}
