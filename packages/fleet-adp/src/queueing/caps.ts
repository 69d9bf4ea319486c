/**
 * How far the cap with the steepest slope moves in a step. The papers take Polyak's steps, which need the LP's value, and
 * which can shrink to nothing before any cap has grown enough to let a vehicle through.
 */
const STEP = 0.12;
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

  /** Notes what one more move, and one fewer, would gain. `flow` vehicles made it in this pass. */
  note(caps: Float32Array, at: number, flow: number, gainOfMore: number, gainOfFewer: number): void {
    const binds = flow >= Math.round(caps[at]!);
    const up = binds ? gainOfMore : 0;
    const down = caps[at]! > 0 ? gainOfFewer : 0;
    if (up > 0 || down > 0) this.#changes.push({ caps, at, binds, slope: up > down ? up : -down });
  }

  /** A subgradient step along all the notes. */
  step(): void {
    const changes = this.#take();
    const length = STEP / changes.reduce((most, { slope }) => Math.max(most, Math.abs(slope)), 0);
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
