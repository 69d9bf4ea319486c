import { CoverModel, RoutePricer } from "@freightopt/contract-assignment/internal";
import type { Market } from "../market.js";
import { dualValue, isWithin, type Relaxation, type RelaxationOptions } from "./relaxation.js";

const MOST_ROUNDS = 100;

/**
 * Closes a relaxation's gap by column generation: each load may mix the pricing policies found so far, and the oracle
 * answers the program's duals with new ones. It is far slower than the primal-dual method, but no spread of prices
 * troubles it, and on stepped responses it ends at the exact optimum.
 */
export async function finishByColumns(
  market: Market,
  sofar: Relaxation,
  options: RelaxationOptions,
): Promise<Relaxation> {
  const { cluster } = market;
  const { copies } = cluster;
  const pricer = new RoutePricer(cluster);
  const history = [...sofar.history];
  let { loadPrice, truckPrice, unbookedShare, bound, objective, iterations } = sofar;
  const cover = await CoverModel.create(cluster);
  try {
    const firstMixRow = cover.model.rowCount;
    const firstPolicy = cover.model.columnCount;
    cover.model.addRows({ upper: copies });
    const known = Array.from(copies, () => new Set([0]));
    const policies: { load: number; bookedShare: number }[] = [];

    let trialPrice = loadPrice;
    while (iterations < Math.min(options.maxIterations, sofar.iterations + MOST_ROUNDS)) {
      const response = market.respond(trialPrice);
      const trialTruckPrice = pricer.truckPrices(trialPrice);
      const value = dualValue(cluster, trialPrice, response, trialTruckPrice);
      if (value > bound) [bound, loadPrice, truckPrice] = [value, trialPrice, trialTruckPrice];
      history.push({ iteration: ++iterations, bound, objective });
      options.onCheckpoint?.(history.at(-1)!);
      if (isWithin(options.gap, bound, objective, market.cluster)) break;

      const fresh = Array.from(response.unbookedProbability, (unbooked, load) => ({
        load,
        bookedShare: 1 - unbooked,
      })).filter(({ load, bookedShare }) => known[load]!.size < known[load]!.add(bookedShare).size);
      policies.push(...fresh);
      cover.model.addColumns(
        { cost: fresh.map(({ load }) => response.expectedSpend[load]!) },
        {
          row: fresh.flatMap(({ load }) => [load, firstMixRow + load]),
          column: fresh.flatMap((_, at) => [at, at]),
          value: fresh.flatMap(({ bookedShare }) => [bookedShare, 1]),
        },
      );
      const solved = cover.cover(Float64Array.from(copies), options.run);
      if (!solved) break;
      trialPrice = solved.loadPrice;
      if (solved.cost < objective) {
        objective = solved.cost;
        unbookedShare = new Float64Array(copies.length).fill(1);
        for (const [at, { load, bookedShare }] of policies.entries()) {
          unbookedShare[load]! -= (bookedShare * solved.values[firstPolicy + at]!) / copies[load]!;
        }
      }
      await options.run.breathe();
    }
  } finally {
    cover.dispose();
  }
  return { loadPrice, truckPrice, unbookedShare, bound, objective, iterations, history };
}
