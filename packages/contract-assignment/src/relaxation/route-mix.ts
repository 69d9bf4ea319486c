import type { Cluster } from "../clusters.js";
import { lastNode, NO_LOAD, type RouteNetwork, START } from "../route-network.js";

/** No arc's flow, and no fleet's idle or busy part, falls below about this many trucks, so each can come back soon. */
const LEAST_FLOW = 1e-8;
const LARGEST_WEIGHT = 1e250;

/** Shares that send about one truck over each arc, by spreading every arc's truck back to the start and on to the end. */
function evenShares(network: RouteNetwork, copies: Int32Array): Float64Array {
  const { firstArc, head, load } = network;
  const end = lastNode(network);
  const own = (arc: number): number => (load[arc] === NO_LOAD ? 0.1 : copies[load[arc]!]!);
  const arcsIn = new Int32Array(end + 1);
  for (let arc = 0; arc < head.length; arc++) arcsIn[head[arc]!]!++;
  const share = new Float64Array(head.length);
  const needed = new Float64Array(end + 1);
  for (let node = end - 1; node >= START; node--) {
    for (let arc = firstArc[node]!; arc < firstArc[node + 1]!; arc++) {
      needed[node]! += share[arc] = own(arc) + needed[head[arc]!]! / arcsIn[head[arc]!]!;
    }
  }
  const arrived = new Float64Array(end + 1);
  for (let node = START; node < end; node++) {
    const passedOn = arrived[node]! / (firstArc[node + 1]! - firstArc[node]!);
    for (let arc = firstArc[node]!; arc < firstArc[node + 1]!; arc++) {
      arrived[head[arc]!]! += own(arc) + passedOn;
      share[arc] = (share[arc]! + passedOn) / (needed[node]! + arrived[node]!);
    }
  }
  return share;
}

/**
 * A fractional use of a cluster's trucks that drifts toward the routes whose loads are worth most. It is always
 * feasible, so its cost bounds the relaxation from above.
 *
 * A pool's trucks walk its network at random: `share[arc]` is the chance of taking an arc from its tail. A step
 * multiplies the weight of every route, listed or not, by exp(step × its value) and scales the weights back to the
 * truck count. That is a proximal step in relative entropy, and takes one backward and one forward pass.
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
  readonly #shares: Float64Array[];
  /** For each pool and node, the mean weight of the ways from it to the end. */
  readonly #weightToEnd: Float64Array[];
  readonly #loadWeight: Float64Array;
  readonly #trucksAtNode: Float64Array;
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
    this.#shares = pools.map((network) => evenShares(network, copies));
    this.#weightToEnd = pools.map((network) => new Float64Array(lastNode(network) + 1));
    this.#loadWeight = new Float64Array(copies.length);
    this.#trucksAtNode = new Float64Array(this.#weightToEnd.reduce((most, { length }) => Math.max(most, length), 0));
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
    if (!pools.every((_, pool) => this.#weighRoutes(pool) < LARGEST_WEIGHT)) return this.step(loadPrice, step / 2);

    this.rateSpend = 0;
    let trucksUsed = 0;
    this.#poolTrucks.fill(0);
    for (const [at, { pool, count, rate }] of fleets.entries()) {
      const limit = Math.log(Math.max(1, count) / LEAST_FLOW);
      const odds = this.#useOdds[at]! + Math.log(this.#weightToEnd[pool]![START]!) - step * rate;
      this.#useOdds[at] = Math.max(-limit, Math.min(limit, odds));
      const used = count / (1 + Math.exp(-odds));
      this.#poolTrucks[pool]! += used;
      trucksUsed += used;
      this.rateSpend += used * rate;
    }
    this.cover.fill(0);
    for (let pool = 0; pool < pools.length; pool++) {
      const trucks = this.#poolTrucks[pool]!;
      const worth = this.#sendTrucks(pool, trucks, loadPrice);
      this.routeValue[pool] = Math.max(this.#lowestRate[pool]!, trucks > 0 ? worth / trucks : 0);
    }
    let carried = 0;
    for (let load = 0; load < this.cover.length; load++) carried += this.cover[load]!;
    this.loadsPerTruck = carried > trucksUsed ? carried / trucksUsed : 1;

    return step;
  }

  #weighRoutes(pool: number): number {
    const { firstArc, head, load } = this.#cluster.pools[pool]!;
    const share = this.#shares[pool]!;
    const weightToEnd = this.#weightToEnd[pool]!;
    const loadWeight = this.#loadWeight;
    const end = weightToEnd.length - 1;
    weightToEnd[end] = 1;
    for (let node = end - 1; node >= START; node--) {
      let weight = 0;
      for (let arc = firstArc[node]!, stop = firstArc[node + 1]!; arc < stop; arc++) {
        const carried = load[arc]!;
        weight += share[arc]! * weightToEnd[head[arc]!]! * (carried === NO_LOAD ? 1 : loadWeight[carried]!);
      }
      weightToEnd[node] = weight;
    }
    return weightToEnd[START]!;
  }

  /** Renews the shares, adds the pool's loads to the cover, and returns what they are worth. */
  #sendTrucks(pool: number, trucks: number, loadPrice: Float64Array): number {
    const { firstArc, head, load } = this.#cluster.pools[pool]!;
    const share = this.#shares[pool]!;
    const weightToEnd = this.#weightToEnd[pool]!;
    const loadWeight = this.#loadWeight;
    const trucksAtNode = this.#trucksAtNode;
    const cover = this.cover;
    const end = weightToEnd.length - 1;
    trucksAtNode.fill(0, 0, end + 1);
    trucksAtNode[START] = trucks;
    let worth = 0;
    for (let node = START; node < end; node++) {
      const here = trucksAtNode[node]!;
      const scale = 1 / weightToEnd[node]!;
      const leastShare = LEAST_FLOW / (1 + here);
      for (let arc = firstArc[node]!, stop = firstArc[node + 1]!; arc < stop; arc++) {
        const next = head[arc]!;
        const carried = load[arc]!;
        let chance = share[arc]! * weightToEnd[next]! * scale;
        if (carried !== NO_LOAD) {
          chance *= loadWeight[carried]!;
          cover[carried]! += here * chance;
          worth += here * chance * loadPrice[carried]!;
        }
        trucksAtNode[next]! += here * chance;
        share[arc] = Math.max(chance, leastShare);
      }
    }
    return worth;
  }
}
