import { type Cluster, GeneratedTours, RoutePricer, TourPricer } from "@freightopt/contract-assignment/internal";
import { relativeGap } from "@freightopt/foundation";
import type { Market } from "../market.js";
import { type Checkpoint, dualValue, isWithin, type Relaxation, type RelaxationOptions } from "./relaxation.js";

const MOST_ROUNDS = 100;
/** A listed problem is solved to this share of the gap that is still open: finer work would be undone by new tours. */
const LISTED_GAP_SHARE = 0.05;
const LOOSEST_LISTED_GAP = 0.003;
/** The most tours kept, for each load and besides. */
const KEPT = { perLoad: 8, besides: 2000 };
const MOST_PRICING_EFFORT = 16;
/** Rounds at that effort which may end without an exact search, before the gap is left open. */
const MOST_HARD_ROUNDS = 5;
const FEW_TOURS_PER_LOAD = 0.2;
/** Beyond this many loads a round takes long, so the last tenth of a percent is not pursued. */
const LARGE_CLUSTER = 300;
const LARGE_CLUSTER_GAP = 1e-3;
/** Prices that prove a looser bound than this have been lowered too far to plan with. */
const PLANNING_GAP = 0.01;

type Solve = (market: Market, options: RelaxationOptions) => Promise<Relaxation>;

/** By pool, what a new tour must be worth to be of use; Infinity without trucks. */
function routeLimits({ pools, fleets }: Cluster, truckPrice: Float64Array): Float64Array {
  const limit = new Float64Array(pools.length).fill(Infinity);
  for (const [fleet, { pool, count, rate }] of fleets.entries())
    if (count > 0) limit[pool] = Math.min(limit[pool]!, rate + truckPrice[fleet]!);
  return limit;
}

/**
 * Solves the relaxation of a cluster with tours by column generation. `solve` takes the tours found so far as listed
 * routes, which gives the objective. A search over all legal tours at its prices gives new ones, and the bound.
 */
export async function solveWithTours(market: Market, options: RelaxationOptions, solve: Solve): Promise<Relaxation> {
  const { cluster } = market;
  const { copies, fleets } = cluster;
  const { run, maxIterations } = options;
  const gap = Math.max(options.gap, copies.length > LARGE_CLUSTER ? LARGE_CLUSTER_GAP : 0);
  const generated = GeneratedTours.of(cluster);
  const pricer = new TourPricer(cluster);
  const history: Checkpoint[] = [];
  let proof: Pick<Relaxation, "loadPrice" | "truckPrice" | "bound"> | undefined;
  let best: Relaxation | undefined;
  let { start } = options;
  let iterations = 0;
  let effort = 1;
  let hardRounds = 0;
  let listedGap = Math.max(gap / 2, LOOSEST_LISTED_GAP);
  for (;;) {
    const listed = await solve(market.withPools(generated.listedPools()), {
      run,
      start,
      gap: listedGap,
      maxIterations,
    });
    iterations++;
    start = listed.loadPrice;
    if (!best || listed.objective <= best.objective) best = listed;

    const limit = routeLimits(cluster, listed.truckPrice);
    // Every truck's price takes up the tolerance, whether the truck is used or not.
    const trucksWorth = fleets.reduce((sum, { pool, count }) => sum + (count > 0 ? count * limit[pool]! : 0), 0);
    const tolerance = (listedGap / 4) * Math.min(1, listed.objective / trucksWorth || 1);
    const priced = pricer.price(listed.loadPrice, { available: copies, limit, tolerance, effort, run });
    const { loadPrice, ceiling } = priced;
    const truckPrice = Float64Array.from(fleets, ({ pool, count, rate }) =>
      count > 0 ? Math.max(0, ceiling[pool]! - rate) : 0,
    );
    const value = dualValue(cluster, loadPrice, market.respond(loadPrice), truckPrice);
    if (value >= (proof?.bound ?? 0)) proof = { loadPrice, truckPrice, bound: value };
    const bound = proof?.bound ?? 0;
    history.push({ iteration: iterations, bound, objective: best.objective });
    options.onCheckpoint?.(history.at(-1)!);

    generated.keepBest(KEPT.besides + KEPT.perLoad * copies.length, listed.loadPrice);
    const isStuck = generated.add(priced.tours) === 0;
    if (isWithin(gap, bound, best.objective, market.cluster) || iterations >= Math.min(maxIterations, MOST_ROUNDS))
      break;
    await run.breathe();
    if (run.interruption) break;
    if (isStuck && priced.isExact && listedGap <= gap / 4) break;
    if (!priced.isExact && effort === MOST_PRICING_EFFORT && (isStuck || ++hardRounds >= MOST_HARD_ROUNDS)) break;
    // A search that ran out of work before it found many tours needs more of it.
    if (!priced.isExact && (isStuck || priced.tours.length < FEW_TOURS_PER_LOAD * copies.length))
      effort = Math.min(MOST_PRICING_EFFORT, 2 * effort);
    const wanted = LISTED_GAP_SHARE * relativeGap(best.objective, bound);
    listedGap = Math.max(gap / 4, Math.min(isStuck ? listedGap / 4 : listedGap, wanted));
  }

  const bound = proof?.bound ?? 0;
  const prices = proof && isWithin(Math.max(gap, PLANNING_GAP), bound, best.objective, market.cluster) ? proof : best;
  const { loadPrice } = prices;
  // A fleet without trucks has had no search, yet its price tells what a first truck is worth.
  const isSearched = run.interruption || fleets.every(({ count }) => count > 0);
  const truckPrice = isSearched ? prices.truckPrice : new RoutePricer(cluster).truckPrices(loadPrice);
  return { ...best, loadPrice, truckPrice, bound, iterations, history };
}
