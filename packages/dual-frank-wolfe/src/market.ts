import type { Cluster } from "@freightopt/contract-assignment/internal";
import { InputError } from "@freightopt/foundation";
import {
  chanceInRound,
  type Offer,
  type PostedLoad,
  type PricingOracle,
  type PricingResponse,
} from "@freightopt/mdp-pricing";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import type { ClusterLanes } from "./levels/lanes.js";

/** The curves of this many loads stay in cache, in whatever order they are read. */
const CACHED_LOADS = 30_000;

export function emptyResponse(loadCount: number): PricingResponse {
  return { unbookedProbability: new Float64Array(loadCount), expectedSpend: new Float64Array(loadCount) };
}

export const offersAt = (load: PostedLoad, prices: readonly (number | null)[]): Offer[] =>
  prices.map((price, at) => ({
    round: at + 1,
    price,
    bookingProbability: price === null ? 0 : chanceInRound(load, at + 1, price),
  }));

/** By load, where its copies begin among the cluster's members. */
export function firstMembers({ copies }: Cluster): Int32Array {
  const first = new Int32Array(copies.length);
  for (let load = 1; load < copies.length; load++) first[load] = first[load - 1]! + copies[load - 1]!;
  return first;
}

/** By load, the position of the first of its copies. */
export const leadersOf = (cluster: Cluster): Int32Array =>
  firstMembers(cluster).map((first) => cluster.members[first]!);

export interface DeskCluster extends Cluster {
  /** By load, the chance that it is not cancelled. Absent if none can be. */
  readonly goesAhead?: Float64Array;
  /** Absent if the problem gives no lane a level of its own. */
  readonly lanes?: ClusterLanes;
}

/**
 * The load board as one cluster sees it: the pricing oracle, asked once for each group of identical loads. A cancelled
 * load costs nothing under any policy, so its chance scales a response and leaves the best policy as it is.
 */
export class Market {
  readonly cluster: DeskCluster;
  readonly #oracle: PricingOracle;
  readonly #posted: readonly PostedLoad[] | undefined;
  /** By load, its position in `#posted`, by which the oracle is asked. */
  readonly #leaders: Int32Array;

  /** With the `posted` loads behind the oracle, a large cluster gets an oracle of its own, which it reads in order. */
  constructor(
    cluster: DeskCluster,
    oracle: PricingOracle,
    posted?: readonly PostedLoad[],
    leaders = leadersOf(cluster),
  ) {
    this.cluster = cluster;
    const isScattered =
      posted && leaders.length > CACHED_LOADS && leaders.some((position, at) => position < leaders[at - 1]!);
    this.#posted = isScattered ? Array.from(leaders, (position) => posted[position]!) : posted;
    this.#oracle = isScattered ? oracleOfLoads(this.#posted!) : oracle;
    this.#leaders = isScattered ? leaders.map((_, at) => at) : leaders;
  }

  /** The same board against other trucks. */
  withFleets(fleets: Cluster["fleets"]): Market {
    return new Market({ ...this.cluster, fleets }, this.#oracle, this.#posted, this.#leaders);
  }

  /** The same board against other routes over the same loads. */
  withPools(pools: Cluster["pools"]): Market {
    return new Market({ ...this.cluster, pools }, this.#oracle, this.#posted, this.#leaders);
  }

  /** For the relaxation, which is linear in the trucks and so needs only how many accept on average. */
  withExpectedTrucks(): Market {
    if (this.cluster.fleets.every(({ rejectionProbability }) => rejectionProbability === 0)) return this;
    return this.withFleets(
      this.cluster.fleets.map((fleet) => ({ ...fleet, count: fleet.count * (1 - fleet.rejectionProbability) })),
    );
  }

  goesAhead(load: number): number {
    return this.cluster.goesAhead?.[load] ?? 1;
  }

  respond(terminalCost: Float64Array, response = emptyResponse(terminalCost.length)): PricingResponse {
    this.#oracle.respond(this.#leaders, terminalCost, response);
    return this.#lessCancellations(response);
  }

  /** The response of some of the groups only. */
  respondFor(loads: Int32Array, terminalCost: Float64Array): PricingResponse {
    const response = emptyResponse(loads.length);
    this.#oracle.respond(
      loads.map((load) => this.#leaders[load]!),
      terminalCost,
      response,
    );
    return this.#lessCancellations(response, loads);
  }

  #lessCancellations(response: PricingResponse, loads?: Int32Array): PricingResponse {
    const { goesAhead } = this.cluster;
    for (let at = 0; goesAhead && at < (loads ?? goesAhead).length; at++) {
      response.unbookedProbability[at]! *= goesAhead[loads?.[at] ?? at]!;
      response.expectedSpend[at]! *= goesAhead[loads?.[at] ?? at]!;
    }
    return response;
  }

  offers(load: number, terminalCost: number): Offer[] {
    return this.#oracle.offers(this.#leaders[load]!, terminalCost);
  }

  /** This and the next three need the posted loads. */
  postedLoad(load: number): PostedLoad {
    return this.#posted![this.#leaders[load]!]!;
  }

  /** Every load's, in the cluster's order. */
  postedLoads(): PostedLoad[] {
    return Array.from(this.#leaders, (_, load) => this.postedLoad(load));
  }

  /** The chance of a booking at any price. */
  chanceAt(load: number, round: number, price: number): number {
    return chanceInRound(this.postedLoad(load), round, price);
  }

  /** Any prices, one for each round, as offers. */
  offersAt(load: number, prices: readonly (number | null)[]): Offer[] {
    return offersAt(this.postedLoad(load), prices);
  }

  /** What each load is expected to cost with no contract: its spot spend, or else its alternate cost. */
  costWithoutContracts(response = this.respond(this.cluster.alternateCost)): Float64Array {
    const { expectedSpend, unbookedProbability } = response;
    return this.cluster.alternateCost.map((cost, load) => expectedSpend[load]! + unbookedProbability[load]! * cost);
  }
}

/** The board of a cluster whose loads have these curves, in the cluster's own order. */
export const marketOn = (cluster: DeskCluster, loads: readonly PostedLoad[], oracle = oracleOfLoads(loads)): Market =>
  new Market(cluster, oracle, loads, Int32Array.from(loads.keys()));

export const hasTrucks = ({ fleets }: Cluster): boolean => fleets.some(({ count }) => count > 0);

/** The sum of a figure over every copy of every load. */
export function sumOverCopies({ copies }: Cluster, perCopy: Float64Array): number {
  let sum = 0;
  for (let load = 0; load < copies.length; load++) sum += copies[load]! * perCopy[load]!;
  return sum;
}

/** A user's oracle, with its answers checked, so that a slip in it ends in a clear error and not in a wrong plan. */
export function checkedOracle(oracle: PricingOracle): PricingOracle {
  return {
    offers: (load, terminalCost) => oracle.offers(load, terminalCost),
    respond(loads, terminalCost, response) {
      oracle.respond(loads, terminalCost, response);
      for (let at = 0; at < loads.length; at++) {
        const unbooked = response.unbookedProbability[at]!;
        const spend = response.expectedSpend[at]!;
        if (unbooked >= 0 && unbooked <= 1 && spend >= 0 && spend < Infinity) continue;
        throw new InputError(
          "oracle",
          `for loads[${loads[at]}] at terminal cost ${terminalCost[at]} it gave unbookedProbability ${unbooked} and ` +
            `expectedSpend ${spend}; expected a chance from 0 to 1 and a finite spend of 0 or more`,
        );
      }
    },
  };
}
