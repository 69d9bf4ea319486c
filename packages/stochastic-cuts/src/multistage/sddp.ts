import { randomStream } from "@freightopt/foundation";
import type { Method } from "../method.js";
import { withSampledOutcomes } from "../model/transform.js";
import { forwardPass } from "./forward-pass.js";
import { type Trainer, train } from "./train.js";

/** A node with more outcomes than this is trained on a sample of them. */
export const MOST_OUTCOMES = 5000;
const SAMPLED_OUTCOMES = 100;

const trainer: Trainer = {
  name: "SDDP",
  async pass(policy, first, iteration, run) {
    const { visits, failure } = await forwardPass(policy, first, iteration, run);
    if (failure) return { failure };
    for (const { branch, solved } of visits.slice(0, -1).reverse()) {
      const fault = await policy.learnAt(branch.node, solved.state, run);
      if (fault) return { failure: fault };
    }
    return {};
  },
};

/**
 * Stochastic dual dynamic programming (Pereira and Pinto, "Multi-stage Stochastic Optimization Applied to Energy
 * Planning"): draw a path forward, then go back along it and solve every outcome of each stage for a cut.
 */
export const sddp: Method = {
  takesRisk: true,
  keepsCuts: true,
  objection: () => undefined,
  async solve(program, settings, run) {
    const sampled = withSampledOutcomes(
      program,
      MOST_OUTCOMES,
      settings.scenarios ?? SAMPLED_OUTCOMES,
      randomStream(run.seed, "outcomes"),
      run,
    );
    if (sampled.nodes.every((node, at) => node === program.nodes[at])) return train(program, trainer, settings, run);
    // The cuts are those of the sample. They still make a policy, but they prove nothing of the program itself.
    const solution = await train(sampled, trainer, settings, run);
    if (solution.fault) return solution;
    return { ...solution, bound: -Infinity, objective: undefined, history: [], areCutsSampled: true };
  },
};
