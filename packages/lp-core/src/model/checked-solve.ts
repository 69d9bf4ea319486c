/** A solve whose status is true: what fails its check is tried again in other ways, or else comes back as not proved. */
import { relativeGap, SolverError } from "@freightopt/foundation";
import type { Highs } from "highs";
import { HUGE_MODEL, LARGE_MODEL, withHardStop } from "./hard-stop.js";
import type { HeldModel } from "./held-model.js";
import { mipResult } from "./read-result.js";
import type { LinearResult, LinearSolveOptions } from "./result.js";
import { GaveUp } from "./run-highs.js";
import { times, unscaledResult } from "./scaling/scaling.js";
import { Session, toFloats } from "./session.js";
import { findRay, solveAside, solveInPlace, solveMip, usingSession } from "./solve.js";
import { sizeOf } from "./stored-problem.js";
import { type Doubt, doubtOfSolution, hasCrossedBounds } from "./verify.js";
import type { Watch } from "./watch.js";

/** Rounding may widen a MIP's gap by this share of its objective, or by HiGHS's absolute tolerance. */
const ROUNDING_GAP = 2e-6;

/**
 * The units of each try. All but the first have tight tolerances. HiGHS can take a step to a huge bound for a step
 * without end, which is what the shrunk units are for.
 */
const TRIES = ["present", "fitted", "shrunk", "stated"] as const;

interface Answer {
  readonly result: LinearResult;
  readonly doubt?: Doubt;
}

const noBound = ({ problem }: HeldModel): number => (problem.sense === "min" ? -Infinity : Infinity);

function tryLp(highs: Highs, model: HeldModel, options: LinearSolveOptions, watch: Watch): Answer {
  const size = sizeOf(model.problem);
  const stopped = (): Answer => ({
    result: { status: "no-solution", stoppedBy: watch.stop ?? "time-limit", bound: noBound(model) },
  });
  // Handing a large model to HiGHS takes time that is no longer there.
  if (size >= LARGE_MODEL && watch.stop) return stopped();
  if (size < HUGE_MODEL || !model.isCold) return answerOf(model.session(highs), model, options, watch);
  watch.announce("Presolve");
  const answer = withHardStop(watch.remainingSeconds, highs, (own) =>
    usingSession(new Session(own, model.problem, { isTight: model.isTight }), (session) => {
      const found = answerOf(session, model, options, watch);
      if (session.hasBasis) model.firstBasis = session.native.getBasis();
      return found;
    }),
  );
  return answer ?? stopped();
}

function answerOf(session: Session, model: HeldModel, options: LinearSolveOptions, watch: Watch): Answer {
  const result = solveInPlace(session, options, watch);
  if ("values" in result)
    return { result, doubt: doubtOfSolution(model.problem, result, model.scaling, model.isTight) };
  if (result.status === "no-solution") return { result };
  if (result.status === "infeasible" && hasCrossedBounds(model.problem)) return { result };
  const ray = findRay(session, result.status, Boolean(options.ray), watch);
  if (ray || model.problem.columns.cost.length === 0) return { result: options.ray ? { ...result, ray } : result };
  return {
    result,
    doubt: { isFeasible: false, cause: `HiGHS calls the model ${result.status}, but no ray shows that` },
  };
}

/** The best values for the continuous columns once the integer ones are fixed, if there are any. */
function refitted(highs: Highs, model: HeldModel, values: Float64Array, watch: Watch): Float64Array | undefined {
  const { problem, scaling } = model;
  const fixed = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, at) => (problem.columns.integer[at] ? values[at]! : bound));
  const columns = { ...problem.columns, lower: fixed(problem.columns.lower), upper: fixed(problem.columns.upper) };
  const result = solveAside(new Session(highs, { ...problem, columns }, { isTight: true }), {}, watch);
  const isSound = "values" in result && !doubtOfSolution(problem, { values: result.values }, scaling, true);
  return isSound ? result.values : undefined;
}

