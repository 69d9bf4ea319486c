import type { Run } from "./run.js";

/** Does one task. When `run` is interrupted it returns what it has so far. */
export type TaskRunner<Task, Result> = (task: Task, run: Run) => Promise<Result>;

/**
 * Work that can be spread over threads or machines. The setup, tasks and results are plain data, and a result depends
 * only on the setup and its own task, so it is the same wherever the task runs.
 */
export interface Job<Setup, Task, Result> {
  /** How a worker finds the job. */
  readonly name: string;
  /** Called once in each place where tasks run. */
  prepare(setup: Setup): TaskRunner<Task, Result>;
}

export type AnyJob = Job<never, never, unknown>;

/** A place to run jobs. */
export interface Executor {
  /** How many tasks it runs at once. */
  readonly concurrency: number;
  /** Sends the setup once, however many tasks follow. */
  open<Setup, Task, Result>(job: Job<Setup, Task, Result>, setup: Setup): TaskRunner<Task, Result>;
}

/** Runs tasks on the calling thread. */
export const inlineExecutor: Executor = { concurrency: 1, open: (job, setup) => job.prepare(setup) };

/**
 * Starts the tasks in order, `concurrency` at a time, and returns their results in that order.
 * Once `run` is interrupted no more are started, so the list may be shorter than `tasks`.
 */
export async function runTasks<Task, Result>(
  runTask: TaskRunner<Task, Result>,
  tasks: readonly Task[],
  { run, concurrency, onDone }: { run: Run; concurrency: number; onDone?: (fraction: number) => void },
): Promise<Result[]> {
  const results: Result[] = [];
  let started = 0;
  let finished = 0;
  const work = async (): Promise<void> => {
    while (!run.interruption && started < tasks.length) {
      const at = started++;
      try {
        results[at] = await runTask(tasks[at]!, run);
      } catch (error) {
        started = tasks.length;
        throw error;
      }
      finished++;
      onDone?.(finished / tasks.length);
      await run.breathe();
    }
  };
  await Promise.all(Array.from({ length: concurrency }, work));
  return results;
}
