import type { Estimate, Executor, Interruption, RunOptions } from "@freightopt/foundation";
import type { Conflict } from "./engine/cuts.js";
import type { MeanCvar } from "./engine/risk.js";
import type { MethodName } from "./methods.js";
import type { SavedCuts } from "./policy/saved-cuts.js";

export interface SolveOptions extends RunOptions {
  /** Default `auto`, which picks by the program's size and shape. */
  readonly method?: MethodName | "auto";
  /** The relative gap between bound and cost at which to stop. Default 1e-7. At 0, cut methods use all their iterations. */
  readonly gap?: number;
  readonly maxIterations?: number;
  /** The same as `maxIterations`. */
  readonly iterations?: number;
  /** Scenarios on which to simulate the decision, where its cost is not known exactly. Default: by size. */
  readonly samples?: number;
  /** Scenarios on which to choose the decision, where there are too many to list. Default: by size. */
  readonly scenarios?: number;
  /** Default: the plain mean. */
  readonly risk?: MeanCvar;
  /** The cuts of an earlier solve of the same program, to go on from. */
  readonly cuts?: SavedCuts;
  /** Makes `auto` pick a method that returns cuts. */
  readonly needsCuts?: boolean;
  /** Also find what the stochastic solution and perfect information are worth. Default false. */
  readonly informationValues?: boolean;
  /** Where the scenarios of a two-stage program are solved. Default: this thread. The result is the same anywhere. */
  readonly executor?: Executor;
}

export interface NamedValue {
  readonly name: string;
  readonly value: number;
}

/** Both values are gains, so they are 0 or more but for sampling error, whatever the sense. An exact one has no error. */
export interface InformationValues {
  /** Over the first stage that is best with every random number at its mean. `null` where `note` says why. */
  readonly stochasticSolution: Estimate | null;
  /** Of knowing the whole scenario before the first stage. */
  readonly perfectInformation: Estimate | null;
  readonly notes: readonly string[];
}

/** Figures are in the program's own sense. One that is not known is `null`. */
export interface StochasticResult {
  /** `optimal` is proved to within the gap. `feasible` has a decision and its cost, exact or simulated. */
  readonly status: "optimal" | "feasible" | "infeasible" | "unbounded" | "no-solution";
  readonly stoppedBy: "completed" | "iteration-limit" | Interruption;
  readonly method: MethodName;
  /** Why that method, as a clause. */
  readonly methodReason: string;
  readonly seed: number;
  readonly sense: "min" | "max";
  readonly stages: number;
  /** `null` if there is no end to them. */
  readonly scenarios: number | null;
  /** The expected cost of the decision, and of the policy after it: exact if `simulatedCost` is null, or else its mean. */
  readonly objective: number | null;
  /** From scenarios that did not choose the decision. Under a risk measure it is still the plain mean. */
  readonly simulatedCost: (Estimate & { readonly samples: number }) | null;
  /** Proved: no policy does better. */
  readonly bound: number | null;
  /** Of a sampling method: an estimate of a number that no policy beats. */
  readonly estimatedBound: Estimate | null;
  /** Between an exact objective and the bound. */
  readonly gap: number | null;
  /** Of `spar`: how much better another decision might do, in the objective's units. It errs high, and proves nothing. */
  readonly gapEstimate: Estimate | null;
  /** True if integers after the first stage were relaxed to get the bound and the cuts. The objective keeps them. */
  readonly isRelaxation: boolean;
  /** The first stage's decisions. `null` if none was found, or if the first stage is itself random. */
  readonly firstStage: readonly NamedValue[] | null;
  /** What those decisions hand on: the `state` in which to `decide` the second stage. */
  readonly firstState: readonly NamedValue[] | null;
  /** Why the program is infeasible, or why the policy found cannot finish some scenario. */
  readonly conflict: Conflict | null;
  readonly information: InformationValues | null;
  readonly iterations: number;
  /** Stage problems solved in order to learn. */
  readonly stageSolves: number;
  readonly convergence: readonly {
    readonly iteration: number;
    readonly bound: number | null;
    readonly objective: number | null;
  }[];
  /** Plain JSON, to resume training or to `decide` in a new state. `null` for a method that keeps none. */
  readonly cuts: SavedCuts | null;
  /** What was ignored or could not be proved. */
  readonly warnings: string[];
}
