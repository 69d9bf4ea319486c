import { fitSpares } from "@freightopt/inventory-adp";
import { spareGrid } from "../instances/spare-grids.js";
import type { ScaledRun } from "./scaled-run.js";

/** The quadratic has a term for each pair of banks, and the p-median a saving for each. */
const GROWTH = [
  ["substation", 10],
  ["owner", 10],
  ["linear", 10],
  ["quadratic", 100],
  ["p-median", 100],
] as const;

export const sparesRuns: readonly ScaledRun[] = GROWTH.map(([method, neededGrowth]) => ({
  method: `spares, ${method}, 8 and 9 spares`,
  size: "71 banks",
  neededGrowth,
  prepare(scale, quick) {
    const problem = { ...spareGrid("MU2", 1, 0, quick ? Math.min(scale, 2) : scale), spares: 8 };
    const iterations = quick ? 20 : method === "quadratic" ? 400 : 2000;
    return () => fitSpares(problem, { method, iterations, swaps: false });
  },
}));
