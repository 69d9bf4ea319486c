import type { Run } from "@freightopt/foundation";
import { type Cluster, moneyUnit } from "../clusters.js";
import { valuesToEnd } from "../relaxation/best-route.js";
import { type Tour, TourSearch } from "./tour-search.js";

export const hasTours = ({ pools }: Cluster): boolean => pools.some(({ tours }) => tours);

export interface PoolTour {
  readonly pool: number;
  readonly loads: Tour;
}

export interface PricingRound {
  /** Tours worth more than their pool's limit. */
  readonly tours: PoolTour[];
  /** No higher than the prices given. */
  readonly loadPrice: Float64Array;
  /** By pool: no route is worth more at those prices. */
  readonly ceiling: Float64Array;
  /** Whether every search ran to its end. */
  readonly isExact: boolean;
}

export interface PricingOptions {
  /** By load, the copies that one tour may carry. */
  readonly available: Int32Array;
  /** By pool, what a route must be worth to be of use. Infinity for a pool that needs no search. */
  readonly limit: Float64Array;
  /** As a share of the limit. */
  readonly tolerance: number;
  /** Multiplies the limit on the searches' work. */
  readonly effort: number;
  readonly run: Run | undefined;
}

/** Over all pools, about a tenth of a second. */
const ROUND_WORK = 10e6;
const LEAST_TOLERANCE = 1e-7;

/** The pricing step of column generation, over all of a cluster's pools. */
export class TourPricer {
  readonly #cluster: Cluster;
  readonly searches: readonly (TourSearch | undefined)[];

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
    this.searches = cluster.pools.map((network) => network.tours && new TourSearch(network));
  }

  price(price: Float64Array, { available, limit, tolerance, effort, run }: PricingOptions): PricingRound {
    const { pools } = this.#cluster;
    const searched = this.searches.filter((search, pool) => search && limit[pool]! < Infinity).length;
    const loadCount = available.reduce((count, copies) => count + Math.sign(copies), 0);
    const budget = { work: (effort * ROUND_WORK) / searched, tours: 20 + (effort * loadCount) / searched, run };
    const loadPrice = price.slice();
    const tours: PoolTour[] = [];
    const ceiling = new Float64Array(pools.length).fill(Infinity);
    let isExact = true;
    for (const [pool, search] of this.searches.entries()) {
      if (!search || limit[pool] === Infinity) continue;
      const own = price.slice();
      const margin = LEAST_TOLERANCE * moneyUnit(this.#cluster) + tolerance * limit[pool]!;
      const trimmed = search.trim(own, available, limit[pool]!, margin, budget);
      for (const loads of trimmed.tours) {
        tours.push({ pool, loads });
        for (const load of loads) loadPrice[load] = Math.min(loadPrice[load]!, own[load]!);
      }
      ceiling[pool] = trimmed.ceiling;
      isExact &&= trimmed.ceiling <= limit[pool]! + margin;
    }
    for (const [pool, network] of pools.entries())
      if (!network.tours) ceiling[pool] = valuesToEnd(network, loadPrice, new Float64Array(network.firstArc.length));
    return { tours, loadPrice, ceiling, isExact };
  }
}
