import { relativeGap, SolverError } from "@freightopt/foundation";
import type { ModelStatusCode } from "highs";
import type { LinearProblem } from "./problem.js";
import { directionProblem, elasticProblem } from "./rays.js";
import type { LinearResult, LinearSolveOptions, LinearStop } from "./result.js";
import { isAbort } from "./runtime.js";
import { Session, toFloats } from "./session.js";
import type { Watch } from "./watch.js";

const OPTIMAL = 7;
const INFEASIBLE = 8;
const UNBOUNDED_OR_INFEASIBLE = 9;
const UNBOUNDED = 10;
const STOPS: Partial<Record<ModelStatusCode, LinearStop>> = { 13: "time-limit", 16: "node-limit", 17: "signal" };
const LARGEST_INT = 2 ** 31 - 1;
const SIMPLEX_STRATEGY = { choose: 0, primal: 4 };

function run(session: Session, isMip: boolean, watch: Watch): ModelStatusCode {
  const seconds = watch.remainingSeconds;
  // HiGHS holds its time limit against the sum of all the model's runs.
  if (seconds !== Infinity) session.native.zeroAllClocks();
  session.setOption("time_limit", Math.min(seconds, Number.MAX_VALUE));
  try {
    return session.native.run(watch.callbacks(session, isMip)).modelStatus;
  } catch (error) {
    if (error instanceof session.highs.errors.HighsError) return session.highs.constants.modelStatus.solveError;
    throw error;
  }
}

const isConclusive = (status: ModelStatusCode): boolean =>
  (status >= OPTIMAL && status <= UNBOUNDED) || status in STOPS;

/** Runs HiGHS and, if it gives up, tries again cold and without presolve, which cures most numerical trouble. */
function runToConclusion(session: Session, isMip: boolean, watch: Watch): ModelStatusCode {
  let status = run(session, isMip, watch);
  for (const [solver, presolve] of [
    ["choose", "off"],
    [isMip ? "choose" : "ipm", "on"],
  ] as const) {
    if (isConclusive(status)) return status;
    session.native.clearSolver();
    session.setOption("solver", solver);
    session.setOption("presolve", presolve);
    status = run(session, isMip, watch);
  }
  if (isConclusive(status)) return status;
  throw new SolverError("HiGHS met numerical trouble and reached no answer; bring the model's numbers closer in size");
}

/** Solves a helper problem on a model of its own, which leaves the caller's basis alone. */
function solveAside(
  { highs }: Session,
  problem: LinearProblem,
  options: LinearSolveOptions,
  watch: Watch,
): LinearResult {
  const aside = new Session(highs, problem);
  try {
    const result = findStatus(aside, options, watch);
    aside.native.dispose();
    return result;
  } catch (error) {
    // After an abort even freeing is unsafe.
    if (!isAbort(error)) aside.native.dispose();
    throw error;
  }
}

/** Whether a problem that has no optimum is unbounded or infeasible depends only on whether it has a solution. */
function settleUnboundedness(session: Session, options: LinearSolveOptions, watch: Watch): LinearResult {
  const problem = session.problem();
  const cost = new Float64Array(session.columnCount);
  const result = solveAside(session, { ...problem, columns: { ...problem.columns, cost } }, options, watch);
  if (result.status === "infeasible") return result;
  if (result.status !== "no-solution") return { status: "unbounded", stoppedBy: "solved" };
  return { ...result, bound: -session.sign * Infinity };
}

function findRay(session: Session, status: "infeasible" | "unbounded", watch: Watch): Float64Array | undefined {
  const { raw } = session.native;
  const known = session.columnCount > 0 ? (status === "infeasible" ? raw.getDualRay() : raw.getPrimalRay()) : undefined;
  if (known?.value) return known.value.values;
  const problem = (status === "infeasible" ? elasticProblem : directionProblem)(session.problem());
  const result = solveAside(session, problem, {}, watch);
  if (result.status !== "optimal" || result.objective === 0) return undefined;
  return status === "infeasible" ? result.rowDuals : result.values;
}

