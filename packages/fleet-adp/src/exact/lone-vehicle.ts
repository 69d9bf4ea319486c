import { type Network, NONE, profitOf, slotOf } from "../model/network.js";
import type { Step } from "./search.js";

/** The best route of a vehicle that has some loads to itself, by backward induction in O(periods × lanes + pickups). */
export class LoneVehicle {
  /** The moves that it has weighed so far. */
  work = 0;
  readonly #network: Network;
  readonly #type: number;
  readonly #offered: Offered;
  readonly #left: Float64Array;
  /** Layout: `(period - 1) * locations.length + location`, as for `Offered`. */
  readonly #worth: Float64Array;
  #lane = NONE;
  #load = NONE;
  #earnings = 0;

  /** `left` holds the truckloads by load, and `drive` uses them up. */
  constructor(network: Network, type: number, offered: Offered = [], left = new Float64Array(0)) {
    this.#network = network;
    this.#type = type;
    this.#offered = offered;
    this.#left = left;
    this.#worth = new Float64Array(network.periods * network.locations.length);
    this.refresh();
  }

  /** Takes note of the loads that are gone. */
  refresh(): void {
    const size = this.#network.locations.length;
    for (let node = this.#worth.length - 1; node >= 0; node--)
      this.#worth[node] = this.#choose(node % size, Math.floor(node / size) + 1);
  }

  /** Minus infinity if there is no legal route. A route may count a load twice within its window, so this is a bound. */
  worthAt(location: number, period: number): number {
    const { periods, locations } = this.#network;
    return period > periods ? 0 : this.#worth[(period - 1) * locations.length + location]!;
  }

  /** Follows the best moves that are still open. Undefined if they lead to a dead end. */
  drive(from: number, start: number): { steps: Step[]; profit: number } | undefined {
    const { periods, lanes } = this.#network;
    const steps: Step[] = [];
    let profit = 0;
    for (let location = from, period = start; period <= periods; ) {
      if (this.#choose(location, period) === -Infinity) return undefined;
      const [lane, load] = [this.#lane, this.#load];
      profit += this.#earnings;
      if (load !== NONE) this.#left[load]!--;
      if (lane !== NONE) {
        steps.push({ period, lane, load });
        location = lanes.destination[lane]!;
      }
      period += lane === NONE ? 1 : lanes.periods[lane]!;
    }
    return { steps, profit };
  }

  /** What the best move leads to; the move itself is left in the fields. */
  #choose(location: number, period: number): number {
    const network = this.#network;
    const { lanes, emptyCost, waitingCost, loads, locations } = network;
    this.#lane = this.#load = NONE;
    this.#earnings = -waitingCost[slotOf(network, this.#type, location)]!;
    let best = this.#earnings + this.worthAt(location, period + 1);
    for (let lane = lanes.first[location]!; lane < lanes.first[location + 1]!; lane++)
      best = this.#weigh(best, period, lane, NONE, -emptyCost[this.#type * lanes.count + lane]!);
    for (const load of this.#offered[(period - 1) * locations.length + location] ?? [])
      if (this.#left[load]! > 0)
        best = this.#weigh(best, period, loads[load]!.lane, load, profitOf(network, this.#type, loads[load]!));
    return best;
  }

  #weigh(best: number, period: number, lane: number, load: number, earnings: number): number {
    this.work++;
    const { destination, periods } = this.#network.lanes;
    const worth = earnings + this.worthAt(destination[lane]!, period + periods[lane]!);
    if (worth <= best) return best;
    this.#lane = lane;
    this.#load = load;
    this.#earnings = earnings;
    return worth;
  }
}

/** By period and location, the loads that can be picked up. */
export type Offered = readonly (readonly number[] | undefined)[];

export function offeredLoads({ loads, lanes, locations, periods }: Network): Offered {
  const offered = new Array<number[] | undefined>(periods * locations.length);
  for (const [load, { earliest, latest, lane }] of loads.entries())
    for (let period = earliest; period <= latest; period++) {
      const node = (period - 1) * locations.length + lanes.origin[lane]!;
      offered[node] ??= [];
      offered[node].push(load);
    }
  return offered;
}
