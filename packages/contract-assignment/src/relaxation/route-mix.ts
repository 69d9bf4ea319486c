import type { Cluster } from "../clusters.js";
import { LEAST_FLOW, RouteWalk } from "./route-walk.js";

const LARGEST_WEIGHT = 1e250;

/**
 * A fractional use of a cluster's trucks that drifts toward the routes whose loads are worth most. It is always
 * feasible, so its cost bounds the relaxation from above.
 *
 * A step multiplies the weight of every route, listed or not, by exp(step × (its value − its rate)), with staying home
 * as a route of value 0, and scales each fleet back to its truck count. That is a proximal step in relative entropy.
 */
export class RouteMix {
  /** How many trucks carry each load. */
  readonly cover: Float64Array;
  /** For each pool, the mean worth of a route in use at the last prices, and at least its lowest rate. */
  readonly routeValue: Float64Array;
  /** What the trucks in use are paid. */
  rateSpend = 0;
  /** How many loads a truck in use carries on average; at least 1. */
  loadsPerTruck = 1;

  readonly #cluster: Cluster;
  readonly #walks: RouteWalk[];
  readonly #loadWeight: Float64Array;
  readonly #poolTrucks: Float64Array;
  /** By pool. A pool without trucks gets the largest number, since its routes may be worth anything. */
  readonly #lowestRate: Float64Array;
  /** For each fleet, the log-odds that a truck is used. */
  readonly #useOdds: Float64Array;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
    const { pools, copies, fleets } = cluster;
    this.cover = new Float64Array(copies.length);
    this.routeValue = new Float64Array(pools.length);
    this.#walks = pools.map((network) => new RouteWalk(network, copies));
    this.#loadWeight = new Float64Array(copies.length);
    this.#poolTrucks = new Float64Array(pools.length);
    this.#lowestRate = new Float64Array(pools.length).fill(Number.MAX_VALUE);
    for (const { pool, count, rate } of fleets.toReversed()) if (count > 0) this.#lowestRate[pool] = rate;
    this.#useOdds = new Float64Array(fleets.length);
  }

  /** Moves toward the best routes at these prices. Returns the step taken, which is less if `step` would overflow. */
  step(loadPrice: Float64Array, step: number): number {
    const { pools, fleets } = this.#cluster;
    const loadWeight = this.#loadWeight;
    for (let load = 0; load < loadWeight.length; load++) loadWeight[load] = Math.exp(step * loadPrice[load]!);
    const routeWeight = this.#walks.map((walk) => walk.weigh(loadWeight));
    if (step > 0 && !routeWeight.every((weight) => weight < LARGEST_WEIGHT)) return this.step(loadPrice, step / 2);

    this.rateSpend = 0;
    let trucksUsed = 0;
    this.#poolTrucks.fill(0);
    for (const [at, { pool, count, rate }] of fleets.entries()) {
      const limit = Math.log(Math.max(1, count) / LEAST_FLOW);
      const odds = this.#useOdds[at]! + Math.log(routeWeight[pool]!) - step * rate;
      this.#useOdds[at] = Math.max(-limit, Math.min(limit, odds));
      const used = count / (1 + Math.exp(-odds));
      this.#poolTrucks[pool]! += used;
      trucksUsed += used;
      this.rateSpend += used * rate;
    }
    this.cover.fill(0);
    for (let pool = 0; pool < pools.length; pool++) {
      const trucks = this.#poolTrucks[pool]!;
      const worth = this.#walks[pool]!.send(trucks, loadWeight, loadPrice, this.cover);
      this.routeValue[pool] = Math.max(this.#lowestRate[pool]!, trucks > 0 ? worth / trucks : 0);
    }
    let carried = 0;
    for (let load = 0; load < this.cover.length; load++) carried += this.cover[load]!;
    this.loadsPerTruck = carried > trucksUsed ? carried / trucksUsed : 1;

    return step;
  }
}
