import { type Executor, inlineExecutor, type Run, runTasks, type TaskRunner } from "@freightopt/foundation";
import type { StochasticProgram } from "../model/program.js";
import { type Batch, type BatchResult, scenarioJob } from "./scenario-job.js";

/** However small a stage is, HiGHS takes as long over it as over this many entries. */
const SOLVE_WORK = 300;
/** A batch sets up its own solver, which must be worth it, and there must be enough batches to share out. */
export const BATCH = { work: 3e5, least: 16, wanted: 8 };
/** Threads take about half a second to start, so they wait until this much has been solved or is in hand. */
const THREAD_WORK = 3e6;

/** Solves batches of a two-stage program's scenarios: here while the work is small, and then through the executor. */
export class ScenarioRunner {
  readonly program: StochasticProgram;
  /** Of one scenario, in entries and columns. */
  readonly scenarioWork: number;
  readonly executor: Executor;
  solves = 0;
  #runElsewhere: TaskRunner<Batch, BatchResult> | undefined;

  constructor(program: StochasticProgram, executor: Executor = inlineExecutor) {
    this.program = program;
    this.executor = executor;
    this.scenarioWork = program.nodes[program.start[0]!.node]!.next.reduce((most, { node }) => {
      const { entries, columns } = program.stages[program.nodes[node]!.stage]!;
      return Math.max(most, SOLVE_WORK + entries.value.length + columns.cost.length);
    }, SOLVE_WORK);
  }

  /** It never depends on the executor, since it shapes the result. */
  batchSize(scenarios: number): number {
    return Math.ceil(Math.max(BATCH.least, Math.min(BATCH.work / this.scenarioWork, scenarios / BATCH.wanted)));
  }

  /** Fewer results than batches if the run is interrupted. */
  async solve(batches: readonly Batch[], run: Run, onDone?: (fraction: number) => void): Promise<BatchResult[]> {
    const inHand = batches.reduce((count, { scenarios }) => count + scenarios.length, 0);
    const isShared = batches.length > 1 && (this.solves + inHand) * this.scenarioWork >= THREAD_WORK;
    if (isShared) this.#runElsewhere ??= this.executor.open(scenarioJob, this.program);
    const results = await runTasks(isShared ? this.#runElsewhere! : scenarioJob.prepare(this.program), batches, {
      run,
      concurrency: isShared ? this.executor.concurrency : 1,
      onDone,
    });
    for (const { solves } of results) this.solves += solves;
    return results;
  }
}

/** A list in runs of `size`. */
export const inRuns = <Item>(items: readonly Item[], size: number): Item[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
