import { createCover, RoutePricer } from "@freightopt/contract-assignment/internal";
import type { Market } from "../market.js";
import { type Checkpoint, dualValue, isWithin, type Relaxation, type RelaxationOptions } from "./relaxation.js";

function blend(current: Float64Array, target: Float64Array, step: number): void {
  for (let at = 0; at < current.length; at++) current[at] = (1 - step) * current[at]! + step * target[at]!;
}

/**
 * Algorithm 1 of Kaminsky, Kumar and Lederman as printed, with the first step at t = 0 and each linear program warm.
 * Its tolerance is relative, like every other gap here. `iterations` counts the updates of the prices.
 * It need not converge where the response jumps, and it is slow: use it to compare, not to plan.
 */
export async function solveFrankWolfe(market: Market, options: RelaxationOptions): Promise<Relaxation> {
  const { cluster } = market;
  const { run } = options;
  const pricer = new RoutePricer(cluster);
  const loadPrice = new Float64Array(cluster.copies.length);
  const truckPrice = new Float64Array(cluster.fleets.length);
  const history: Checkpoint[] = [];
  let bound = 0;
  let objective = Infinity;
  let iteration = 0;
  const model = await createCover(cluster);
  try {
    for (; ; iteration++) {
      const response = market.respond(loadPrice);
      const value = dualValue(cluster, loadPrice, response, truckPrice);
      bound = Math.max(bound, value);
      const cover = model.cover(
        response.unbookedProbability.map((share, load) => share * cluster.copies[load]!),
        run,
      );
      if (!cover) break;

      // With the response held fixed, the dual at the new corner exceeds the present one by the Frank-Wolfe gap.
      const cornerTruckPrice = pricer.truckPrices(cover.loadPrice);
      const cornerValue = dualValue(cluster, cover.loadPrice, response, cornerTruckPrice);
      objective = Math.min(objective, Math.max(value, cornerValue));
      history.push({ iteration, bound, objective });
      options.onCheckpoint?.(history.at(-1)!);
      if (isWithin(options.gap, value, cornerValue, market.cluster) || iteration >= options.maxIterations) break;
      blend(loadPrice, cover.loadPrice, 2 / (iteration + 2));
      blend(truckPrice, cornerTruckPrice, 2 / (iteration + 2));
      await run.breathe();
    }
  } finally {
    model.dispose();
  }
  return { loadPrice, truckPrice, bound, objective, iterations: iteration, history };
}
