import { type Cluster, createAssigner } from "@freightopt/contract-assignment/internal";
import type { Run } from "@freightopt/foundation";
import { emptyResponse, type Market } from "../market.js";
import { type Posting, partsOf, postingFor } from "../posting.js";
import type { MarketLevel } from "../problem.js";
import { type Batch, type DayName, drawBoard, drawTrucks } from "./odds.js";
import { ShockedSteps } from "./shocked-steps.js";

/** Some copies of each load, which share a terminal cost. */
interface SearchPart {
  readonly copies: Int32Array;
  readonly terminalCost: Float64Array;
  /** Means that lean toward the later steps. They are the answer; the last step alone is too noisy. */
  readonly meanCost: Float64Array;
  readonly meanUnbooked: Float64Array;
  /** The state of `ShockedSteps`. */
  readonly usualFall: Float64Array;
}

/** One search for better terminal costs, as far as it has come. */
export interface Search {
  /** Names its random streams. */
  readonly name: string;
  readonly steps: number;
  /** Identical loads are often best posted at two prices. The second part, if there is one, holds the other copies. */
  readonly parts: readonly SearchPart[];
}

export interface RefinementStep {
  readonly kind: "refine";
  readonly cluster: number;
  readonly search: Search;
  readonly levels: readonly MarketLevel[];
  readonly steps: number;
  /** How many steps the search will take in all. A short search must take longer ones. */
  readonly plannedSteps: number;
}

export function startSearch(name: string, cluster: Cluster, posting: Posting): Search {
  const parts = partsOf(cluster, posting).map(({ copies, terminalCost }) => ({
    copies,
    terminalCost,
    meanCost: terminalCost,
    meanUnbooked: new Float64Array(copies.length),
    usualFall: new Float64Array(copies.length),
  }));
  return { name, steps: 0, parts };
}

/** What a search has found. */
export function postingOf(market: Market, { parts: [main, other] }: Search): Posting {
  if (!other) return postingFor(market, main!.meanCost, main!.meanUnbooked);
  const dealt = postingFor(market, main!.meanCost, main!.meanUnbooked);
  const pick = (load: number, own: ArrayLike<number>, rest: ArrayLike<number> | undefined): number =>
    other.copies[load]! > 0 ? own[load]! : (rest?.[load] ?? 0);
  return {
    terminalCost: other.meanCost.map((_, load) => pick(load, main!.meanCost, dealt.terminalCost)),
    split: {
      otherCost: other.meanCost.map((_, load) => pick(load, other.meanCost, dealt.split?.otherCost)),
      otherCopies: other.copies.map((_, load) => pick(load, other.copies, dealt.split?.otherCopies)),
    },
  };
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
function steadyDelay({ alternateCost }: Cluster, batches: readonly Batch[]): number {
  let [variance, jump, level] = [0, 0, 0];
  for (const { copies, unbookedProbability, terminalCost } of batches) {
    for (let load = 0; load < copies.length; load++) {
      const own = copies[load]! * unbookedProbability[load]! * (1 - unbookedProbability[load]!);
      variance += own;
      jump += own * (alternateCost[load]! - terminalCost[load]!);
      level += own * terminalCost[load]!;
    }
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
  const { alternateCost } = cluster;
  const loadCount = alternateCost.length;
  const { name } = step.search;
  const parts = step.search.parts.map(({ copies, terminalCost, meanCost, meanUnbooked, usualFall }) => ({
    copies,
    terminalCost: terminalCost.slice(),
    meanCost: meanCost.slice(),
    meanUnbooked: meanUnbooked.slice(),
    usualFall: usualFall.slice(),
  }));
  const batches = parts.map((part) => ({
    ...part,
    ...emptyResponse(loadCount),
    left: new Int32Array(loadCount),
    shocked:
      step.levels.length > 1 || cluster.lanes ? new ShockedSteps(market, step.levels, part.usualFall) : undefined,
  }));
  const open = new Int32Array(loadCount);
  const oneMore = new Float64Array(loadCount);
  const oneFewer = new Float64Array(loadCount);
  const assigner = await createAssigner(cluster, "marginals");
  let { steps } = step.search;
  try {
    for (; steps < step.search.steps + step.steps; steps++) {
      const today: DayName = [run.seed, "refinement", name, step.cluster, steps];
      open.fill(0);
      for (const [at, batch] of batches.entries()) {
        market.respond(batch.terminalCost, batch);
        const unbookedProbability = batch.shocked?.begin(steps, today, batch.terminalCost) ?? batch.unbookedProbability;
        drawBoard([{ ...batch, unbookedProbability }], at === 0 ? today : [...today, at], batch.left);
        for (let load = 0; load < loadCount; load++) open[load]! += batch.left[load]!;
      }
      assigner.assign(open, { trucks: drawTrucks(cluster, today), run });
      if (run.interruption) break;
      assigner.marginals(oneMore, oneFewer);

      const delay = Math.max(LEAST_DELAY * step.plannedSteps, steadyDelay(cluster, batches));
      const size = GAIN / (steps + 2 * GAIN + delay);
      const weight = LEAN / (steps + LEAN);
      for (const { copies, left, terminalCost, meanCost, meanUnbooked, unbookedProbability, shocked } of batches) {
        for (let load = 0; load < loadCount; load++) {
          if (copies[load] === 0) continue;
          const openShare = left[load]! / copies[load]!;
          const marginal = openShare * oneFewer[load]! + (1 - openShare) * oneMore[load]!;
          meanUnbooked[load]! += weight * (unbookedProbability[load]! - meanUnbooked[load]!);
          meanCost[load]! += weight * (terminalCost[load]! - meanCost[load]!);
          const move = shocked?.move(steps, load, terminalCost[load]!, marginal) ?? marginal - terminalCost[load]!;
          terminalCost[load] = Math.max(0, Math.min(alternateCost[load]!, terminalCost[load]! + size * move));
        }
      }
    }
  } finally {
    assigner.dispose();
  }
  return { name, steps, parts };
}
