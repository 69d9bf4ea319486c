import { type Run, SolverError } from "@freightopt/foundation";
import { dot, limitsOf } from "@freightopt/foundation/internal";
import type { Solved, Unsolved } from "../engine/node-solver.js";
import { StageModel } from "../engine/stage-model.js";
import { type Branch, outcomeAt } from "../model/outcomes.js";
import type { Stage, StochasticProgram } from "../model/program.js";
import { stageAt } from "../model/transform.js";
import { CutPolicy } from "../policy/cut-policy.js";

/** A state that the learner still drives outward at this size has no best value. */
const FARTHEST = 1e13;
/** A learner's model is too rough to be worth solving more closely. */
const INTEGER_GAP = 1e-5;

export interface Plan {
  readonly status: "solved";
  /** By the first stage's columns. */
  readonly values: Float64Array;
  readonly state: Float64Array;
  /** Of the first stage's columns alone. */
  readonly cost: number;
}

/** By state, the range that a plan may take. */
export interface Box {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/** The second stage was infeasible, and a feasibility cut now keeps the first stage from that state. */
const RULED_OUT = { status: "ruled-out" } as const;

export type Setback = Unsolved | typeof RULED_OUT;

/** The two stages of a program with one start. A learner adds its model of the future to `first`. Dispose of it after use. */
export class TwoStages {
  readonly program: StochasticProgram;
  readonly node: number;
  readonly stage: Stage;
  readonly first: StageModel;
  /** By state, its own bounds. */
  readonly bounds: { readonly lower: Float64Array; readonly upper: Float64Array };
  /** Solves the second stage, and the first with nothing but the feasibility cuts. */
  readonly #policy: CutPolicy;
  #firstSolves = 0;

  private constructor(program: StochasticProgram, first: StageModel) {
    this.program = program;
    this.node = program.start[0]!.node;
    this.stage = first.stage;
    this.first = first;
    first.setState(program.initialState);
    this.bounds = { lower: this.stateOf(first.columns.lower), upper: this.stateOf(first.columns.upper) };
    this.#policy = new CutPolicy(program);
  }

  static async create(program: StochasticProgram): Promise<TwoStages> {
    const { node } = program.start[0]!;
    return new TwoStages(program, await StageModel.create(stageAt(program, node, outcomeAt(program, node, 0).values)));
  }

  get solves(): number {
    return this.#firstSolves + this.#policy.stageSolves;
  }

  stateOf(byColumn: ArrayLike<number>): Float64Array {
    return Float64Array.from(this.stage.stateOut, (column) => byColumn[column]!);
  }

  planOf(values: Float64Array): Plan {
    const { lower, upper } = this.bounds;
    const state = this.stateOf(values).map((value, at) => Math.max(lower[at]!, Math.min(upper[at]!, value)));
    return { status: "solved", values, state, cost: dot(this.stage.columns.cost, values) };
  }

  /** Some plan that the feasibility cuts allow, or the reason why there is none. */
  async anyPlan(run: Run): Promise<Plan | Unsolved> {
    const result = await this.#policy.decide(this.program.initialState, outcomeAt(this.program, this.node, 0), run);
    return result.status === "solved" ? this.planOf(result.values) : result;
  }

  /** The best plan by the learner's model within a box, which `widen` is asked to grow while it holds no plan. */
  async bestPlan(boxNow: () => Box, widen: () => void, run: Run): Promise<Plan | Unsolved> {
    const { first, stage, bounds } = this;
    for (let isKnownFeasible = false; ; widen()) {
      const box = boxNow();
      for (const [at, column] of stage.stateOut.entries()) {
        const lower = Math.max(bounds.lower[at]!, box.lower[at]!);
        const upper = Math.min(bounds.upper[at]!, box.upper[at]!);
        if (upper - lower > FARTHEST) return { status: "unbounded" };
        first.columns.set("lower", column, lower);
        first.columns.set("upper", column, upper);
      }
      first.flush();
      this.#firstSolves++;
      const result = first.linear.solve({ ...limitsOf(run), relativeGap: INTEGER_GAP });
      const isUnproved = result.detail !== undefined && result.stoppedBy === "completed";
      if (isUnproved && result.status === "no-solution")
        throw new SolverError(`no plan can be found for stage ${stage.name}: ${result.detail}`);
      // A learner's plan is only a trial, so it needs no proof.
      if (result.status === "optimal" || (isUnproved && result.status === "feasible"))
        return this.planOf(result.values.slice(0, stage.columns.cost.length));
      if (result.status !== "infeasible") return { status: result.status === "unbounded" ? "unbounded" : "stopped" };
      const plan: Plan | Unsolved | undefined = isKnownFeasible ? undefined : await this.anyPlan(run);
      if (plan && plan.status !== "solved") return plan;
      isKnownFeasible = true;
      // Only rounding can make the two models differ once the box holds all the states' own bounds.
      if (bounds.lower.every((own, at) => box.lower[at]! <= own && box.upper[at]! >= bounds.upper[at]!))
        return this.anyPlan(run);
    }
  }

  /** The second stage after a state. */
  tryRecourse(state: Float64Array, branch: Branch, run: Run): Promise<Solved | Unsolved> {
    return this.#policy.decide(state, branch, run);
  }

  /** The same, and a state that proves infeasible is ruled out. */
  async recourse(state: Float64Array, branch: Branch, run: Run): Promise<Solved | Setback> {
    const result = await this.tryRecourse(state, branch, run);
    if (result.status !== "infeasible" || !result.cut) return result;
    await this.#policy.avoid(this.node, result);
    this.first.addCutRows([result.cut]);
    return RULED_OUT;
  }

  dispose(): void {
    this.first.linear.dispose();
    this.#policy.dispose();
  }
}
