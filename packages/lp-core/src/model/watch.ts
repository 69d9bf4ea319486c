import { type Interruption, type Progress, relativeGap } from "@freightopt/foundation";
import type { CallbackData, CallbackEventFor, HighsCallbackMap } from "highs";
import type { LinearSolveOptions } from "./result.js";
import type { Session } from "./session.js";
import type { CompleteProblem } from "./stored-problem.js";

const REPORT_INTERVAL_MS = 100;

const finite = (value: number | undefined): number | undefined => (Number.isFinite(value) ? value : undefined);

function searchProgress(data: CallbackData, money: number): Omit<Progress, "elapsedMs"> {
  const [objective, bound] = [data.mip_primal_bound, data.mip_dual_bound].map((own) => finite(own! / money));
  const gap = objective === undefined || bound === undefined ? undefined : relativeGap(objective, bound);
  return { stage: "Branch and bound", iteration: Number(data.mip_node_count ?? 0), objective, bound, gap };
}

/** The caller's hold on one solve, which may take several runs of HiGHS: the deadline, the stop and the progress. */
export class Watch {
  readonly #options: LinearSolveOptions;
  readonly #startedAt = performance.now();
  #reportedAt = this.#startedAt;
  #stopped = false;
  /** What a callback of the caller's threw. It is held back until HiGHS has unwound. */
  failure: { error: unknown } | undefined;
  /** What the objective has been multiplied by. */
  money = 1;
  /** The MIP whose solutions answer the solve, unlike those of one that is solved on the way. */
  searched: CompleteProblem | undefined;
  /** If set, it follows that MIP's best solution and bound, in case the search has to be ended from outside. */
  sighted: { values?: Float64Array; bound: number } | undefined;

  constructor(options: LinearSolveOptions) {
    this.#options = options;
  }

  get remainingSeconds(): number {
    const limit = this.#options.timeLimitSeconds ?? Infinity;
    return limit === Infinity ? limit : Math.max(0, limit - (performance.now() - this.#startedAt) / 1000);
  }

  get stopped(): boolean {
    try {
      this.#stopped ||= Boolean(this.failure || this.#options.signal?.aborted || this.#options.shouldStop?.());
    } catch (error) {
      this.failure = { error };
      this.#stopped = true;
    }
    return this.#stopped;
  }

  /** Why the solve should end now, if it should. */
  get stop(): Interruption | undefined {
    return this.stopped ? "signal" : this.remainingSeconds === 0 ? "time-limit" : undefined;
  }

  /** Names a step during which HiGHS does not call back. */
  announce(stage: string): void {
    this.#report({ stage, iteration: 0 });
  }

  /** None unless the caller listens, since HiGHS calls back on every simplex iteration. */
  callbacks({ highs, isMip, problem }: Session): HighsCallbackMap | undefined {
    const { signal, shouldStop, onProgress } = this.#options;
    const sighted = isMip && problem === this.searched ? this.sighted : undefined;
    if (!signal && !shouldStop && !onProgress && !sighted) return undefined;
    const { simplexInterrupt, ipmInterrupt, mipInterrupt, mipImprovingSolution } = highs.constants.callbackType;
    const checkpoint =
      (describe: (data: CallbackData) => Omit<Progress, "elapsedMs">) =>
      (event: CallbackEventFor<1 | 2 | 6>): undefined => {
        if (performance.now() - this.#reportedAt >= REPORT_INTERVAL_MS) this.#report(describe(event.data));
        if (this.stopped) event.interrupt();
      };
    if (isMip) {
      const atNode = checkpoint((data) => searchProgress(data, this.money));
      return {
        [mipInterrupt]: (event) => {
          if (sighted) sighted.bound = finite(event.data.mip_dual_bound) ?? sighted.bound;
          return atNode(event);
        },
        [mipImprovingSolution]: ({ data }) => {
          if (sighted) sighted.values = data.mip_solution;
          return void this.#report(searchProgress(data, this.money));
        },
      };
    }
    return {
      [simplexInterrupt]: checkpoint((data) => ({ stage: "Simplex", iteration: data.simplex_iteration_count ?? 0 })),
      [ipmInterrupt]: checkpoint((data) => ({ stage: "Interior point", iteration: data.ipm_iteration_count ?? 0 })),
    };
  }

  #report(progress: Omit<Progress, "elapsedMs">): void {
    this.#reportedAt = performance.now();
    try {
      if (!this.failure) this.#options.onProgress?.({ ...progress, elapsedMs: this.#reportedAt - this.#startedAt });
    } catch (error) {
      this.failure = { error };
    }
  }
}
