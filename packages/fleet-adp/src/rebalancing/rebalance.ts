import { InputCheck, type Interruption, Run, type RunOptions, SolverError, showValue } from "@freightopt/foundation";
import { InputReader, RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { harmonicStep, type StepSize } from "@freightopt/value-functions";
import { MEANT_ITERATIONS } from "../model/shapes.js";
import { routeFaults } from "./check-routes.js";
import { recordedDays } from "./days.js";
import { evaluatePlan, type PlanEffects, replayDays, type StationFailures } from "./evaluate.js";
import { workOf } from "./first-come.js";
import { type Learned, learnTruckByTruck } from "./learning.js";
import { learnAsPublished, PAPER_METHODS, type PaperMethod } from "./paper-methods.js";
import { describeStops } from "./plan.js";
import { PROBLEM, type RebalancingProblem, type RecordedTrip, type TruckRoute } from "./problem.js";
import { playReplanning } from "./replanning.js";
import type { StationValues } from "./station-values.js";
import { compileSystem, type System } from "./system.js";

export interface RebalanceOptions extends RunOptions {
  /** Default "truck-by-truck". The others are the paper's variants, which solve integer programs and can take minutes. */
  readonly method?: "truck-by-truck" | PaperMethod;
  /** Days sampled to learn from. Default 150; for the paper's variants 50, or 200 for "random". */
  readonly iterations?: number;
  /** The weight of the sample of each iteration, from 0 to 1. Default `20 / (40 + iteration)`. */
  readonly stepSize?: StepSize;
  /** Fresh days to judge the plan on. Default 100. */
  readonly samples?: number;
  /** Two or more real days to judge it on too, such as the `heldOut` of `estimateTripDemand`. */
  readonly replay?: readonly (readonly RecordedTrip[])[];
  /** Also replays those days with a new plan after every so many steps. Each costs as much as the first. */
  readonly replanEverySteps?: number;
}

/** What adding bikes to a station in one step is worth, with the planned work in place. */
interface StationValue {
  readonly station: string;
  readonly step: number;
  /** From `mostBikesPerStop` bikes taken to as many added; 0 in the middle. Only the parts near tried amounts are learned. */
  readonly worth: readonly number[];
}

export interface Rebalancing {
  readonly routes: readonly TruckRoute[];
  /** On fresh sampled days, with customers served as they come. This is what to expect. */
  readonly firstCome: PlanEffects;
  /** On the same days, with customers picked knowing the whole day: the paper's measure. */
  readonly hindsight: PlanEffects;
  /** On the days of `replay`, first come, first served. */
  readonly replay?: PlanEffects;
  /** The same with `replanEverySteps`. After a run is stopped, each day keeps the plan that it has. */
  readonly replanned?: PlanEffects;
  /** On the days of `firstCome`. */
  readonly stations: readonly StationFailures[];
  readonly values: readonly StationValue[];
  readonly method: NonNullable<RebalanceOptions["method"]>;
  readonly iterations: number;
  readonly seed: number;
  readonly stoppedBy: "completed" | Interruption;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

function checkOptions({ method, iterations, stepSize, samples, replay, replanEverySteps }: RebalanceOptions): void {
  const check = new InputCheck();
  const count = { whole: true, min: 1, optional: true };
  if (method !== undefined) check.oneOf("method", method, ["truck-by-truck", ...PAPER_METHODS]);
  check.number("iterations", iterations, count);
  check.number("samples", samples, { ...count, min: 2 });
  check.number("replanEverySteps", replanEverySteps, count);
  if (replanEverySteps !== undefined && !replay)
    check.fail("replanEverySteps", "needs days to replay; give replay too");
  if (stepSize !== undefined && typeof stepSize !== "function")
    check.fail("stepSize", `got ${showValue(stepSize)}, expected a function of the iteration`);
  check.finish();
}

function describeValues({ stations, moneyUnit }: System, values: StationValues): StationValue[] {
  const [table, width] = [values.table(), 2 * values.most + 1];
  return values.curves.map((_, node) => ({
    station: stations[node % stations.length]!.id,
    step: Math.floor(node / stations.length) + 1,
    worth: Array.from(table.subarray(node * width, (node + 1) * width), (worth) => worth * moneyUnit),
  }));
}

const OPTIONS = shapeOf<RebalanceOptions>(
  {
    ...RUN_FIELDS,
    method: true,
    iterations: true,
    stepSize: true,
    samples: true,
    replay: true,
    replanEverySteps: true,
  },
  MEANT_ITERATIONS,
);

/**
 * Plans where each truck goes and how many bikes it loads or drops, so that fewer customers find no bike or no dock.
 * A run that is stopped still gives whole, drivable routes: at worst, the trucks stand still.
 */
export async function rebalanceStations(
  problem: RebalancingProblem,
  options: RebalanceOptions = {},
): Promise<Rebalancing> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  const run = new Run(options);
  checkOptions(options);
  const { method = "truck-by-truck", samples = 100, stepSize = harmonicStep(20, 40), replanEverySteps } = options;
  const system = compileSystem(problem);
  const days = options.replay && recordedDays(system, options.replay);
  const learning = { iterations: options.iterations, stepSize };
  const learn = (own: System, part: Run): Promise<Learned> =>
    method === "truck-by-truck"
      ? learnTruckByTruck(own, learning, part)
      : learnAsPublished(own, method, learning, part);
  const { plan, values, iterations } = await learn(system, run.stage(0.85));
  const routes = plan.map((stops, at) => ({
    truck: problem.trucks[at]!.id,
    stops: describeStops(system, system.trucks[at]!, stops),
  }));
  const [fault] = routeFaults(problem, routes);
  if (fault) throw new SolverError(`the plan breaks a rule (${fault}); please report this`);
  const sampled = await evaluatePlan(system, plan, samples, run);
  const replay =
    days &&
    (await replayDays(system, days, (simulator, timeline) => {
      simulator.play(timeline, workOf(system, plan));
      return plan;
    }));
  let replans = 0;
  const planAgain = async (rest: System) => {
    const fraction = replans++ / (days!.length * (Math.ceil(system.steps / replanEverySteps!) - 1));
    run.report({ stage: "replaying with new plans", iteration: replans, fraction });
    const again = await learn(rest, run.quiet());
    return run.interruption ? undefined : again.plan;
  };
  const replanned =
    days && replanEverySteps
      ? await replayDays(system, days, (simulator, timeline) =>
          playReplanning(system, simulator, timeline, plan, replanEverySteps, planAgain),
        )
      : undefined;
  return {
    routes,
    ...sampled,
    replay,
    replanned,
    values: describeValues(system, values),
    method,
    iterations,
    seed: run.seed,
    stoppedBy: run.cutShortBy ?? "completed",
    warnings: input.warnings,
  };
}
