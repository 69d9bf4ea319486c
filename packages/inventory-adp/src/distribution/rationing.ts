import { type Curve, valueAt } from "./curve.js";

/** Units of one retailer's position that each lower the cost by the same amount. */
interface Stretch {
  readonly retailer: number;
  readonly slope: number;
  readonly units: number;
}

/**
 * The least cost of one period's retailer curves when their positions may add up to a given supply at most, and stock may move
 * freely among them: the paper's (10)-(11). From the floors up, each unit goes where it saves most.
 */
export class Rationing {
  readonly #floors: readonly number[];
  readonly #stretches: Stretch[] = [];
  readonly #floorCost: number = 0;
  readonly #floorSupply: number = 0;

  constructor(curves: readonly Curve[], floors: readonly number[]) {
    this.#floors = floors;
    for (const [retailer, curve] of curves.entries()) {
      const floor = floors[retailer]!;
      this.#floorCost += valueAt(curve, floor);
      this.#floorSupply += floor;
      for (let at = 1; at < curve.length && curve[at]! < curve[at - 1]!; at++)
        this.#stretches.push({ retailer, slope: curve[at]! - curve[at - 1]!, units: at === 1 ? -floor : 1 });
    }
    this.#stretches.sort((one, other) => one.slope - other.slope);
  }

  /** By supply. Below 0 the straight line never lies above the true cost, so a bound stays a bound. */
  costs(cap: number): Curve {
    const curve = new Float64Array(cap + 2);
    let [supply, cost] = [this.#floorSupply, this.#floorCost];
    for (const { slope, units } of this.#stretches) {
      const end = Math.min(cap, supply + units);
      for (let at = Math.max(-1, supply); at <= end; at++) curve[at + 1] = cost + slope * (at - supply);
      supply += units;
      cost += slope * units;
    }
    return curve.fill(cost, Math.max(0, supply + 1));
  }

  /** By retailer, for a supply with these chances. */
  meanPositions(weights: Float64Array): number[] {
    // beyond[at] is the mean of the supply above the position at − 1.
    const beyond = new Float64Array(weights.length);
    for (let at = weights.length - 2, reach = 0; at >= 0; at--) {
      reach += weights[at + 1]!;
      beyond[at] = beyond[at + 1]! + reach;
    }
    const above = (supply: number): number => (supply < -1 ? beyond[0]! - 1 - supply : (beyond[supply + 1] ?? 0));
    const positions = [...this.#floors];
    let supply = this.#floorSupply;
    for (const { retailer, units } of this.#stretches) {
      positions[retailer]! += above(supply) - above(supply + units);
      supply += units;
    }
    return positions;
  }
}
