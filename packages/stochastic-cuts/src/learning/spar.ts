import { type Estimate, estimateMean, type Run } from "@freightopt/foundation";
import { dot } from "@freightopt/foundation/internal";
import { harmonicStep } from "@freightopt/value-functions";
import { weightedSum } from "../engine/cuts.js";
import type { Unsolved } from "../engine/node-solver.js";
import type { Method } from "../method.js";
import type { Branch } from "../model/outcomes.js";
import { CurveColumns } from "./curve-columns.js";
import { type Learner, learn, type Trial, twoStageObjection } from "./learn.js";
import { StateCurve } from "./state-curve.js";
import type { Survey } from "./survey.js";
import type { Plan, Setback, TwoStages } from "./two-stages.js";
import { isWholeNetwork } from "./whole-units.js";

/** Longer than the paper's steps for separable problems, which are slow to forget one dual of a large penalty. */
const stepAt = harmonicStep(50, 50);
/** In the mean of the plans, a plan's weight is about its number to this power, so that the early ones fade. */
const RECENCY = 3;
/** The pace is reviewed after this many samples. A state that has moved by `widths` in them seems to have far to go. */
const REVIEW = { samples: 10, widths: 5 };
/** The gap is estimated over plans within this many scales of the answer. */
const GAP_REACH = 10;
const ROUNDING = 1e-7;

const snapped = (value: number): number =>
  Math.abs(value - Math.round(value)) < ROUNDING ? Math.round(value) + 0 : value;

class SparLearner implements Learner {
  answer: Plan | undefined;
  readonly #stages: TwoStages;
  readonly #scales: Float64Array;
  readonly #curves: StateCurve[];
  readonly #columns: CurveColumns;
  /** Whether plans have whole numbers, which a mean of them would lose. */
  readonly #isWhole: boolean;
  #plan: Plan;
  #samples = 0;
  #mean: Float64Array;
  #plansInMean = 0;
  /** The plan at the last review, and the mean of the duals since. */
  #reviewed: Plan;
  readonly #recentSlopes: Float64Array;

