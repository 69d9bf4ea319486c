import type { ModelStatusCode } from "highs";
import type { LinearSolveOptions, LinearStop } from "./result.js";
import { type Session, toFloats } from "./session.js";
import type { Watch } from "./watch.js";

/** How a run of HiGHS ended. */
export type Ending = "optimal" | "infeasible" | "unbounded" | "no-optimum" | Exclude<LinearStop, "completed">;

const ENDINGS: Partial<Record<ModelStatusCode, Ending>> = {
  7: "optimal",
  8: "infeasible",
  9: "no-optimum",
  10: "unbounded",
  13: "time-limit",
  16: "node-limit",
  17: "signal",
};
const LARGEST_INT = 2 ** 31 - 1;
const SIMPLEX_STRATEGY = { choose: 0, primal: 4 };

/** HiGHS met numerical trouble, and reached no answer. */
export class GaveUp extends Error {}

/** Nothing if HiGHS gave up. */
function runOnce(session: Session, solver: string, presolve: string, watch: Watch): Ending | undefined {
  const seconds = watch.remainingSeconds;
  // HiGHS holds its time limit against the sum of all the model's runs.
  if (seconds !== Infinity) session.native.zeroAllClocks();
  // In hundredths of a second, the limit seldom changes from one warm solve to the next.
  session.setOption("time_limit", Math.min(Math.ceil(100 * seconds) / 100, Number.MAX_VALUE));
  session.setOption("solver", solver);
  session.setOption("presolve", presolve);
  // It converges in some dozens of iterations or never: on an infeasible LP it can go on for ever.
  if (solver === "ipm") session.setOption("ipm_iteration_limit", 500);
  try {
    return ENDINGS[session.native.run(watch.callbacks(session)).modelStatus];
  } catch (error) {
    if (error instanceof session.highs.errors.HighsError) return undefined;
    throw error;
  }
}

/** Runs HiGHS. If it gives up, tries again cold, first without presolve and then by another method. */
export function runHighs(session: Session, options: LinearSolveOptions, watch: Watch, presolve = "choose"): Ending {
  const { isMip, native } = session;
  if (isMip) {
    session.setOption("mip_rel_gap", options.gap ?? options.relativeGap ?? 0);
    session.setOption("mip_max_nodes", Math.min(options.nodeLimit ?? Infinity, LARGEST_INT));
    if (options.start) native.setSolution({ colValue: toFloats(options.start) });
  } else {
    session.setOption("simplex_strategy", SIMPLEX_STRATEGY[options.method === "primal-simplex" ? "primal" : "choose"]);
  }
  const runCold = (solver: string, coldPresolve: string): Ending | undefined => {
    native.clearSolver();
    return runOnce(session, solver, coldPresolve, watch);
  };
  const ending =
    runOnce(session, isMip ? "choose" : options.method === "interior-point" ? "ipm" : "simplex", presolve, watch) ??
    runCold("choose", "off") ??
    (isMip ? undefined : runCold("ipm", "on"));
  if (ending) return ending;
  throw new GaveUp();
}
