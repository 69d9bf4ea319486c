import type { Run } from "@freightopt/foundation";
import { harmonicStep, updateSpar } from "@freightopt/value-functions";
import type { Network } from "../model/network.js";
import { asKnown, type FleetState, type Move, type Policy } from "../model/policy.js";
import { isCertain } from "./choose-values.js";
import { Marginals } from "./period/marginals.js";
import { PeriodProblem } from "./period/period-problem.js";
import { type PeriodSolver, periodSolver } from "./period/period-solver.js";
import { hasSlopes, meanOnArrival, type PoolEnd, poolEnds, type Values } from "./values.js";

export interface UpdateRule {
  readonly update: "accelerated" | "plain";
  readonly sides: "both" | "right";
}

const stepAt = harmonicStep(20, 40);
/**
 * Under chance, steps fall off faster from pass 50 on, where the two rules meet, so that the noise averages out. A pool of
 * more vehicles than `mostVehicles` keeps the longer steps, since it may still have far to go.
 */
const LATE = { fromPass: 50, mostVehicles: 20, stepAt: (pass: number): number => 2 / (pass - 41) };
/** The largest of several noisy gains is biased upward, so under chance only the first passes are accelerated. */
const ACCELERATED_PASSES = 20;
/** A sample reaches this share of a pool, times the step, to each side. One vehicle at a time, large pools learn too slowly. */
const REACH = 0.25;

/** A policy that notes the marginal values of each period that it decides, and learns from them after the pass. */
export class Learner implements Policy {
  readonly values: Values;
  /** Of one more vehicle, smoothed over the passes. Layout: `(period - 1) * slots + slot`. */
  readonly worth: Float64Array;
  decisions = 0;
  /** The decisions whose LP was fractional. */
  fractional = 0;

  readonly #rule: UpdateRule;
  readonly #isNoisy: boolean;
  readonly #problem: PeriodProblem;
  readonly #solve: PeriodSolver;
  readonly #marginals: Marginals;
  readonly #ends: readonly PoolEnd[];
  /** By period and slot, for the vehicles that are free. */
  readonly #gain: Float64Array;
  readonly #loss: Float64Array;
  /** By period and pool: its count after the moves, and the marginal values that the next period puts on it. */
  readonly #count: Float64Array;
  readonly #poolGain: Float64Array;
  readonly #poolLoss: Float64Array;

  constructor(network: Network, values: Values, worth: Float64Array, rule: UpdateRule, solverFor = periodSolver) {
    this.values = values;
    this.worth = worth;
    this.#rule = rule;
    this.#isNoisy = !isCertain(network);
    this.#problem = new PeriodProblem(asKnown(network), values);
    this.#solve = solverFor(this.#problem);
    this.#marginals = new Marginals(this.#problem);
    this.#ends = poolEnds(network, values.shape);
    this.#gain = new Float64Array(worth.length);
    this.#loss = new Float64Array(worth.length);
    this.#count = new Float64Array(values.curves.length);
    this.#poolGain = new Float64Array(values.shape.kind === "lane" ? 0 : values.curves.length);
    this.#poolLoss = new Float64Array(this.#poolGain.length);
  }

  /** Those of the period that was decided last. */
  get marginals(): Marginals {
    return this.#marginals;
  }

  async decide(state: FleetState, run: Run): Promise<Move[]> {
    this.#problem.pose(state, true);
    const flow = await this.#solve(run);
    this.decisions++;
    if (flow !== this.#problem.flow) this.fractional++;
    this.#note(state.period);
    return this.#problem.moves(flow);
  }

  #note(period: number): void {
    const { slots, pools } = this.#problem;
    this.#marginals.find();
    const { gain, loss, count } = this.#marginals;
    for (let slot = 0; slot < slots; slot++) {
      if (loss[slot] === Infinity) loss[slot] = gain[slot]!;
      this.#gain[(period - 1) * slots + slot] = gain[slot]!;
      this.#loss[(period - 1) * slots + slot] = loss[slot]!;
    }
    for (let pool = 0; pool < pools; pool++) this.#count[(period - 1) * pools + pool] = count[slots + pool]!;
    if (period === 1 || this.#poolGain.length === 0) return;
    // Last period's pools are one period nearer now, which makes them the first nodes: the slots, and then the pools.
    for (let pool = 0; pool < pools; pool++) {
      this.#poolGain[(period - 2) * pools + pool] = gain[pool]!;
      this.#poolLoss[(period - 2) * pools + pool] = loss[pool]!;
    }
  }

  /** Smooths the values toward what a whole pass has seen. Passes are counted from 1. */
  learn(pass: number): void {
    const { shape, slopes } = this.values;
    // A lane's curve meets each count too seldom for the shorter steps.
    const step = this.#isNoisy && pass > LATE.fromPass && shape.kind !== "lane" ? LATE.stepAt(pass) : stepAt(pass);
    const gain = this.#gain;
    for (let at = 0; at < gain.length; at++) this.worth[at]! += step * (gain[at]! - this.worth[at]!);
    if (hasSlopes(shape)) for (let at = 0; at < gain.length; at++) slopes[at]! += step * (gain[at]! - slopes[at]!);
    if (shape.kind === "lane") this.#learnByLane(step);
    else
      this.#learnByArrival(
        step,
        stepAt(pass),
        this.#rule.update === "accelerated" && !(this.#isNoisy && pass > ACCELERATED_PASSES),
      );
  }

  /** Topaloglu, "A Parallelizable Dynamic Fleet Management Model with Random Travel Times", section 4. */
  #learnByLane(step: number): void {
    const { slots, pools } = this.#problem;
    for (let period = 1; period < this.values.shape.periods; period++) {
      for (let pool = 0, at = (period - 1) * pools; pool < pools; pool++, at++) {
        const end = this.#ends[pool]!;
        const loss = this.#count[at] === 0 ? 0 : meanOnArrival(this.#loss, slots, end, period);
        this.#smooth(at, loss, meanOnArrival(this.#gain, slots, end, period), step);
      }
    }
  }

  /**
   * Topaloglu and Powell, "Dynamic-Programming Approximations for Stochastic Time-Staged Integer Multicommodity-Flow
   * Problems", sections 5.2 and 5.3. The accelerated update takes the largest gain and the smallest loss that any period
   * up to the vehicles' arrival puts on them.
   */
  #learnByArrival(step: number, longStep: number, isAccelerated: boolean): void {
    const { slots, pools } = this.#problem;
    const { periods } = this.values.shape;
    const [gain, loss] = [this.#poolGain, this.#poolLoss];
    for (let period = periods - 1; period >= 1; period--) {
      const inHorizon = Math.min(pools, (periods - period) * slots);
      for (let pool = 0, at = (period - 1) * pools; pool < inHorizon; pool++, at++) {
        if (isAccelerated && pool >= slots) {
          gain[at] = Math.max(gain[at]!, gain[at + pools - slots]!);
          loss[at] = Math.min(loss[at]!, loss[at + pools - slots]!);
        }
        this.#smooth(at, loss[at]!, gain[at]!, this.#count[at]! > LATE.mostVehicles ? longStep : step);
      }
    }
  }

  #smooth(at: number, loss: number, gain: number, step: number): void {
    const count = Math.round(this.#count[at]!);
    const hasLeft = count > 0 && loss !== Infinity && this.#rule.sides === "both";
    const width = Math.max(1, Math.round(REACH * step * count));
    updateSpar(this.values.curves[at]!, count, hasLeft ? loss : undefined, gain, step, width);
  }
}
