/**
 * One try at a solve. HiGHS 1.15 is unreliable on unbounded problems: its presolve calls some LPs infeasible, and its
 * search calls some MIPs infeasible or even optimal. Without costs nothing is unbounded, so a solve without them settles
 * whether there is a solution.
 */
import type { Highs } from "highs";
import { directionProblem, elasticProblem } from "./rays.js";
import { readResult, resultWithoutColumns } from "./read-result.js";
import type { LinearResult, LinearSolveOptions } from "./result.js";
import { runHighs } from "./run-highs.js";
import { isAbort } from "./runtime.js";
import { Session, type SessionKind } from "./session.js";
import { type CompleteProblem, complete } from "./stored-problem.js";
import { provesInfeasible, provesUnbounded } from "./verify.js";
import type { Watch } from "./watch.js";

type NoOptimum = "infeasible" | "unbounded";

/** Whether the columns' own bounds leave the objective room to improve without end. */
function hasOpenCost({ sense, columns: { cost, lower, upper } }: CompleteProblem): boolean {
  return cost.some(
    (value, at) => value !== 0 && !Number.isFinite(value > 0 === (sense === "min") ? lower[at] : upper[at]),
  );
}

export function solveInPlace(session: Session, options: LinearSolveOptions, watch: Watch): LinearResult {
  const { highs, problem } = session;
  if (problem.columns.cost.length === 0) return resultWithoutColumns(problem);
  // A stopped MIP still runs to its first checkpoint, so that a feasible start comes back as its solution.
  if (!session.isMip && watch.stopped)
    return { status: "no-solution", stoppedBy: "signal", bound: -session.sign * Infinity };
  const ending = runHighs(session, options, watch);
  if (ending !== "no-optimum" && (ending !== "infeasible" || session.isMip || session.hasBasis)) {
    return readResult(session, ending);
  }
  if (!hasOpenCost(problem)) return readResult(session, "infeasible");
  const result = settleWithoutOptimum(highs, problem, session, options, watch);
  if (result.status !== "unbounded" || ending === "no-optimum") return result;
  // Presolve has been caught out, so nothing that it said is kept.
  const second = runHighs(session, options, watch, "off");
  return second === "no-optimum" ? result : readResult(session, second);
}

/** A problem without an optimum is unbounded if it has a solution, and infeasible if not. */
function settleWithoutOptimum(
  highs: Highs,
  problem: CompleteProblem,
  kind: SessionKind,
  options: LinearSolveOptions,
  watch: Watch,
): LinearResult {
  const columns = { ...problem.columns, cost: problem.columns.cost.map(() => 0) };
  const result = solveAside(new Session(highs, { ...problem, columns }, kind), options, watch);
  if (result.status === "no-solution") return { ...result, bound: problem.sense === "min" ? -Infinity : Infinity };
  return { status: result.status === "infeasible" ? "infeasible" : "unbounded", stoppedBy: "completed" };
}

/** Solves a session that was made for this one solve, and frees it. */
export const solveAside = (aside: Session, options: LinearSolveOptions, watch: Watch): LinearResult =>
  usingSession(aside, () => solveInPlace(aside, options, watch));

export function usingSession<Result>(aside: Session, work: (aside: Session) => Result): Result {
  try {
    const result = work(aside);
    aside.native.dispose();
    return result;
  } catch (error) {
    // After an abort even freeing is unsafe.
    if (!isAbort(error)) aside.native.dispose();
    throw error;
  }
}

/** A MIP is solved on a copy, so it neither spoils the relaxation's basis nor depends on it. */
export function solveMip(
  highs: Highs,
  problem: CompleteProblem,
  isTight: boolean,
  options: LinearSolveOptions,
  watch: Watch,
): LinearResult {
  // The search for a direction is mostly far quicker than the relaxation, and spares it for nearly every model.
  const isUnbounded =
    hasOpenCost(problem) &&
    deriveRay({ highs, problem, isTight }, "unbounded", watch) !== undefined &&
    solveAside(new Session(highs, problem, { isTight }), {}, watch).status === "unbounded";
  if (isUnbounded) return settleWithoutOptimum(highs, problem, { isMip: true, isTight }, options, watch);
  watch.searched = problem;
  return solveAside(new Session(highs, problem, { isMip: true, isTight }), options, watch);
}

const proves = (problem: CompleteProblem, status: NoOptimum, ray: Float64Array | undefined): boolean =>
  ray !== undefined && (status === "infeasible" ? provesInfeasible : provesUnbounded)(problem, ray);

function deriveRay(
  { highs, problem, isTight }: Pick<Session, "highs" | "problem" | "isTight">,
  status: NoOptimum,
  watch: Watch,
): Float64Array | undefined {
  const derived = complete((status === "infeasible" ? elasticProblem : directionProblem)(problem));
  const result = solveAside(new Session(highs, derived, { isTight }), {}, watch);
  if (result.status !== "optimal" || result.objective === 0) return undefined;
  const ray = status === "infeasible" ? result.rowDuals : result.values;
  return proves(problem, status, ray) ? ray : undefined;
}

/** A ray that has passed its check. Unless it `isAsked` for, the search leaves the session's basis as it is. */
export function findRay(session: Session, status: NoOptimum, isAsked: boolean, watch: Watch): Float64Array | undefined {
  const { native, problem } = session;
  if (problem.columns.cost.length > 0 && (isAsked || session.hasBasis)) {
    // Without a ray at hand HiGHS solves again, and only the simplex method yields one.
    session.setOption("solver", "simplex");
    const known = (status === "infeasible" ? native.raw.getDualRay() : native.raw.getPrimalRay()).value?.values;
    if (proves(problem, status, known)) return known;
  }
  return deriveRay(session, status, watch);
}
