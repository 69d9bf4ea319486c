import type { Estimate, Executor, Run } from "@freightopt/foundation";
import type { Conflict, NodeCuts } from "./engine/cuts.js";
import type { MeanCvar } from "./engine/risk.js";
import type { StochasticProgram } from "./model/program.js";
import type { Shape } from "./model/shape.js";

/** The options of a solve, checked. Each method has defaults of its own for what is left out. */
export interface Settings {
  readonly gap: number;
  readonly maxIterations?: number;
  /** Scenarios to simulate a decision on. */
  readonly samples?: number;
  /** Scenarios to choose a decision on, for the methods that sample. */
  readonly scenarios?: number;
  readonly risk?: MeanCvar;
  /** By node, cuts to start from. */
  readonly cuts?: readonly NodeCuts[];
  readonly executor?: Executor;
}

export interface Checkpoint {
  readonly iteration: number;
  /** Proved. Minus infinity if there is none. */
  readonly bound: number;
  /** The cost of the best decision so far, where it was found; it may be an estimate. Otherwise infinity. */
  readonly objective: number;
}

/** What a method finds for a minimisation. */
export interface Solution {
  /** Set if the program has no optimum. */
  readonly fault?: { readonly status: "infeasible"; readonly conflict: Conflict } | { readonly status: "unbounded" };
  /** By column of the first stage, if the program has one start and a decision was found. */
  readonly decision?: Float64Array;
  /** Of that decision and the best that follows, or the policy of the cuts. Left out, it is simulated afterwards. */
  readonly objective?: { readonly exact: number } | { readonly simulated: Estimate; readonly samples: number };
  /** Set if the method has met a scenario that its decision cannot finish. */
  readonly conflict?: Conflict;
  /** Proved. Minus infinity if there is none. */
  readonly bound: number;
  /** An estimate of a number that is below the optimum, from sampled programs. */
  readonly estimatedBound?: Estimate;
  /** Of how much more the decision costs than the best one. */
  readonly gapEstimate?: Estimate;
  /** By node. */
  readonly cuts?: readonly NodeCuts[];
  /** True if the cuts hold only for a sample of the program, so that they decide but prove nothing. */
  readonly areCutsSampled?: boolean;
  readonly iterations: number;
  readonly reachedIterationLimit?: boolean;
  /** Stage problems solved in order to learn, leaving out those solved only to price a decision. */
  readonly stageSolves: number;
  readonly history: readonly Checkpoint[];
  /** Why HiGHS's answer failed its check. */
  readonly doubt?: string;
}

export interface Method {
  /** Why the method cannot take a program, as a clause such as "it needs two stages". Undefined if it can. */
  objection(shape: Shape, program: StochasticProgram): string | undefined;
  /** If not, integers after the first stage are relaxed before the method sees them. */
  readonly takesIntegerRecourse?: boolean;
  readonly takesRisk?: boolean;
  /** Whether it can start from cuts, and returns its own. */
  readonly keepsCuts?: boolean;
  solve(program: StochasticProgram, settings: Settings, run: Run): Promise<Solution>;
}
