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

/** A solver's view of its `RunOptions`: the clock, the signal and the progress callback. */
export class Run {
  readonly seed: number;
  readonly #options: RunOptions;
  #startedAt = performance.now();
  #deadline: number;
  #lastBreath = this.#startedAt;

  constructor(options: RunOptions = {}) {
    const check = new InputCheck();
    check.number("seed", options.seed, { whole: true, min: 0, max: Number.MAX_SAFE_INTEGER, optional: true });
    if (options.timeLimitSeconds !== Infinity) {
      check.number("timeLimitSeconds", options.timeLimitSeconds, { min: 0, optional: true });
    }
    check.finish();
    this.#options = options;
    this.seed = options.seed ?? 1;
    this.#deadline = this.#startedAt + (options.timeLimitSeconds ?? Infinity) * 1000;
  }

  get signal(): AbortSignal | undefined {
    return this.#options.signal;
  }

  get elapsedMs(): number {
    return performance.now() - this.#startedAt;
  }

  /** Infinity without a time limit; 0 once the run should stop. */
  get remainingSeconds(): number {
    return this.signal?.aborted ? 0 : Math.max(0, (this.#deadline - performance.now()) / 1000);
  }

  /** Why the run should stop now, or `undefined` if it may go on. */
  get interruption(): Interruption | undefined {
    if (this.signal?.aborted) return "signal";
    return this.#deadline !== Infinity && performance.now() >= this.#deadline ? "time-limit" : undefined;
  }

  /** The same run for one stage that may use only `share` of the time left. */
  stage(share: number): Run {
    const stage = new Run({ ...this.#options, timeLimitSeconds: this.remainingSeconds * share });
    stage.#startedAt = this.#startedAt;
    return stage;
  }

  report(progress: Omit<Progress, "elapsedMs">): void {
    this.#options.onProgress?.({ ...progress, elapsedMs: this.elapsedMs });
  }

  /** Lets the event loop turn if it has been held for a while, so that a signal can arrive. Cheap otherwise. */
  async breathe(): Promise<void> {
    if (performance.now() - this.#lastBreath < BREATH_INTERVAL_MS) return;
    await new Promise((resume) => setTimeout(resume, 0));
    this.#lastBreath = performance.now();
  }
}
