import { type DeskProblem, type Method, planPrices } from "@freightopt/dual-frank-wolfe";
import type { Estimate } from "@freightopt/foundation";

const DAYS_PER_GRAPH = 100;

/** The saving over load bifurcation, in percent. */
export async function saving(problem: DeskProblem, method: Method, samples: number, seed: number): Promise<Estimate> {
  const plan = await planPrices(problem, { method, samples, seed });
  const scale = 100 / plan.bifurcationCost!;
  return { mean: scale * plan.saving!.mean, standardError: scale * plan.saving!.standardError };
}

/** Each graph's saving. Every graph has days of its own, which all methods meet. */
export async function savingsOverGraphs(
  graphs: number,
  problemOf: (graph: number) => DeskProblem,
  method: Method,
  seed: number,
): Promise<number[]> {
  const savings: number[] = [];
  for (let graph = 0; graph < graphs; graph++)
    savings.push((await saving(problemOf(graph), method, DAYS_PER_GRAPH, seed * 100_000 + graph)).mean);
  return savings;
}
