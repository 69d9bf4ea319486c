import { type Executor, type Run, runTasks, type TaskRunner } from "@freightopt/foundation";
import type { Day } from "../day.js";
import type { Odds } from "./odds.js";
import { type Outcome, outcomeOf } from "./outcome.js";
import type { RefinementStep, Search } from "./refine.js";
import { type Step, type StepResult, samplingJob, stepRunner } from "./sampling-job.js";
import type { SimulatedDays, SimulationStep } from "./simulate.js";
import { dayWork } from "./workload.js";

/** Work is in the microseconds of `dayWork`. */
const TASK_WORK = 20_000;
const BLOCK_WORK = 40_000;
/** Less work than this does not repay starting threads. */
const EXECUTOR_WORK = 1_500_000;

const STAGES = { selection: "comparing plans", evaluation: "simulating", sensitivity: "trying other price levels" };

export interface Trial {
  readonly cluster: number;
  /** By market level. */
  readonly odds: readonly Odds[];
  readonly days: number;
}

/** Each market level has its own range of this many dates. */
export const DATES_PER_LEVEL = 2 ** 24;

/** Days are dealt to the market levels by their chances, so that luck in drawing levels adds no error. */
export const daysAtLevel = (days: number, probability: number): number => Math.max(2, Math.round(days * probability));

/** Hands a day's sampling to an executor, in tasks of a useful size. */
export class Sampler {
  #work: readonly number[] | undefined;
  readonly #day: Day;
  readonly #executor: Executor | undefined;
  readonly #inline: TaskRunner<Step[], StepResult[]>;
  #remote: TaskRunner<Step[], StepResult[]> | undefined;

  /** A user's own oracle cannot be sent anywhere, so with one only the simulations leave this thread. */
  constructor(day: Day, executor: Executor | undefined) {
    this.#day = day;
    this.#executor = executor;
    this.#inline = stepRunner((cluster) => day.markets[cluster]!);
  }

  /** By cluster, the work of simulating one day. */
  get work(): readonly number[] {
    this.#work ??= this.#day.clusters.map((cluster) => dayWork(cluster, "simulation"));
    return this.#work;
  }

  /** Says how much work is coming, so that the executor is used from the first task on if it is worth starting. */
  expect(work: number): void {
    if (this.#remote || !this.#executor || work < EXECUTOR_WORK) return;
    const posted = (this.#day.posted ?? []).map(({ curve, rounds, arrivalProbability, priceRules }) => ({
      curve,
      rounds,
      arrivalProbability,
      priceRules,
    }));
    this.#remote = this.#executor.open(samplingJob, { clusters: this.#day.clusters, posted });
  }

  /** Results by step; missing where the run was interrupted first. */
  async #run(
    steps: readonly Step[],
    workOf: (at: number) => number,
    run: Run,
    onDone: (fraction: number) => void,
  ): Promise<(StepResult | undefined)[]> {
    const tasks: Step[][] = [];
    let taskWork = Infinity;
    for (const [at, step] of steps.entries()) {
      if (taskWork >= TASK_WORK) {
        tasks.push([]);
        taskWork = 0;
      }
      tasks.at(-1)!.push(step);
      taskWork += workOf(at);
    }
    const remote = this.#day.posted || steps[0]?.kind === "simulate" ? this.#remote : undefined;
    const concurrency = remote ? this.#executor!.concurrency : 1;
    const results = await runTasks(remote ?? this.#inline, tasks, { run, concurrency, onDone });
    return tasks.flatMap((task, at) => task.map((_, within): StepResult | undefined => results[at]?.[within]));
  }

  /** Takes searches further; one that was not reached comes back as it was. */
  async refine(steps: readonly RefinementStep[], run: Run, onDone: (fraction: number) => void): Promise<Search[]> {
    const results = await this.#run(steps, (at) => steps[at]!.steps * this.work[steps[at]!.cluster]!, run, onDone);
    return steps.map(({ search }, at) => (results[at] as Search | undefined) ?? search);
  }

  /** Simulates each trial; trials of one cluster meet the same days. Undefined for one that got too few days. */
  async simulate(
    trials: readonly Trial[],
    purpose: SimulationStep["purpose"],
    run: Run,
  ): Promise<(Outcome | undefined)[]> {
    // Every trial gets its first days before any gets its later ones, so that an interruption cuts them evenly.
    const blocks = trials
      .flatMap(({ cluster, odds: byLevel, days: allDays }, trial) =>
        byLevel.flatMap((odds, level) => {
          const days = daysAtLevel(allDays, odds.probability);
          const size = Math.max(2, Math.ceil(BLOCK_WORK / this.work[cluster]!));
          return Array.from({ length: Math.ceil(days / size) }, (_, block) => {
            const done = block * size;
            const firstDay = level * DATES_PER_LEVEL + done;
            const step: SimulationStep = {
              kind: "simulate",
              cluster,
              odds,
              purpose,
              firstDay,
              days: Math.min(size, days - done),
            };
            return { trial, level, step, turn: done / days };
          });
        }),
      )
      .sort((a, b) => a.turn - b.turn);
    const steps = blocks.map(({ step }) => step);
    const workOf = (at: number): number => steps[at]!.days * this.work[steps[at]!.cluster]!;
    this.expect(steps.reduce((sum, _, at) => sum + workOf(at), 0));
    const stage = STAGES[purpose];
    const results = await this.#run(steps, workOf, run, (fraction) => run.report({ stage, iteration: 0, fraction }));

    const byTrial = trials.map(({ odds }) => odds.map((): SimulatedDays[] => []));
    for (const [at, { trial, level }] of blocks.entries())
      if (results[at]) byTrial[trial]![level]!.push(results[at] as SimulatedDays);
    return trials.map(({ odds }, trial) => outcomeOf(odds, byTrial[trial]!));
  }
}
