import type { Cluster } from "@freightopt/contract-assignment/internal";
import { InputError } from "@freightopt/foundation";
import { type PostedLoad, type PricingOracle, type PricingResponse, postedPriceOracle } from "@freightopt/mdp-pricing";

/** The curves of this many loads stay in cache, in whatever order they are read. */
const CACHED_LOADS = 30_000;

export function emptyResponse(loadCount: number): PricingResponse {
  return { unbookedProbability: new Float64Array(loadCount), expectedSpend: new Float64Array(loadCount) };
}

/** The load board as one cluster sees it: the pricing oracle, asked once for each group of identical loads. */
export class Market {
  readonly cluster: Cluster;
  readonly #oracle: PricingOracle;
  readonly #leaders: Int32Array;

  /** With the `posted` loads behind the oracle, a large cluster gets an oracle of its own, which it reads in order. */
  constructor(cluster: Cluster, oracle: PricingOracle, posted?: readonly PostedLoad[]) {
    this.cluster = cluster;
    let first = 0;
    const leaders = cluster.copies.map((copies) => {
      first += copies;
      return cluster.members[first - copies]!;
    });
    const isScattered =
      posted && leaders.length > CACHED_LOADS && leaders.some((position, at) => position < leaders[at - 1]!);
    this.#oracle = isScattered ? postedPriceOracle(Array.from(leaders, (position) => posted[position]!)) : oracle;
    this.#leaders = isScattered ? leaders.map((_, at) => at) : leaders;
  }

  respond(terminalCost: Float64Array, response = emptyResponse(terminalCost.length)): PricingResponse {
    this.#oracle.respond(this.#leaders, terminalCost, response);
    return response;
  }

  /** The response of some of the groups only. */
  respondFor(loads: Int32Array, terminalCost: Float64Array): PricingResponse {
    const response = emptyResponse(loads.length);
    this.#oracle.respond(
      loads.map((load) => this.#leaders[load]!),
      terminalCost,
      response,
    );
    return response;
  }

  /** What each load is expected to cost with no contract: its spot spend, or else its alternate cost. */
  costWithoutContracts(response = this.respond(this.cluster.alternateCost)): Float64Array {
    const { expectedSpend, unbookedProbability } = response;
    return this.cluster.alternateCost.map((cost, load) => expectedSpend[load]! + unbookedProbability[load]! * cost);
  }
}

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
