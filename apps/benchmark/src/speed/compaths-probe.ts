// Solves one airport in a process of its own, so that the peak memory is its alone.
// Arguments: periods, scenarios, and "ours" or a method of HiGHS with its time limit.
import { SolverError } from "@freightopt/foundation";
import { createModel, type LinearSolveOptions } from "@freightopt/lp-core";
import { routeFlows } from "@freightopt/stochastic-cuts";
import { compileRouting, routingProgram } from "@freightopt/stochastic-cuts/internal";
import { airport } from "../instances/random-networks.js";
import { timed } from "./speed-case.js";

export interface CompathProbe {
  readonly seconds: number;
  readonly mebibytes: number;
  /** Of the extensive form. */
  readonly columns: number;
  /** Null if there is none. */
  readonly objective: number | null;
  /** HiGHS does so when its 2 GiB run out. */
  readonly hasAborted?: boolean;
  readonly bound?: number | null;
}

const [periods, scenarios, solver, limit] = process.argv.slice(2);
const network = airport({ periods: Number(periods), scenarios: Number(scenarios), hasOwnCosts: true }, 1);

async function byHighs(): Promise<Pick<CompathProbe, "seconds" | "objective" | "hasAborted">> {
  const model = await createModel(routingProgram(compileRouting(network)));
  const { seconds, result } = await timed(() => {
    try {
      return model.solve({ method: solver as LinearSolveOptions["method"], timeLimitSeconds: Number(limit) });
    } catch (error) {
      if (error instanceof SolverError) return undefined;
      throw error;
    }
  });
  return { seconds, objective: result?.status === "optimal" ? result.objective : null, hasAborted: !result };
}

async function byCompaths(): Promise<Pick<CompathProbe, "seconds" | "objective" | "bound">> {
  // A gap is a share of the plan's cost, and this much of that is under 5% of the bound.
  const { seconds, result } = await timed(() => routeFlows(network, { gap: 0.047 }));
  return { seconds, objective: result.objective, bound: result.bound };
}

const measured = {
  ...(await (solver === "ours" ? byCompaths() : byHighs())),
  mebibytes: Math.round(process.resourceUsage().maxRSS / 1024),
};
const { families, tree, level, tail } = compileRouting(network);
const columns = families.reduce(
  (all, { arcs }) => arcs.reduce((own, arc) => own + tree.probabilities[level[tail[arc]!]!]!.length, all),
  0,
);
console.log(JSON.stringify({ ...measured, columns } satisfies CompathProbe));
