import type { Run } from "@freightopt/foundation";
import type { Compath, CompathFinder } from "./cheapest-compath.js";
import type { Routing } from "./routing.js";

export interface Consignment {
  readonly commodity: number;
  readonly compath: Compath;
  readonly units: number;
}

/** Units on compaths, with the room that they leave. */
export class Loading {
  consignments: Consignment[] = [];
  /** By row. */
  readonly room: Float64Array;
  /** By row: what the search is charged, which is infinite where there is no room. */
  readonly charges: Float64Array;
  readonly #finder: CompathFinder;
  #prices: Float64Array | undefined;

  constructor(finder: CompathFinder, capacity: Float64Array, prices?: Float64Array) {
    this.#finder = finder;
    this.room = capacity.slice();
    this.charges = new Float64Array(capacity.length);
    this.charge(prices);
  }

  get cost(): number {
    return this.consignments.reduce((cost, { compath, units }) => cost + units * compath.cost, 0);
  }

  charge(prices: Float64Array | undefined): void {
    this.#prices = prices;
    for (let row = 0; row < this.room.length; row++) this.#recharge(row);
  }

  /** Takes room for units on a compath, or with fewer than none gives it back. */
  occupy({ rows }: Compath, units: number): void {
    for (const row of rows) {
      this.room[row]! -= units;
      this.#recharge(row);
    }
  }

  /** Puts as many of some units on a compath as fit, and says how many. */
  place(commodity: number, compath: Compath, most: number): number {
    const units = compath.rows.reduce((least, row) => Math.min(least, this.room[row]!), most);
    this.occupy(compath, units);
    if (units > 0) this.consignments.push({ commodity, compath, units });
    return units;
  }

  /** Sends units along one cheapest open compath after another. False if some are left with none. */
  send(commodity: number, quantity: number): boolean {
    for (let left = quantity; left > 0; ) {
      const compath = this.#finder.cheapest(commodity, this.charges);
      if (!compath) return false;
      left -= this.place(commodity, compath, left);
    }
    return true;
  }

  /** Drops the prices, and moves each consignment to a compath that is truly cheaper if there is room on one. */
  polish(): void {
    this.charge(undefined);
    for (const consignment of this.consignments.splice(0)) {
      const { commodity, compath: old, units: all } = consignment;
      this.occupy(old, -1);
      const compath = this.#finder.cheapest(commodity, this.charges)!;
      this.occupy(old, 1 - all);
      const units = compath.cost < old.cost - 1e-9 * Math.abs(old.cost) ? this.#movable(old, compath, all) : 0;
      this.occupy(old, all - units);
      this.occupy(compath, units);
      if (units < all) this.consignments.push({ commodity, compath: old, units: all - units });
      if (units > 0) this.consignments.push({ commodity, compath, units });
    }
  }

  /** How many of the units that have just left one compath fit on another, while the rest go back. */
  #movable(old: Compath, compath: Compath, all: number): number {
    const shared = new Set(old.rows);
    return compath.rows.reduce((least, row) => (shared.has(row) ? least : Math.min(least, this.room[row]!)), all);
  }

  #recharge(row: number): void {
    this.charges[row] = this.room[row]! > 0 ? (this.#prices?.[row] ?? 0) : Infinity;
  }
}

/** The longest span of time first, and of those the earliest. */
export function bySpan({ commodities, families, times, level }: Routing): number[] {
  const timeOf = (node: number): number => times[level[node]!]!;
  const spans = commodities.map(({ source, family }) => timeOf(families[family]!.sink) - timeOf(source));
  return [...commodities.keys()].sort(
    (a, b) => spans[b]! - spans[a]! || timeOf(commodities[a]!.source) - timeOf(commodities[b]!.source),
  );
}

/** Loads the commodities in turn. Undefined if that leaves one stranded, which proves nothing, or if the run is interrupted. */
export async function loadGreedily(
  routing: Routing,
  loading: Loading,
  order: readonly number[],
  run: Run,
): Promise<Loading | undefined> {
  for (const commodity of order) {
    await run.breathe();
    if (run.interruption || !loading.send(commodity, routing.commodities[commodity]!.quantity)) return undefined;
  }
  return loading;
}
