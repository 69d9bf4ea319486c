/**
 * One solve, with the checks that make its status true. HiGHS 1.15 is unreliable on unbounded problems: its presolve
 * calls some LPs infeasible, and its search calls some MIPs infeasible or even optimal. Without costs nothing is
 * unbounded, so a solve without them settles whether there is a solution.
 */
import { directionProblem, elasticProblem } from "./rays.js";
import { readResult, resultWithoutColumns } from "./read-result.js";
import type { LinearResult, LinearSolveOptions } from "./result.js";
import { runHighs } from "./run-highs.js";
import { isAbort } from "./runtime.js";
import { type CompleteProblem, Session } from "./session.js";
import type { Watch } from "./watch.js";

/** Whether the columns' own bounds leave the objective room to improve without end. */
function hasOpenCost({ sense, columns: { cost, lower, upper } }: CompleteProblem): boolean {
  return cost.some(
    (value, at) => value !== 0 && !Number.isFinite(value > 0 === (sense === "min") ? lower[at] : upper[at]),
  );
}

function solveInPlace(session: Session, options: LinearSolveOptions, watch: Watch): LinearResult {
  if (session.columnCount === 0) return resultWithoutColumns(session);
  // A stopped MIP still runs to its first checkpoint, so that a feasible start comes back as its solution.
  if (!session.isMip && watch.stopped)
    return { status: "no-solution", stoppedBy: "signal", bound: -session.sign * Infinity };
  const ending = runHighs(session, options, watch);
  if (ending !== "no-optimum" && (ending !== "infeasible" || session.isMip || session.hasBasis)) {
    return readResult(session, ending);
  }
  if (!hasOpenCost(session.problem())) return readResult(session, "infeasible");
  const result = settleWithoutOptimum(session, session.isMip, options, watch);
  if (result.status !== "unbounded" || ending === "no-optimum") return result;
  // Presolve has been caught out, so nothing that it said is kept.
  const second = runHighs(session, options, watch, "off");
  return second === "no-optimum" ? result : readResult(session, second);
}

/** A problem without an optimum is unbounded if it has a solution, and infeasible if not. */
function settleWithoutOptimum(
  session: Session,
  isMip: boolean,
  options: LinearSolveOptions,
  watch: Watch,
): LinearResult {
  const problem = session.problem();
  problem.columns.cost.fill(0);
  const result = solveAside(new Session(session.highs, problem, isMip), options, watch);
  if (result.status === "no-solution") return { ...result, bound: -session.sign * Infinity };
  return { status: result.status === "infeasible" ? "infeasible" : "unbounded", stoppedBy: "completed" };
}

/** Solves a session that was made for this one solve, and frees it. */
function solveAside(aside: Session, options: LinearSolveOptions, watch: Watch): LinearResult {
  try {
    const result = solveInPlace(aside, options, watch);
    aside.native.dispose();
    return result;
  } catch (error) {
    // After an abort even freeing is unsafe.
    if (!isAbort(error)) aside.native.dispose();
    throw error;
  }
}

/** `session` holds the relaxation. The MIP is solved on a copy, so it neither spoils the basis nor depends on it. */
function solveMip(session: Session, options: LinearSolveOptions, watch: Watch): LinearResult {
  const problem = session.problem();
  // The search for a direction is mostly far quicker than the relaxation, and spares it for nearly every model.
  const isUnbounded =
    hasOpenCost(problem) &&
    deriveRay(session, "unbounded", watch) !== undefined &&
    solveAside(new Session(session.highs, problem), {}, watch).status === "unbounded";
  if (isUnbounded) return settleWithoutOptimum(session, true, options, watch);
  return solveAside(new Session(session.highs, problem, true), options, watch);
}

function deriveRay(session: Session, status: "infeasible" | "unbounded", watch: Watch): Float64Array | undefined {
  const problem = (status === "infeasible" ? elasticProblem : directionProblem)(session.problem());
  const result = solveAside(new Session(session.highs, problem), {}, watch);
  if (result.status !== "optimal" || result.objective === 0) return undefined;
  return status === "infeasible" ? result.rowDuals : result.values;
}

function findRay(session: Session, status: "infeasible" | "unbounded", watch: Watch): Float64Array | undefined {
  const { raw } = session.native;
  // Without a ray at hand HiGHS solves again, and only the simplex method yields one.
  session.setOption("solver", "simplex");
  const known = session.columnCount > 0 ? (status === "infeasible" ? raw.getDualRay() : raw.getPrimalRay()) : undefined;
  return known?.value?.values ?? deriveRay(session, status, watch);
}

export function solveSession(session: Session, options: LinearSolveOptions, watch: Watch): LinearResult {
  if (session.hasIntegers && !options.relax) return solveMip(session, options, watch);
  const result = solveInPlace(session, options, watch);
  if (!options.ray || (result.status !== "infeasible" && result.status !== "unbounded")) return result;
  return { ...result, ray: findRay(session, result.status, watch) };
}
