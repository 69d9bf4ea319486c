import { emptyResponse, type Market } from "../market.js";
import { type Checkpoint, dualValue, isWithin, type Relaxation, type RelaxationOptions } from "./relaxation.js";

/** The search closes so fast that the price itself can be had to many digits, not only the bound. */
const EXTRA_PRECISION = 1e-8;

/** Even an interrupted search makes these, since the ends of the first bracket are useless as prices. */
const FEWEST_TRIALS = 8;

/** The dual at one price for a place on a truck, with its slope: the loads that want a truck less the trucks on offer. */
interface Trial {
  readonly price: number;
  readonly value: number;
  readonly excess: number;
}

/**
 * Solves a cluster with at most one pool, whose routes are single loads. Every load's shadow price is then one common
 * price, capped at its alternate cost, and the dual is concave in that price. The bracket round its peak shrinks by
 * secants, which are quick on smooth curves, and by crossing tangents, which land exactly on a jump.
 */
export async function solveLane(market: Market, { run, gap, maxIterations }: RelaxationOptions): Promise<Relaxation> {
  const { cluster } = market;
  const { alternateCost, copies, fleets } = cluster;
  const loadPrice = new Float64Array(copies.length);
  const truckPrice = new Float64Array(fleets.length);
  const response = emptyResponse(copies.length);
  const tryPrice = (price: number): Trial => {
    for (let load = 0; load < copies.length; load++) loadPrice[load] = Math.min(price, alternateCost[load]!);
    const { unbookedProbability } = market.respond(loadPrice, response);
    let excess = 0;
    for (let load = 0; load < copies.length; load++) {
      if (alternateCost[load]! > price) excess += copies[load]! * unbookedProbability[load]!;
    }
    for (const [fleet, { count, rate }] of fleets.entries()) {
      truckPrice[fleet] = Math.max(0, price - rate);
      if (rate <= price) excess -= count;
    }
    return { price, value: dualValue(cluster, loadPrice, response, truckPrice), excess };
  };

  let high = tryPrice(alternateCost.reduce((most, cost) => Math.max(most, cost), 0));
  let low = fleets.some(({ count }) => count > 0) ? tryPrice(0) : high;
  if (low.excess <= 0) high = low;
  const history: Checkpoint[] = [];
  let objective = high.value;
  let halvesExcess = true;
  while (low !== high) {
    const width = high.price - low.price;
    const crossing = (high.value - low.value - high.excess * width) / (low.excess - high.excess);
    const bound = Math.max(low.value, high.value);
    objective = Math.max(bound, low.value + low.excess * crossing);
    history.push({ iteration: history.length, bound, objective });
    if (
      isWithin(gap * EXTRA_PRECISION, bound, objective, market.cluster) ||
      history.length > maxIterations ||
      (history.length > FEWEST_TRIALS && run.interruption)
    )
      break;

    const secant = (width * low.excess) / (low.excess - high.excess);
    const isSecant: boolean = halvesExcess && high.excess < 0;
    const price = low.price + (isSecant ? secant : crossing);
    if (!(price > low.price && price < high.price) && !isSecant) break;
    const trial = tryPrice(price);
    halvesExcess = !isSecant || Math.abs(trial.excess) < Math.min(low.excess, -high.excess) / 2;
    if (trial.excess > 0) low = trial;
    else high = trial;
    await run.breathe();
  }

  // At a jump the relaxation mixes the two sides, in the proportion that just fills the trucks.
  const lowShare = low === high ? 0 : high.excess / (high.excess - low.excess);
  const best = low.value > high.value ? low : high;
  const other = best === low ? high : low;
  const otherShare = best === low ? 1 - lowShare : lowShare;
  tryPrice(other.price);
  const unbookedShare = response.unbookedProbability.slice();
  tryPrice(best.price);
  for (let load = 0; load < copies.length; load++) {
    unbookedShare[load] = otherShare * unbookedShare[load]! + (1 - otherShare) * response.unbookedProbability[load]!;
  }
  return {
    loadPrice,
    truckPrice,
    unbookedShare,
    bound: best.value,
    objective,
    iterations: Math.max(1, history.length),
    history,
  };
}
