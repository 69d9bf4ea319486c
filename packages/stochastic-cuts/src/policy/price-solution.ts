import type { Run } from "@freightopt/foundation";
import { estimateOfFew } from "@freightopt/foundation/internal";
import type { Conflict } from "../engine/cuts.js";
import type { Settings, Solution } from "../method.js";
import type { StochasticProgram } from "../model/program.js";
import type { Shape } from "../model/shape.js";
import { withFirstStageFixed } from "../model/transform.js";
import { CutPolicy } from "./cut-policy.js";
import { exactCost, simulate } from "./evaluate.js";

/** Entries and columns to solve for one figure by default. An integer stage counts this many times over. */
const BUDGET = 1e7;
const INTEGER_WORK = 30;
/** However small a stage is, HiGHS takes as long over it as over this many entries. */
const SOLVE_WORK = 500;

const weighted = (work: number, solves: number, { hasIntegerRecourse }: Shape): number =>
  (work + SOLVE_WORK * solves) * (hasIntegerRecourse ? INTEGER_WORK : 1);

/** Whether walking the whole tree is within the default work. */
export const canWalk = (shape: Shape): boolean => weighted(shape.treeWork, shape.treeSize, shape) <= 3 * BUDGET;

/** How many scenarios fit a share of the default work. */
export const affordableSamples = (shape: Shape, share = 1): number =>
  Math.round(Math.max(30, Math.min(10_000, (share * BUDGET) / weighted(shape.pathWork, shape.stages, shape))));

/** The policy that takes a solution's first stage, and then follows its cuts. */
export function policyOf(
  program: StochasticProgram,
  shape: Shape,
  { decision, cuts }: Pick<Solution, "decision" | "cuts">,
  { risk }: Settings,
): CutPolicy {
  if (!decision || !shape.hasOneStart) return new CutPolicy(program, cuts, risk);
  return new CutPolicy(
    withFirstStageFixed(program, decision),
    cuts?.with(program.start[0]!.node, { optimality: [], feasibility: [] }),
    risk,
  );
}

/** The cost of a solution on the program itself, integers included: exact if the tree is small, or else simulated. */
export async function priceSolution(
  program: StochasticProgram,
  shape: Shape,
  solution: Solution,
  settings: Settings,
  run: Run,
): Promise<{ objective?: Solution["objective"]; conflict?: Conflict }> {
  const policy = policyOf(program, shape, solution, settings);
  try {
    if (canWalk(shape) && settings.samples === undefined) {
      const priced = await exactCost(policy, run);
      if (priced.status === "solved") return { objective: { exact: priced.cost } };
      return { conflict: priced.status === "infeasible" ? priced.conflict : undefined };
    }
    const { costs, failure } = await simulate(policy, settings.samples ?? affordableSamples(shape), "simulating", run);
    if (failure) return { conflict: failure.status === "infeasible" ? failure.conflict : undefined };
    return costs.length < 2 ? {} : { objective: { simulated: estimateOfFew(costs), samples: costs.length } };
  } finally {
    policy.dispose();
  }
}
