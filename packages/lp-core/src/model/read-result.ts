import { relativeGap } from "@freightopt/foundation";
import type { LinearResult, LinearStop } from "./result.js";
import type { Ending } from "./run-highs.js";
import type { Session } from "./session.js";
import type { CompleteProblem } from "./stored-problem.js";

const ROUNDING_ERROR = 1e-12;

/** Rounds the integer columns, which HiGHS leaves up to 1e-6 off, and gives the objective of the rounded values. */
export function mipResult(
  { sense, offset, columns: { cost, integer } }: CompleteProblem,
  values: Float64Array,
  proved: number,
  stoppedBy: LinearStop,
): LinearResult {
  let objective = offset;
  for (let column = 0; column < values.length; column++) {
    // Adding 0 turns -0 into 0.
    if (integer[column]) values[column] = Math.round(values[column]!) + 0;
    objective += cost[column]! * values[column]!;
  }
  const isPast = sense === "min" ? proved > objective : proved < objective;
  const bound = isPast || relativeGap(objective, proved) < ROUNDING_ERROR ? objective : proved;
  const status = stoppedBy === "completed" ? "optimal" : "feasible";
  return { status, stoppedBy, objective, bound, gap: relativeGap(objective, bound), values };
}

export function readResult(session: Session, ending: Exclude<Ending, "no-optimum">): LinearResult {
  const { native, sign, isMip, highs } = session;
  if (ending === "infeasible" || ending === "unbounded") return { status: ending, stoppedBy: "completed" };
  const stoppedBy = ending === "optimal" ? "completed" : ending;
  if (ending === "optimal" && !isMip) {
    const objective = native.getObjectiveValue();
    const { colValue: values, rowDual: rowDuals, colDual: reducedCosts } = native.getSolution();
    return { status: ending, stoppedBy, objective, bound: objective, gap: 0, values, rowDuals, reducedCosts };
  }

  const proved = isMip ? Number(native.raw.getInfoValue("mip_dual_bound").value) : Number.NaN;
  const bound = Number.isFinite(proved) ? proved : -sign * Infinity;
  if (native.raw.getInfoValue("primal_solution_status").value !== highs.constants.solutionStatus.feasible) {
    return { status: "no-solution", stoppedBy, bound };
  }
  const values = native.getSolution().colValue;
  if (isMip) return mipResult(session.problem, values, bound, stoppedBy);
  return { status: "feasible", stoppedBy, objective: native.getObjectiveValue(), bound, gap: Infinity, values };
}

/** HiGHS calls a model without columns empty, whether or not its rows allow 0. */
export function resultWithoutColumns({ offset: objective, rows }: CompleteProblem): LinearResult {
  if (rows.lower.some((lower) => lower > 0) || rows.upper.some((upper) => upper < 0)) {
    return { status: "infeasible", stoppedBy: "completed" };
  }
  const [values, reducedCosts, rowDuals] = [new Float64Array(0), new Float64Array(0), rows.lower.map(() => 0)];
  return {
    status: "optimal",
    stoppedBy: "completed",
    objective,
    bound: objective,
    gap: 0,
    values,
    reducedCosts,
    rowDuals,
  };
}
