import { SolverError } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { MinCostFlow } from "@freightopt/lp-core";
import type { Terms } from "./stages.js";

/**
 * By plant and by unit kept, what it is expected to earn later, before its holding cost. It never rises with the unit.
 * If a list ends before the storage limit, its last value holds for the rest.
 */
export type KeepValues = readonly (readonly number[])[];

/** The first period of a plan. */
export interface Shipping {
  /** By lane. */
  readonly shipped: number[];
  /** By plant. */
  readonly kept: number[];
  /** Expected, and without the idle penalty. */
  readonly profit: number;
}

const SINK = 0;

export const worthless = ({ plants }: Terms): KeepValues =>
  plants.map(({ storageLimit }) => (storageLimit > 0 ? [0] : []));

/** Some periods in a row as one min-cost flow, in which stock that is kept after the last earns its `keepValues`. */
export class ShippingNetwork {
  readonly #flow: MinCostFlow;
  readonly #first: Terms;
  readonly #nodesPerPeriod: number;
  /** By plant, the arcs on which it keeps stock in the first period. */
  readonly #keepArcs: number[][];
  /** The arcs of the first period are its lanes, then its markets up to this one, then its stores. */
  readonly #salesEnd: number;
  readonly #cost: number[] = [];
  readonly #firstUnusedArc: number;

  constructor(periods: readonly Terms[], keepValues: KeepValues = worthless(periods.at(-1)!)) {
    this.#first = periods[0]!;
    const { plants, markets } = this.#first;
    this.#nodesPerPeriod = plants.length + markets.length;
    const [tail, head, capacity]: [number[], number[], number[]] = [[], [], []];
    const addArc = (from: number, to: number, cost: number, most: number): number => {
      tail.push(from);
      head.push(to);
      capacity.push(most);
      return this.#cost.push(cost) - 1;
    };
    const addUnits = (from: number, values: readonly number[], cost: number, most = values.length): number[] => {
      const arcs: number[] = [];
      for (const [unit, value] of values.entries())
        if (value === values[unit - 1]) capacity[capacity.length - 1]!++;
        else arcs.push(addArc(from, SINK, cost - value, 1));
      if (most > values.length) capacity[capacity.length - 1]! += most - values.length;
      return arcs;
    };
    const built = periods.map((terms, at) => {
      for (const { plant, market, cost } of terms.lanes)
        addArc(this.#node(at, plant), this.#node(at, plants.length + market), cost, Infinity);
      for (const [market, { slots, salvage }] of terms.markets.entries()) {
        addUnits(this.#node(at, plants.length + market), slots, 0);
        addArc(this.#node(at, plants.length + market), SINK, -salvage, Infinity);
      }
      const salesEnd = tail.length;
      const keepArcs = terms.plants.map(({ holdingCost, storageLimit }, plant) =>
        at + 1 < periods.length
          ? [addArc(this.#node(at, plant), this.#node(at + 1, plant), holdingCost, storageLimit)]
          : addUnits(this.#node(at, plant), keepValues[plant]!, holdingCost, storageLimit),
      );
      return { salesEnd, keepArcs };
    });
    this.#salesEnd = built[0]!.salesEnd;
    this.#keepArcs = built[0]!.keepArcs;
    this.#firstUnusedArc = tail.length;
    for (const plant of plants.keys()) addArc(this.#node(0, plant), SINK, 0, 0);
    this.#flow = new MinCostFlow({ nodeCount: this.#node(periods.length, 0), tail, head, capacity, cost: this.#cost });
  }

  /** For a network of one period with flat keep values: lets a plant leave stock unused for a price, and sets a new keep value. */
  setPrices(plant: number, unusedValue: number, mostUnused: number, keepValue: number): void {
    this.#flow.setCost(this.#firstUnusedArc + plant, -unusedValue);
    this.#flow.setCapacity(this.#firstUnusedArc + plant, mostUnused);
    const { holdingCost } = this.#first.plants[plant]!;
    for (const arc of this.#keepArcs[plant]!) this.#flow.setCost(arc, holdingCost - keepValue);
  }

  /** `arrivals` go by period and plant. */
  solve(arrivals: readonly (readonly number[])[]): Shipping {
    for (const [at, units] of arrivals.entries())
      for (const [plant, own] of units.entries()) this.#flow.setSupply(this.#node(at, plant), own);
    this.#flow.setSupply(SINK, -sum(arrivals.flat()));
    const result = this.#flow.solve();
    if (result.status !== "optimal") throw new SolverError(`the shipments of a period came out ${result.status}`);
    const { flow } = result;
    const kept = this.#keepArcs.map((arcs) => sum(arcs.map((arc) => flow[arc]!)));
    let profit = -sum(this.#first.plants.map(({ holdingCost }, plant) => holdingCost * kept[plant]!));
    for (let arc = 0; arc < this.#salesEnd; arc++) profit -= this.#cost[arc]! * flow[arc]!;
    return { shipped: Array.from(flow.subarray(0, this.#first.lanes.length)), kept, profit };
  }

  #node(period: number, place: number): number {
    return 1 + period * this.#nodesPerPeriod + place;
  }
}
