import { InputCheck } from "./input-check.js";

export interface Progress {
  /** What the solver is doing, in words for the user. */
  readonly stage: string;
  readonly iteration: number;
  readonly elapsedMs: number;
  /** The share of this stage that is done, from 0 to 1, where it is known. */
  readonly fraction?: number;
  readonly objective?: number;
  /** A proved bound on the objective. */
  readonly bound?: number;
  readonly gap?: number;
}

/** The options that every long solver takes. */
export interface RunOptions {
  /** Aborting returns the best result so far. */
  readonly signal?: AbortSignal;
  /** Libraries never print; draw progress from here. */
  readonly onProgress?: (progress: Progress) => void;
  /** The only source of randomness. Default 1. */
  readonly seed?: number;
  /** Reaching it returns the best result so far. Default: none. */
  readonly timeLimitSeconds?: number;
}

export type Interruption = "signal" | "time-limit";

/** `|objective − bound| / max(1, |objective|)`, or infinity while either is unknown. */
export function relativeGap(objective: number, bound: number): number {
  const gap = Math.abs(objective - bound) / Math.max(1, Math.abs(objective));
  return Number.isNaN(gap) ? Infinity : gap;
}

const BREATH_INTERVAL_MS = 50;

/** What a run and all its stages have in common. */
interface Shared {
  readonly startedAt: number;
  lastBreath: number;
  cutShortBy?: Interruption;
}

/** A solver's view of its `RunOptions`: the clock, the signal and the progress callback. */
export class Run {
  readonly seed: number;
  readonly #options: RunOptions;
  #whole: Shared = { startedAt: performance.now(), lastBreath: performance.now() };
  #deadline: number;

  constructor(options: RunOptions = {}) {
    const check = new InputCheck();
    check.number("seed", options.seed, { whole: true, min: 0, max: Number.MAX_SAFE_INTEGER, optional: true });
    if (options.timeLimitSeconds !== Infinity) {
      check.number("timeLimitSeconds", options.timeLimitSeconds, { min: 0, optional: true });
    }
    check.finish();
    this.#options = options;
    this.seed = options.seed ?? 1;
    this.#deadline = this.#whole.startedAt + (options.timeLimitSeconds ?? Infinity) * 1000;
  }

  get signal(): AbortSignal | undefined {
    return this.#options.signal;
  }

  get elapsedMs(): number {
    return performance.now() - this.#whole.startedAt;
  }

  /** Infinity without a time limit; 0 once the run should stop. */
  get remainingSeconds(): number {
    return this.signal?.aborted ? 0 : Math.max(0, (this.#deadline - performance.now()) / 1000);
  }

  /** Why the run should stop now, or `undefined` if it may go on. */
  get interruption(): Interruption | undefined {
    const isLate = this.#deadline !== Infinity && performance.now() >= this.#deadline;
    const reason = this.signal?.aborted ? "signal" : isLate ? "time-limit" : undefined;
    if (reason) this.#whole.cutShortBy = reason;
    return reason;
  }

  /** The last interruption that this run or any of its stages has been told of. */
  get cutShortBy(): Interruption | undefined {
    return this.#whole.cutShortBy;
  }

  /** The same run for one stage that may use only `share` of the time left. */
  stage(share: number): Run {
    return this.#child({ timeLimitSeconds: this.remainingSeconds * share });
  }

  /** The same run for a solver that is one step of another, and whose own progress would confuse. */
  quiet(): Run {
    return this.#child({ onProgress: undefined, timeLimitSeconds: this.remainingSeconds });
  }

  #child(changes: RunOptions): Run {
    const child = new Run({ ...this.#options, ...changes });
    child.#whole = this.#whole;
    return child;
  }

  report(progress: Omit<Progress, "elapsedMs">): void {
    this.#options.onProgress?.({ ...progress, elapsedMs: this.elapsedMs });
  }

  /** Lets the event loop turn if it has been held for a while, so that a signal can arrive. Cheap otherwise. */
  async breathe(): Promise<void> {
    if (performance.now() - this.#whole.lastBreath < BREATH_INTERVAL_MS) return;
    await new Promise((resume) => setTimeout(resume, 0));
    this.#whole.lastBreath = performance.now();
  }
}

/** What is left of a run, as options for another solver. */
export const limitsOf = (run: Run): Pick<RunOptions, "signal" | "timeLimitSeconds"> => ({
  signal: run.signal,
  timeLimitSeconds: run.remainingSeconds,
});
