/** Passes without a better plan, after which the step is halved. */
const PATIENCE = 5;
/** Of the way to the bound. The papers take 0.5 and 0.25 of the way to the LP's value; our bound is looser and costs nothing. */
const FIRST_SHARE = 0.1;
/** Passes in which all the caps move at once. After them, one changes in a pass. */
export const STEPPED_PASSES = 50;

export interface CapChange {
  readonly caps: Float32Array;
  readonly at: number;
  /** What raising the cap by 1 would gain; below 0, what lowering it would. */
  readonly slope: number;
  /** Whether the cap is what holds the flow where it is. */
  readonly binds: boolean;
}

/**
 * Steers the limits on empty moves. Under straight values every free vehicle would rush to the same place, so each empty
 * move has a cap that starts at 0. Caps are fractional, and are rounded for use.
 */
export class CapControl {
  #changes: CapChange[] = [];
  #share = FIRST_SHARE;
  #best = -Infinity;
  #stalled = 0;

  /** Notes what one more move, and one fewer, would gain. `flow` vehicles made it in this pass. */
  note(caps: Float32Array, at: number, flow: number, gainOfMore: number, gainOfFewer: number): void {
    const binds = flow >= Math.round(caps[at]!);
    const up = binds ? gainOfMore : 0;
    const down = caps[at]! > 0 ? gainOfFewer : 0;
    if (up > 0 || down > 0) this.#changes.push({ caps, at, binds, slope: up > down ? up : -down });
  }

  /** Polyak's step along all the notes, toward a profit of `bound`. */
  step(profit: number, bound: number): void {
    if (profit > this.#best) [this.#best, this.#stalled] = [profit, 0];
    else if (++this.#stalled % PATIENCE === 0) this.#share /= 2;
    const changes = this.#take();
    const length =
      (this.#share * Math.max(0, bound - this.#best)) / changes.reduce((sum, { slope }) => sum + slope ** 2, 0);
    for (const { caps, at, slope } of changes) caps[at] = Math.max(0, caps[at]! + length * slope);
  }

  /** Of the notes, the one whose change by a whole vehicle gains most. */
  best(isAllowed: (change: CapChange) => boolean = () => true): CapChange | undefined {
    let best: CapChange | undefined;
    for (const change of this.#take()) {
      const isReal = change.binds && (change.slope > 0 || change.caps[change.at]! >= 0.5);
      if (isReal && Math.abs(change.slope) > Math.abs(best?.slope ?? 0) && isAllowed(change)) best = change;
    }
    return best;
  }

  #take(): CapChange[] {
    const changes = this.#changes;
    this.#changes = [];
    return changes;
  }
}

export function changeCap(change: CapChange | undefined): void {
  if (change) change.caps[change.at] = Math.round(change.caps[change.at]!) + Math.sign(change.slope);
}