function search(highs: Highs, model: HeldModel, options: LinearSolveOptions, watch: Watch): LinearResult {
  const { problem, isTight, scaling } = model;
  const start = options.start && (scaling ? times(toFloats(options.start), scaling.column) : toFloats(options.start));
  const work = (own: Highs): LinearResult => solveMip(own, problem, isTight, { ...options, start }, watch);
  if (sizeOf(problem) < LARGE_MODEL) return work(highs);
  watch.announce("Presolve");
  watch.sighted = { bound: noBound(model) };
  const ended = watch.stop && !start ? undefined : withHardStop(watch.remainingSeconds, highs, work);
  if (ended) return ended;
  const { bound, values = start } = watch.sighted;
  const stoppedBy = watch.stop ?? "time-limit";
  return values ? mipResult(problem, values.slice(), bound, stoppedBy) : { status: "no-solution", stoppedBy, bound };
}

function tryMip(highs: Highs, model: HeldModel, options: LinearSolveOptions, watch: Watch): Answer {
  const { problem, scaling } = model;
  let result = search(highs, model, options, watch);
  if (!("values" in result)) return { result };
  const doubt = doubtOfSolution(problem, result, scaling, false);
  if (doubt) {
    const values = refitted(highs, model, result.values, watch);
    if (!values) return { result, doubt: { ...doubt, cause: `with its integers rounded, ${doubt.cause}` } };
    result = mipResult(problem, values, result.bound, result.stoppedBy);
  }
  const { objective, bound, status } = result as Extract<LinearResult, { values: unknown }>;
  if (status !== "optimal" || relativeGap(objective, bound) <= (options.gap ?? options.relativeGap ?? 0) + ROUNDING_GAP)
    return { result };
  return {
    result,
    doubt: { isFeasible: true, cause: "rounding the integers makes the solution worse than its bound" },
  };
}

/** What is left of an answer that failed its check. A MIP's bound holds, since it is that of a looser problem. */
function unproved({ result, doubt }: Required<Answer>, isMip: boolean, none: number, detail: string): LinearResult {
  const bound = isMip && "bound" in result ? result.bound : none;
  const { stoppedBy } = result;
  if (!doubt.isFeasible || !("values" in result)) return { status: "no-solution", stoppedBy, bound, detail };
  const { objective, values } = result;
  return { status: "feasible", stoppedBy, objective, bound, gap: relativeGap(objective, bound), values, detail };
}

/** `nameOf` gives the words for a row or column. */
export function solveChecked(
  highs: Highs,
  model: HeldModel,
  options: LinearSolveOptions,
  watch: Watch,
  nameOf: (axis: "rows" | "columns", index: number) => string,
): LinearResult {
  const isMip = !options.relax && model.problem.columns.integer.includes(1);
  model.review(isMip);
  const chosen = model.scaling;
  let best: Required<Answer> | undefined;
  for (const units of TRIES) {
    if (units !== "present") {
      if (watch.stop) break;
      // No check can show that a search went wrong, so a MIP gets no units but those that were worth choosing.
      if (isMip && (units === "shrunk" || (units === "stated" && !chosen))) continue;
      model.rescale(units === "stated" ? undefined : isMip ? chosen : model.bestScaling(units === "shrunk"), true);
    }
    watch.money = model.scaling?.money ?? 1;
    try {
      const { result: own, doubt } = (isMip ? tryMip : tryLp)(highs, model, options, watch);
      const result = model.scaling ? unscaledResult(own, model.scaling) : own;
      if (!doubt) {
        // A later try that is cut short may have less to show than an earlier one.
        if (best?.doubt.isFeasible && result.status !== "optimal" && !("values" in result)) continue;
        return result;
      }
      if (!best?.doubt.isFeasible) best = { result, doubt };
      if (result.stoppedBy !== "completed") break;
    } catch (error) {
      if (!(error instanceof GaveUp)) throw error;
    } finally {
      // Tight tolerances slow a search down, so each MIP starts without them.
      if (isMip && model.isTight) model.reset();
    }
  }
  if (!best && watch.stop) return { status: "no-solution", stoppedBy: watch.stop, bound: noBound(model) };
  if (!best)
    throw new SolverError(
      "HiGHS met numerical trouble and reached no answer; bring the model's numbers closer in size",
    );
  const { cause, at } = best.doubt;
  const remedy = watch.stop ? "allow more time" : "bring the model's numbers closer in size, such as a big-M";
  const detail = `${cause}${at ? ` ${nameOf(at.axis, at.index)}` : ""}; ${remedy}`;
  const result = unproved(best, isMip, noBound(model), detail);
  return watch.stop ? { ...result, stoppedBy: watch.stop } : result;
}
