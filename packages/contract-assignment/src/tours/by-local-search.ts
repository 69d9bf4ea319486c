import { sum } from "@freightopt/foundation/internal";
import {
  type AssignedCost,
  type Assigner,
  type AssignOptions,
  allTrucks,
  costOf,
  countRoutes,
  type TruckRoute,
} from "../assigners/assigner.js";
import type { Cluster } from "../clusters.js";
import { Auction } from "./auction.js";
import { type Crew, crewsOf, Duty, setLoads, takeTruck } from "./duty.js";
import { RuinAndRecreate } from "./ruin-and-recreate.js";

const BIDS_PER_LOAD = 20;

/** Ruin and recreate settles small problems, but adds little to an auction of many loads. */
const stepsFor = (places: number): number => Math.min(200, 20 + 5 * places);

/** The most loads that a cluster's drivers can carry in all, and so the size of its search. */
function placesOn({ pools, fleets, copies }: Cluster): number {
  return Math.min(sum(copies), sum(fleets.map(({ pool, count }) => count * (pools[pool]!.tours?.maxLoads ?? 0))));
}

/** In the microseconds of `assignWork`. */
export function localSearchWork(cluster: Cluster): number {
  const places = placesOn(cluster);
  return (BIDS_PER_LOAD * places + 3 * stepsFor(places)) * (1 + 0.2 * Math.sqrt(places));
}

/** A quick assignment to a cluster's tours, which leaves its other contracts idle. It is legal, but not proved best. */
export class LocalSearchAssigner implements Assigner {
  readonly carried: Int32Array;
  readonly trucksUsed: Int32Array;
  readonly #cluster: Cluster;
  readonly #crews: readonly (Crew | undefined)[];
  #duties: Duty[] = [];
  #routes: TruckRoute[] = [];
  #left: Int32Array;
  #fallbackCost: Float64Array;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
    this.#crews = crewsOf(cluster);
    this.carried = new Int32Array(cluster.copies.length);
    this.trucksUsed = new Int32Array(cluster.fleets.length);
    this.#left = this.carried;
    this.#fallbackCost = cluster.alternateCost;
  }

  assign(open: Int32Array, options: AssignOptions = {}): AssignedCost {
    return this.improve([], 1, open, options);
  }

  /** Searches from some tours of the open loads, with `effort` times the usual steps. It returns none worse. */
  improve(start: readonly TruckRoute[], effort: number, open: Int32Array, options: AssignOptions): AssignedCost {
    const cluster = this.#cluster;
    const { fallbackCost = cluster.alternateCost, trucks = allTrucks(cluster.fleets), run } = options;
    const openCount = sum(open);
    countRoutes(start, this);
    this.#duties = cluster.fleets.flatMap(({ pool, rate }, fleet) => {
      const crew = this.#crews[pool];
      if (!crew) return [];
      const duties = Array.from({ length: Math.min(trucks[fleet]!, openCount + 1) }, () => new Duty(fleet, rate, crew));
      for (const [at, { loads }] of start.filter((route) => route.fleet === fleet).entries())
        setLoads(duties[at]!, loads);
      return duties;
    });
    const places = Math.min(openCount, placesOn(cluster));
    const waiting = (): number[] => {
      const left = open.slice();
      for (const { loads } of this.#duties) for (const load of loads) left[load]!--;
      const isWanted = (load: number): boolean =>
        fallbackCost[load]! > 0 && this.#duties.some(({ crew }) => crew.arcOf[load]! >= 0);
      return [...left.keys()].flatMap((load) =>
        left[load]! > 0 && isWanted(load) ? Array<number>(left[load]!).fill(load) : [],
      );
    };
    if (start.length === 0) new Auction(this.#duties, fallbackCost).sell(waiting(), BIDS_PER_LOAD * places, run);
    if (this.#duties.length > 0)
      new RuinAndRecreate(this.#duties, waiting(), fallbackCost).improve(effort * stepsFor(places), run);

    const spare = trucks.slice();
    this.#routes = this.#duties.flatMap(
      ({ fleet, loads }) => takeTruck(cluster, cluster.fleets[fleet]!.pool, spare, loads) ?? [],
    );
    countRoutes(this.#routes, this);
    this.#left = open.map((copies, load) => copies - this.carried[load]!);
    this.#fallbackCost = fallbackCost;
    return { cost: costOf(this, cluster.fleets, open, fallbackCost), bound: 0 };
  }

  routes(): TruckRoute[] {
    return this.#routes;
  }

  /** Only what is sure without a search: a load can always fall back. `DualsAssigner` has useful ones. */
  marginals(oneMore: Float64Array, oneFewer: Float64Array): void {
    oneMore.set(this.#fallbackCost);
    oneFewer.set(this.#fallbackCost.map((cost, load) => (this.#left[load]! > 0 ? cost : 0)));
  }

  dispose(): void {}
}