  constructor(stages: TwoStages, { start, scales }: Survey) {
    const { stage, bounds } = stages;
    const isNetwork = isWholeNetwork(stages);
    this.#stages = stages;
    this.#scales = scales;
    this.#plan = this.#reviewed = start;
    this.#mean = start.values;
    this.#recentSlopes = new Float64Array(scales.length);
    this.#isWhole = isNetwork || stage.columns.integer.includes(1);
    this.#curves = Array.from(stage.stateOut, (column, at) => {
      const isWhole = isNetwork || stage.columns.integer[column] === 1;
      return new StateCurve(start.state[at]!, scales[at]!, [bounds.lower[at]!, bounds.upper[at]!], isWhole);
    });
    this.#columns = new CurveColumns(stages, this.#curves);
  }

  get #widths(): number[] {
    return this.#curves.map((curve) => curve.widthAt(this.#samples));
  }

  async observe(branch: Branch, run: Run): Promise<Setback | undefined> {
    const { state } = this.#plan;
    const solved = await this.#stages.recourse(state, branch, run);
    if (solved.status !== "solved") return solved;
    const { bounds, stage } = this.#stages;
    const slopes = solved.cut!.slopes.slice();
    for (const [at, column] of stage.stateOut.entries()) {
      // The dual at one end says next to nothing of a yes-or-no choice, so the other end is solved too.
      if (!stage.columns.integer[column] || bounds.lower[at] !== 0 || bounds.upper[at] !== 1) continue;
      const other = 1 - state[at]!;
      const flipped = await this.#stages.tryRecourse(state.with(at, other), branch, run);
      if (flipped.status === "solved") slopes[at] = (flipped.cost - solved.cost) / (other - state[at]!);
    }
    const samples = ++this.#samples;
    for (const [at, curve] of this.#curves.entries()) {
      const slope = branch.probability * slopes[at]!;
      curve.update(state[at]!, -slope, stepAt(samples), samples);
      this.#recentSlopes[at]! += slope / REVIEW.samples;
    }
    if (samples % REVIEW.samples === 0) this.#reviewPace();
    return undefined;
  }

  /** The scales are guesses. A state that keeps going one way takes longer steps, as long as the cost falls with it. */
  #reviewPace(): void {
    const move = this.#plan.state.map((own, at) => own - this.#reviewed.state[at]!);
    const spent = this.#plan.cost - this.#reviewed.cost;
    const isFalling = spent + dot(this.#recentSlopes, move) < -ROUNDING * Math.max(1, Math.abs(spent));
    for (const [at, curve] of this.#curves.entries()) {
      if (isFalling && Math.abs(move[at]!) >= REVIEW.widths * curve.widthAt(this.#samples)) curve.quicken();
      else curve.slacken();
    }
    this.#reviewed = this.#plan;
    this.#recentSlopes.fill(0);
  }

  #tidied({ values }: Plan): Plan {
    return this.#stages.planOf(this.#isWhole ? values.map(snapped) : values);
  }

  async replan(wasRuledOut: boolean, run: Run): Promise<Unsolved | undefined> {
    const plan = await this.#columns.bestPlan(this.#plan.state, this.#widths, run);
    if (plan.status !== "solved") return plan;
    this.#plan = this.#tidied(plan);
    this.#plansInMean = wasRuledOut ? 1 : this.#plansInMean + 1;
    const share = (RECENCY + 1) / (RECENCY + this.#plansInMean);
    this.#mean = this.#mean.map((mean, at) => mean + share * (this.#plan.values[at]! - mean));
    this.answer = this.#isWhole ? this.#plan : this.#stages.planOf(this.#mean);
    return undefined;
  }

  /** Answers with the whole plan that is nearest to the mean. The curves only break ties. */
  async settle(run: Run): Promise<void> {
    if (!this.#isWhole) return;
    const centre = this.#stages.planOf(this.#mean).state.map(snapped);
    const reach = this.#widths.map((width, at) => (this.#curves[at]!.isWhole ? 0 : width));
    const dearest = this.#stages.stage.columns.cost.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
    const plan = await this.#columns.bestPlan(centre, reach, run, (at, costs) => {
      if (!this.#curves[at]!.isWhole) return;
      const pull = 10 * (dearest + Math.abs(costs[0]!)) * (1 - 2 * (centre[at]! - Math.floor(centre[at]!)));
      for (const column of costs.keys()) costs[column]! += pull;
    });
    if (plan.status === "solved") this.answer = this.#tidied(plan);
  }

  /** The paper's (55) with the mean dual as the slope on both sides, which makes it one LP: what a straight line would gain. */
  async estimateGap({ tangents, weights, isSampled }: Trial, run: Run): Promise<Estimate | undefined> {
    const answer = this.answer!;
    const { slopes } = weightedSum(tangents, weights);
    const reach = Array.from(this.#scales, (scale) => GAP_REACH * scale);
    const rival = await this.#columns.bestPlan(answer.state, reach, run, (at, costs) => costs.fill(slopes[at]!));
    if (rival.status !== "solved") return undefined;
    const move = answer.state.map((own, at) => own - rival.state[at]!);
    const terms = tangents.map((tangent, at) => tangents.length * weights[at]! * dot(tangent.slopes, move));
    return {
      mean: Math.max(0, answer.cost - rival.cost + dot(slopes, move)),
      standardError: isSampled ? estimateMean(terms).standardError : 0,
    };
  }
}

/**
 * Powell, Ruszczyński and Topaloglu, "Learning Algorithms for Separable Approximations of Discrete Stochastic
 * Optimization Problems", Algorithm 3: the second stage is replaced by one concave curve for each state, learned from
 * the duals of one outcome at a time. As printed it cannot leave 0, so both sides of the plan are updated, as in (24).
 * A plan moves only as far as its sample has taught the curves, and the answer is a mean of the plans.
 * It is a heuristic unless the second stage's cost is a sum over the states.
 */
export const spar: Method = {
  objection: twoStageObjection,
  solve: (program, settings, run) =>
    learn(program, "SPAR", (stages, survey) => new SparLearner(stages, survey), settings, run),
};