function solveWithoutColumns(session: Session): LinearResult {
  const { offset, rows } = session.problem();
  if (rows.lower.some((lower) => lower > 0) || rows.upper.some((upper) => upper < 0)) {
    return { status: "infeasible", stoppedBy: "solved" };
  }
  const [values, reducedCosts, rowDuals] = [new Float64Array(0), new Float64Array(0), rows.lower.map(() => 0)];
  return {
    status: "optimal",
    stoppedBy: "solved",
    objective: offset,
    bound: offset,
    gap: 0,
    values,
    reducedCosts,
    rowDuals,
  };
}

function readResult(session: Session, status: ModelStatusCode, isMip: boolean): LinearResult {
  const { native, sign, integer, highs } = session;
  const stoppedBy = STOPS[status] ?? "solved";
  if (status === INFEASIBLE) return { status: "infeasible", stoppedBy };
  if (status === UNBOUNDED) return { status: "unbounded", stoppedBy };
  if (status === OPTIMAL && !isMip) {
    const objective = native.getObjectiveValue();
    const { colValue: values, rowDual: rowDuals, colDual: reducedCosts } = native.getSolution();
    return { status: "optimal", stoppedBy, objective, bound: objective, gap: 0, values, rowDuals, reducedCosts };
  }

  const proved = isMip ? Number(native.raw.getInfoValue("mip_dual_bound").value) : Number.NaN;
  let bound = Number.isFinite(proved) ? proved : -sign * Infinity;
  if (native.raw.getInfoValue("primal_solution_status").value !== highs.constants.solutionStatus.feasible) {
    return { status: "no-solution", stoppedBy, bound };
  }
  const objective = native.getObjectiveValue();
  if (sign * bound > sign * objective) bound = objective;
  const values = native.getSolution().colValue;
  // Adding 0 turns -0 into 0.
  if (isMip) for (let at = 0; at < values.length; at++) if (integer[at]) values[at] = Math.round(values[at]!) + 0;
  const gap = relativeGap(objective, bound);
  return { status: status === OPTIMAL ? "optimal" : "feasible", stoppedBy, objective, bound, gap, values };
}

function solveLp(session: Session, { method }: LinearSolveOptions, watch: Watch): [ModelStatusCode, LinearResult] {
  session.setOption("solver", method === "interior-point" ? "ipm" : "simplex");
  session.setOption("simplex_strategy", SIMPLEX_STRATEGY[method === "primal-simplex" ? "primal" : "choose"]);
  const status = runToConclusion(session, false, watch);
  return [status, readResult(session, status, false)];
}

function solveMip(session: Session, options: LinearSolveOptions, watch: Watch): [ModelStatusCode, LinearResult] {
  const { native, highs } = session;
  const isWarm = native.raw.getInfoValue("basis_validity").value === highs.constants.basisValidity.valid;
  const basis = isWarm ? native.getBasis() : undefined;
  native.clearSolver();
  session.setOption("solver", "choose");
  session.setOption("mip_rel_gap", options.relativeGap ?? 0);
  session.setOption("mip_max_nodes", Math.min(options.nodeLimit ?? Infinity, LARGEST_INT));
  if (options.start) native.setSolution({ colValue: toFloats(options.start) });
  const status = runToConclusion(session, true, watch);
  const result = readResult(session, status, true);
  if (basis) native.setBasis(basis);
  return [status, result];
}

function findStatus(session: Session, options: LinearSolveOptions, watch: Watch): LinearResult {
  if (session.columnCount === 0) return solveWithoutColumns(session);
  const isMip = session.hasIntegers && !options.relax;
  if (!isMip && watch.stopped) return { status: "no-solution", stoppedBy: "signal", bound: -session.sign * Infinity };
  session.setOption("presolve", "choose");
  session.setOption("solve_relaxation", !isMip);
  const [status, result] = (isMip ? solveMip : solveLp)(session, options, watch);
  return status === UNBOUNDED_OR_INFEASIBLE ? settleUnboundedness(session, options, watch) : result;
}

export function solveSession(session: Session, options: LinearSolveOptions, watch: Watch): LinearResult {
  const result = findStatus(session, options, watch);
  const wantsRay = options.ray && (options.relax || !session.hasIntegers);
  if (!wantsRay || (result.status !== "infeasible" && result.status !== "unbounded")) return result;
  return { ...result, ray: findRay(session, result.status, watch) };
}
