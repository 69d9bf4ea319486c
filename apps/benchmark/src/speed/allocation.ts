import { evaluateAllocation, fitAllocation } from "@freightopt/inventory-adp";
import { plantsAndMarkets } from "../instances/plants-and-markets.js";
import type { ScaledRun } from "./scaled-run.js";

/** The searches that solve a linear program are timed on a set number of iterations, so that both sizes do the same. */
const FITS = [
  ["subgradient", 300],
  ["affine", 30],
  ["benders", 10],
  ["constraints", 2],
] as const;
const SIZE = { size: "14 periods", neededGrowth: 10 };
const problemOf = (scale: number, quick: boolean) => plantsAndMarkets(1, { periods: (quick ? 2 : 14) * scale });

export const allocationRuns: readonly ScaledRun[] = [
  ...FITS.map(
    ([method, iterations]): ScaledRun => ({
      ...SIZE,
      method: `allocation, ${method}, ${iterations} iterations`,
      prepare(scale, quick) {
        const problem = problemOf(scale, quick);
        return () => fitAllocation(problem, { method, iterations: quick ? 2 : iterations, gap: 0 });
      },
    }),
  ),
  {
    ...SIZE,
    method: "allocation, three policies on 10 paths",
    // The rolling horizon plans 84 periods in all over 14, and 1,092 over 140.
    neededGrowth: 13,
    prepare(scale, quick) {
      const problem = problemOf(scale, quick);
      const fitted = fitAllocation(problem, { iterations: 1 });
      return async () => evaluateAllocation(problem, (await fitted).policy, { samples: quick ? 2 : 10 });
    },
  },
];
