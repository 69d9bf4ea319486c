import { type Run, randomStream } from "@freightopt/foundation";
import { pickByWeight } from "@freightopt/foundation/internal";
import type { Solved, Unsolved } from "../engine/node-solver.js";
import type { Branch } from "../model/outcomes.js";
import { type CutPolicy, START } from "../policy/cut-policy.js";

export interface Visit {
  readonly branch: Branch;
  readonly solved: Solved;
}

/**
 * Follows the policy along a path that is drawn afresh, as convergence needs. At an infeasible stage it gives the stage
 * before a feasibility cut, and ends there.
 */
export async function forwardPass(
  policy: CutPolicy,
  first: readonly Solved[],
  iteration: number,
  run: Run,
): Promise<{ visits: Visit[]; failure?: Unsolved; isCutShort: boolean }> {
  const random = randomStream(run.seed, "training", iteration);
  const visits: Visit[] = [];
  for (let node = START; policy.branchesAfter(node).length > 0; node = visits.at(-1)!.branch.node) {
    const branches = policy.branchesAfter(node);
    const pick = pickByWeight(
      branches.map(({ probability }) => probability),
      random.next(),
    );
    const state = visits.at(-1)?.solved.state ?? policy.program.initialState;
    const solved = (node === START && first[pick]) || (await policy.decide(state, branches[pick]!, run));
    if (solved.status !== "solved") return { visits, failure: await policy.avoid(node, solved), isCutShort: true };
    visits.push({ branch: branches[pick]!, solved });
  }
  return { visits, isCutShort: false };
}
