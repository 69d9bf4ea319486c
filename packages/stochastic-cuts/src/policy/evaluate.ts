import { type Run, randomStream } from "@freightopt/foundation";
import type { Solved, Unsolved } from "../engine/node-solver.js";
import { type Branch, drawPath } from "../model/outcomes.js";
import { type CutPolicy, START } from "./cut-policy.js";

/** Scenarios are named by number, so that all who simulate a program under one seed meet the same ones. */
export const simulatedPath = (policy: Pick<CutPolicy, "program">, run: Run, scenario: number): Branch[] =>
  drawPath(policy.program, randomStream(run.seed, "simulation", scenario));

export type Priced = { readonly status: "solved"; readonly cost: number } | Unsolved;

/** What the policy costs over the whole scenario tree. A first stage that is given is not solved again. */
export async function exactCost(policy: CutPolicy, run: Run, first?: Solved): Promise<Priced> {
  const after = async (node: number, state: Float64Array): Promise<Priced> => {
    const costs: number[] = [];
    for (const branch of policy.branchesAfter(node)) {
      const result = (node === START && first) || (await policy.decide(state, branch, run));
      if (result.status !== "solved") return result;
      const later = await after(branch.node, result.state);
      if (later.status !== "solved") return later;
      costs.push(result.cost + later.cost);
    }
    return { status: "solved", cost: policy.valueOf(node, costs) };
  };
  return after(START, policy.program.initialState);
}

/** What the policy costs along one path. */
async function pathCost(policy: CutPolicy, path: readonly Branch[], run: Run, first?: Solved): Promise<Priced> {
  let state = policy.program.initialState;
  let cost = 0;
  for (const [depth, branch] of path.entries()) {
    const result = (depth === 0 && first) || (await policy.decide(state, branch, run));
    if (result.status !== "solved") return result;
    cost += branch.probability * result.cost;
    state = result.state;
  }
  return { status: "solved", cost };
}

/** By scenario, what the policy costs; fewer than asked for if the run is interrupted, or if one cannot be finished. */
export async function simulate(
  policy: CutPolicy,
  samples: number,
  stage: string,
  run: Run,
): Promise<{ costs: number[]; failure?: Unsolved }> {
  const { program } = policy;
  const costs: number[] = [];
  let first: Solved | undefined;
  for (let scenario = 0; scenario < samples && !run.interruption; scenario++) {
    const path = simulatedPath(policy, run, scenario);
    if (scenario === 0 && program.start.length === 1 && program.nodes[path[0]!.node]!.factors.length === 0) {
      const result = await policy.decide(program.initialState, path[0]!, run);
      if (result.status === "solved") first = result;
    }
    const result = await pathCost(policy, path, run, first);
    if (result.status !== "solved") return { costs, failure: result.status === "stopped" ? undefined : result };
    costs.push(result.cost);
    run.report({ stage, iteration: scenario, fraction: scenario / samples });
  }
  return { costs };
}
