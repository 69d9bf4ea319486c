import { InputError, type InputIssue, SolverError } from "@freightopt/foundation";

export interface ThreadData {
  /** URLs of the modules whose `jobs` a thread may run. */
  readonly modules: readonly string[];
}

export interface TaskMessage {
  readonly job: string;
  /** Tells one opening of a job from another. */
  readonly opening: string;
  /** The serialised setup, in shared memory: every task can point to it at no cost, and a thread reads it once. */
  readonly setup: SharedArrayBuffer;
  readonly task: unknown;
  readonly seed: number;
  /** In `Date.now()` milliseconds, which all threads share. */
  readonly deadline: number;
  /** Entry 0 turns 1 when the run is aborted. */
  readonly stopFlag: Int32Array;
}

/** Errors lose their class on the way between threads, so they travel as data. */
export type ResultMessage =
  | { readonly result: unknown }
  | { readonly issues: readonly InputIssue[]; readonly issueCount: number }
  | { readonly failure: string };

/** Throws what the task threw. `where` names the place that ran it. */
export function resultOf<Result>(answer: ResultMessage, where: string): Result {
  if ("issues" in answer) throw new InputError(answer.issues, answer.issueCount);
  if ("failure" in answer) throw new SolverError(`${where} failed: ${answer.failure}`);
  return answer.result as Result;
}
