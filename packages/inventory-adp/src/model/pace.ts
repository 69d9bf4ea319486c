import type { Run } from "@freightopt/foundation";
import { Overdue } from "@freightopt/foundation/internal";

/** A step is about one multiplication. */
const STEPS_PER_LOOK = 1e6;
/** What may still be done once a run should stop. Small problems finish within it, alike on every machine. */
const STEPS_OF_GRACE = 5e7;
const REPORT_INTERVAL_MS = 1000;

/** Keeps work that has no result until it is whole, such as one pass of a recursion, within a run's limits. */
export class Pace {
  readonly #run: Run;
  readonly #stage: string;
  #steps = 0;
  #lateSteps = 0;
  #reportedAtMs: number;

  constructor(run: Run, stage: string) {
    this.#run = run;
    this.#stage = stage;
    this.#reportedAtMs = run.elapsedMs - REPORT_INTERVAL_MS / 2;
  }

  /** Call it before each piece of the work. It breaks off to `unlessOverdue` if the run should long have stopped. */
  spend(steps: number): void {
    if (!this.allows(steps)) throw new Overdue();
  }

  /** The same for work that can stop where it is. */
  allows(steps: number): boolean {
    this.#steps += steps;
    if (this.#steps < STEPS_PER_LOOK) return true;
    const run = this.#run;
    if (run.remainingSeconds === 0) this.#lateSteps += this.#steps;
    this.#steps = 0;
    if (this.#lateSteps > STEPS_OF_GRACE && run.interruption) return false;
    if (run.elapsedMs - this.#reportedAtMs < REPORT_INTERVAL_MS) return true;
    this.#reportedAtMs = run.elapsedMs;
    run.report({ stage: this.#stage, iteration: 0 });
    return true;
  }
}
