import { type Progress, relativeGap } from "@freightopt/foundation";
import type { CallbackData, CallbackEventFor, HighsCallbackMap } from "highs";
import type { LinearSolveOptions } from "./result.js";
import type { Session } from "./session.js";

const REPORT_INTERVAL_MS = 100;

const finite = (value: number | undefined): number | undefined => (Number.isFinite(value) ? value : undefined);

function searchProgress(data: CallbackData): Omit<Progress, "elapsedMs"> {
  const [objective, bound] = [finite(data.mip_primal_bound), finite(data.mip_dual_bound)];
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

  /** None unless the caller listens, since HiGHS calls back on every simplex iteration. */
  callbacks({ highs, isMip }: Session): HighsCallbackMap | undefined {
    const { signal, shouldStop, onProgress } = this.#options;
    if (!signal && !shouldStop && !onProgress) return undefined;
    const { simplexInterrupt, ipmInterrupt, mipInterrupt, mipImprovingSolution } = highs.constants.callbackType;
    const checkpoint =
      (describe: (data: CallbackData) => Omit<Progress, "elapsedMs">) =>
      (event: CallbackEventFor<1 | 2 | 6>): undefined => {
        if (performance.now() - this.#reportedAt >= REPORT_INTERVAL_MS) this.#report(describe(event.data));
        if (this.stopped) event.interrupt();
      };
    if (isMip) {
      return {
        [mipInterrupt]: checkpoint(searchProgress),
        [mipImprovingSolution]: ({ data }) => void this.#report(searchProgress(data)),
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
