import { type Cluster, createAssigner } from "@freightopt/contract-assignment/internal";
import { type Run, randomStream } from "@freightopt/foundation";
import { emptyResponse, type Market } from "../market.js";
import { drawOpenLoads } from "./odds.js";

/** One search for better terminal costs, as far as it has come. */
export interface Search {
  /** Names its random streams. */
  readonly name: string;
  readonly steps: number;
  readonly terminalCost: Float64Array;
  /** Means that lean toward the later steps. They are the answer; the last step alone is too noisy. */
  readonly meanCost: Float64Array;
  readonly meanUnbooked: Float64Array;
}

export interface RefinementStep {
  readonly kind: "refine";
  readonly cluster: number;
  readonly search: Search;
  readonly steps: number;
  /** How many steps the search will take in all. A short search must take longer ones. */
  readonly plannedSteps: number;
}

export function startSearch(name: string, terminalCost: Float64Array): Search {
  return { name, steps: 0, terminalCost, meanCost: terminalCost, meanUnbooked: new Float64Array(terminalCost.length) };
}

/** Step t has the size GAIN / (t + delay), and the means weigh it in proportion to t². */
const GAIN = 4;
const LEAN = 3;
/** The delay is at least this share of the planned steps. */
const LEAST_DELAY = 0.05;

/**
 * The delay that keeps the search steady. A day on which the trucks run out makes every load's marginal jump to its
 * alternate cost at once. The further that is above the terminal costs, and the more loads feel it together, the
 * shorter the steps must be.
 */
function steadyDelay({ copies, alternateCost }: Cluster, unbooked: Float64Array, terminalCost: Float64Array): number {
  let [variance, jump, level] = [0, 0, 0];
  for (let load = 0; load < copies.length; load++) {
    const own = copies[load]! * unbooked[load]! * (1 - unbooked[load]!);
    variance += own;
    jump += own * (alternateCost[load]! - terminalCost[load]!);
    level += own * terminalCost[load]!;
  }
  return level > 0 ? 15 * Math.min(50, jump / level) * Math.min(10, Math.sqrt(variance)) : 0;
}

/**
 * Corrects the relaxation for randomness. The true expected cost is linear in each load's unbooked chance, so its right
 * terminal cost is what having it left adds to the assignment, on average over the other loads. Each step draws one
 * day, takes every load's marginal from one assignment, and moves the terminal costs toward them (Robbins and Monro).
 * The cost is not convex in all loads together, so the search finds a local best that depends on its start.
 */
export async function refine(market: Market, step: RefinementStep, run: Run): Promise<Search> {
  const { cluster } = market;
  const { copies } = cluster;
  const { name } = step.search;
  const terminalCost = step.search.terminalCost.slice();
  const meanCost = step.search.meanCost.slice();
  const meanUnbooked = step.search.meanUnbooked.slice();
  const response = emptyResponse(copies.length);
  const { unbookedProbability } = response;
  const batches = [{ copies, unbookedProbability, terminalCost }];
  const open = new Int32Array(copies.length);
  const oneMore = new Float64Array(copies.length);
  const oneFewer = new Float64Array(copies.length);
  const assigner = await createAssigner(cluster, "marginals");
  const options = { run };
  let { steps } = step.search;
  try {
    for (; steps < step.search.steps + step.steps; steps++) {
      market.respond(terminalCost, response);
      drawOpenLoads(batches, randomStream(run.seed, "refinement", name, step.cluster, steps), open);
      assigner.assign(open, options);
      if (run.interruption) break;
      assigner.marginals(oneMore, oneFewer);

      const delay = Math.max(LEAST_DELAY * step.plannedSteps, steadyDelay(cluster, unbookedProbability, terminalCost));
      const size = GAIN / (steps + 2 * GAIN + delay);
      const weight = LEAN / (steps + LEAN);
      for (let load = 0; load < copies.length; load++) {
        const openShare = open[load]! / copies[load]!;
        const marginal = openShare * oneFewer[load]! + (1 - openShare) * oneMore[load]!;
        meanUnbooked[load]! += weight * (unbookedProbability[load]! - meanUnbooked[load]!);
        meanCost[load]! += weight * (terminalCost[load]! - meanCost[load]!);
        terminalCost[load] = Math.max(0, terminalCost[load]! + size * (marginal - terminalCost[load]!));
      }
    }
  } finally {
    assigner.dispose();
  }
  return { name, steps, terminalCost, meanCost, meanUnbooked };
}
