import type { Run } from "@freightopt/foundation";

/** A concave function on a box, such as a Lagrangian dual. To minimise a convex one, negate its value and its slope. */
export interface ConcaveProblem {
  readonly start: ArrayLike<number>;
  /** Default: 0 and no limit, as for the prices of capacities. */
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  /** Gives the value at a point, and adds a supergradient there to `slope`, which comes as zeros. */
  evaluate(point: Float64Array, slope: Float64Array): number;
}

export interface Probe {
  readonly point: Float64Array;
  readonly value: number;
  readonly slope: Float64Array;
}

export interface AscentState {
  /** Evaluations so far. */
  readonly step: number;
  readonly last: Probe;
  /** It is `last` itself when that has just improved on all before it. */
  readonly best: Probe;
  /** A copy of a direction, without the parts that leave the box at once from a point. */
  inward(direction: Float64Array, from: Float64Array): Float64Array;
}

interface Stride {
  readonly from: Float64Array;
  readonly direction: Float64Array;
  readonly length: number;
}

/** Says where to go next, or undefined to stop. A rule keeps state, so make one for each ascent. */
export type StepRule = (state: AscentState) => Stride | undefined;

export interface AscentOptions {
  readonly rule: StepRule;
  /** The most evaluations. There is always one. */
  readonly steps: number;
  /** Called after each evaluation. True ends the ascent. */
  onStep?(state: AscentState): boolean | undefined | Promise<boolean>;
}

/** Projected supergradient ascent. The value need not rise at each step, so use the `best` of the result. */
export async function ascend(
  problem: ConcaveProblem,
  { rule, steps, onStep }: AscentOptions,
  run: Run,
): Promise<AscentState> {
  const size = problem.start.length;
  const sideOf = (side: number | ArrayLike<number>): ArrayLike<number> =>
    typeof side === "number" ? new Float64Array(size).fill(side) : side;
  const [lower, upper] = [sideOf(problem.lower ?? 0), sideOf(problem.upper ?? Infinity)];
  const inward = (direction: Float64Array, from: Float64Array): Float64Array => {
    const kept = new Float64Array(size);
    for (let at = 0; at < size; at++)
      if (direction[at]! > 0 ? from[at]! < upper[at]! : from[at]! > lower[at]!) kept[at] = direction[at]!;
    return kept;
  };
  let stride: Stride = { from: Float64Array.from(problem.start), direction: new Float64Array(size), length: 0 };
  let best: Probe | undefined;
  for (let step = 1; ; step++) {
    const { from, direction, length } = stride;
    const [point, slope] = [new Float64Array(size), new Float64Array(size)];
    for (let at = 0; at < size; at++)
      point[at] = Math.min(upper[at]!, Math.max(lower[at]!, from[at]! + length * direction[at]!));
    const last = { point, slope, value: problem.evaluate(point, slope) };
    if (!best || last.value > best.value) best = last;
    const state = { step, last, best, inward };
    await run.breathe();
    const next = (await onStep?.(state)) || step >= steps || run.interruption ? undefined : rule(state);
    if (!next || !Number.isFinite(next.length)) return state;
    stride = next;
  }
}
