import { interval95, Run } from "@freightopt/foundation";
import type { Conflict } from "./engine/cuts.js";
import type { Method, Settings, Solution } from "./method.js";
import { type Choice, chooseMethod, needsHeadStart } from "./methods.js";
import type { StochasticProgram } from "./model/program.js";
import type { Shape } from "./model/shape.js";
import { withContinuousRecourse } from "./model/transform.js";
import { priceSolution } from "./policy/price-solution.js";

/** Shares of a time limit: for a method whose decision is yet to be priced, and for a head start with its pricing. */
const SHARE = { unpriced: 0.85, headStart: 0.4, searchInHeadStart: 0.6 };
/** What is left of two of those shares when the values of information are to follow. */
const WITH_INFORMATION = { solving: 0.9, pricing: 0.7 };

export interface Found {
  readonly solution: Solution;
  /** Why the program is infeasible, or why the decision cannot finish some scenario. */
  readonly conflict: Conflict | undefined;
  /** For the user, if the decision is not that of the chosen method. */
  readonly note?: string;
}

async function solveAndPrice(
  method: Method,
  program: StochasticProgram,
  shape: Shape,
  settings: Settings,
  run: Run,
  shares: { readonly solving: number; readonly pricing: number },
): Promise<Found> {
  const isRelaxation = shape.hasIntegerRecourse && !method.takesIntegerRecourse;
  const solved = isRelaxation ? withContinuousRecourse(program) : program;
  const solution = await method.solve(solved, settings, run.stage(shares.solving));
  const conflict = solution.fault?.status === "infeasible" ? solution.fault.conflict : solution.conflict;
  if (solution.fault || conflict || !solution.decision || (solution.objective && !isRelaxation))
    return { solution, conflict };
  const priced = await priceSolution(program, shape, solution, settings, run.stage(shares.pricing));
  const history = isRelaxation
    ? solution.history.map((point) => ({ ...point, objective: Infinity }))
    : solution.history;
  return { solution: { ...solution, objective: priced.objective, history }, conflict: priced.conflict };
}

/** A simulated cost counts at the high end of its interval, so that luck does not choose the decision. */
const costOf = ({ objective }: Solution): number =>
  !objective ? Infinity : "exact" in objective ? objective.exact : interval95(objective.simulated)[1];

/** Runs the chosen method and prices its decision. */
export async function findSolution(
  { name, method }: Choice,
  program: StochasticProgram,
  shape: Shape,
  settings: Settings,
  run: Run,
  leavesTime = false,
): Promise<Found> {
  const { solving, pricing } = leavesTime ? WITH_INFORMATION : { solving: 1, pricing: 1 };
  const solve = (share: number): Promise<Found> =>
    solveAndPrice(method, program, shape, settings, run, { solving: share * solving, pricing });
  if (name !== "extensive") return solve(SHARE.unpriced);
  if (run.remainingSeconds === Infinity || !needsHeadStart(shape)) return solve(1);

  // It has a clock of its own, since the whole run is not cut short by the end of its share.
  const quick = chooseMethod("auto", program, shape, { ...settings, needsCuts: true });
  const early = await solveAndPrice(quick.method, program, shape, settings, apart(run, SHARE.headStart), {
    solving: SHARE.searchInHeadStart,
    pricing: 1,
  });
  const late = await solve(1);
  if (late.solution.fault || early.solution.fault) return late;
  const bound = Math.max(early.solution.bound, late.solution.bound);
  const isEarlyBetter =
    early.solution.decision !== undefined &&
    !early.conflict &&
    (!late.solution.decision || (run.cutShortBy !== undefined && costOf(early.solution) < costOf(late.solution)));
  if (!isEarlyBetter) return run.cutShortBy ? { ...late, solution: { ...late.solution, bound } } : late;
  // On a deeper tree the decision is worth its cost only together with the cuts that it was priced with.
  return {
    solution: { ...early.solution, bound, reachedIterationLimit: false },
    conflict: undefined,
    note: `the extensive form found nothing better in time, so the decision is that of the ${quick.name} method, which ignores the integers of later stages; its objective keeps them`,
  };
}

const apart = (run: Run, share: number): Run =>
  new Run({
    seed: run.seed,
    signal: run.signal,
    timeLimitSeconds: share * run.remainingSeconds,
    onProgress: (progress) => run.report(progress),
  });
