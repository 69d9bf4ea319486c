import { fitDistribution } from "@freightopt/inventory-adp";
import { distributionNetwork } from "../instances/distribution-networks.js";
import type { ScaledRun } from "./scaled-run.js";

const METHODS = ["sampled-lp", "mean-lp", "subgradient", "balance", "free-returns"] as const;
/** A quarter of the paper's, to keep the case short. Every step is the same work. */
const STEPS = 250;

export const distributionRuns: readonly ScaledRun[] = METHODS.map((method) => ({
  method: `distribution, ${method}${method === "subgradient" ? ` of ${STEPS} steps` : ""}, 3 retailers`,
  size: "50 periods",
  neededGrowth: 10,
  prepare(scale, quick) {
    const problem = distributionNetwork({ profile: "D1", periods: (quick ? 5 : 50) * scale }, 1);
    return () =>
      fitDistribution(problem, { method, iterations: quick ? 5 : method === "subgradient" ? STEPS : undefined });
  },
}));
