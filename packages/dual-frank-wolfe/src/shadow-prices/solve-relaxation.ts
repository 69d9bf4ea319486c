import { arcCount, type Cluster, carriesSingleLoads, hasTours } from "@freightopt/contract-assignment/internal";
import { type Run, relativeGap } from "@freightopt/foundation";
import type { Market } from "../market.js";
import { solveFrankWolfe } from "./frank-wolfe.js";
import { solveLane } from "./lane-root.js";
import { finishByColumns } from "./policy-columns.js";
import { solvePrimalDual } from "./primal-dual.js";
import { type Checkpoint, isWithin, type Relaxation, type RelaxationOptions } from "./relaxation.js";
import { solveWithTours } from "./tour-generation.js";

const isLane = ({ pools, fleets }: Cluster): boolean =>
  (pools.length === 1 && carriesSingleLoads(pools[0]!)) || fleets.every(({ count }) => count === 0);

/** A small cluster that is still open after this many primal-dual iterations is finished by linear programs. */
const PATIENCE = 1000;
const SMALL_CLUSTER_ARCS = 10_000;

export async function solveRelaxation(market: Market, options: RelaxationOptions): Promise<Relaxation> {
  if (isLane(market.cluster)) return solveLane(market, options);
  if (hasTours(market.cluster)) return solveWithTours(market, options, solveRelaxation);
  if (options.maxIterations <= PATIENCE || arcCount(market.cluster) > SMALL_CLUSTER_ARCS)
    return solvePrimalDual(market, options);
  const sofar = await solvePrimalDual(market, { ...options, maxIterations: PATIENCE });
  const isDone = isWithin(options.gap, sofar.bound, sofar.objective, market.cluster) || options.run.interruption;
  return isDone ? sofar : finishByColumns(market, sofar, options);
}

export interface ShadowPriceOptions extends Pick<RelaxationOptions, "gap" | "maxIterations"> {
  readonly byFrankWolfe?: boolean;
  /** By cluster. */
  readonly starts?: readonly Float64Array[];
}

/** Solves every cluster's relaxation. Under a time limit each gets a share in proportion to its loads. */
export async function solveRelaxations(
  markets: readonly Market[],
  options: ShadowPriceOptions,
  run: Run,
): Promise<Relaxation[]> {
  const sizeOf = (at: number): number => markets[at]!.cluster.copies.length;
  const total = markets.reduce((sum, _, at) => sum + sizeOf(at), 0);
  const relaxations: Relaxation[] = [];
  let done = 0;
  for (const at of [...markets.keys()].sort((a, b) => sizeOf(a) - sizeOf(b))) {
    const market = markets[at]!;
    const onCheckpoint = ({ iteration, bound, objective }: Checkpoint): void => {
      const gap = relativeGap(objective, bound);
      const closed = Math.max(0, Math.min(1, Math.log(gap) / Math.log(options.gap) || 0));
      run.report({ stage: "shadow prices", iteration, gap, fraction: (done + closed * sizeOf(at)) / total });
    };
    // A small cluster needs more time for each load than a large one, and hands back what it does not use.
    const stage = run.stage(Math.sqrt(sizeOf(at) / (total - done)));
    const solve = options.byFrankWolfe && market.cluster.pools.length > 0 ? solveFrankWolfe : solveRelaxation;
    relaxations[at] = await solve(market, { ...options, run: stage, start: options.starts?.[at], onCheckpoint });
    done += sizeOf(at);
    run.report({ stage: "shadow prices", iteration: relaxations[at].iterations, fraction: done / total });
    await run.breathe();
  }
  return relaxations;
}
