import type { Progress } from "@freightopt/foundation";

export const LINEAR_METHODS = ["simplex", "primal-simplex", "interior-point"] as const;

/** Each option holds for one solve only. */
export interface LinearSolveOptions {
  /** Counted from the start of this solve. */
  readonly timeLimitSeconds?: number;
  /** Ignore integrality. The basis stays warm from one relaxation to the next, even across integer solves. */
  readonly relax?: boolean;
  /**
   * For LPs and relaxations. The default, "simplex", is the dual simplex, turning primal if the basis is feasible.
   * "interior-point" can be far quicker on a large first solve, but it ignores the basis, so it is wrong for re-solves.
   */
  readonly method?: (typeof LINEAR_METHODS)[number];
  /** A MIP counts as optimal once its gap is this small. Default 0, with an absolute tolerance of 1e-6. */
  readonly gap?: number;
  /** @deprecated Use `gap`, as in the other packages. */
  readonly relativeGap?: number;
  /** Branch-and-bound nodes. Unlike a time limit, it stops at the same point on every machine. */
  readonly nodeLimit?: number;
  /** A value for every column, for a MIP to start from. An infeasible start is repaired or ignored. */
  readonly start?: ArrayLike<number>;
  /** Ask for the proof that an LP or relaxation is infeasible or unbounded. */
  readonly ray?: boolean;
  /** Polled during the solve. The solve blocks its thread, so no timer or event can abort the signal meanwhile. */
  readonly signal?: AbortSignal;
  /** Polled during the solve; true stops it as `signal` does. Read a shared flag here to stop from another thread. */
  readonly shouldStop?: () => boolean;
  /** Called up to ten times a second, and for each better integer solution. It must not use the model. */
  readonly onProgress?: (progress: Progress) => void;
}

export type LinearStop = "completed" | "time-limit" | "node-limit" | "signal";

export type LinearResult = {
  readonly stoppedBy: LinearStop;
  /** Why HiGHS's answer failed its check. The status is then "feasible" or "no-solution", even if the solve completed. */
  readonly detail?: string;
} & (
  | {
      readonly status: "optimal" | "feasible";
      readonly objective: number;
      /** Proved: a lower bound when minimising, an upper bound when maximising, and infinite if there is none. */
      readonly bound: number;
      readonly gap: number;
      /** By column. Integer columns hold exact whole numbers. */
      readonly values: Float64Array;
      /** For an optimal LP or relaxation: the objective's change per unit rise of each row's binding bound. */
      readonly rowDuals?: Float64Array;
      /** The same for each column's binding bound. */
      readonly reducedCosts?: Float64Array;
    }
  | {
      readonly status: "infeasible";
      /**
       * Farkas multipliers by row: positive ones weigh the row's lower bound and negative ones its upper bound.
       * That weighted sum of bounds exceeds the most that the same sum of rows can reach within the column bounds.
       * Absent when a row's or column's own bounds cross.
       */
      readonly ray?: Float64Array;
    }
  | {
      readonly status: "unbounded";
      /** A direction, by column, that keeps a feasible point feasible and improves the objective. */
      readonly ray?: Float64Array;
    }
  | { readonly status: "no-solution"; readonly bound: number }
);
