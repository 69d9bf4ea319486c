import { InputError, type Run } from "@freightopt/foundation";
import { type Network, NONE, profitOf, slotOf } from "../model/network.js";
import type { Horizon } from "../time-space/time-space.js";
import { Assignment, type LocalSolver } from "./local/assignment.js";
import type { Departure } from "./trips.js";

/** There is a cap for each, of 4 bytes, and every pass reads them all. */
const MOST_EMPTY_MOVES = 1e8;
const STOPS_PER_LOOK = 4096;

/** One place in one period, as the last pass found it. Its groups are the vehicle types. */
export class Stop extends Assignment {
  /** By option. */
  readonly earnings: number[] = [];
  readonly head: number[] = [];
  readonly lane: number[] = [];
  readonly load: number[] = [];
}

/**
 * Queues of vehicles and loads that are matched one place and period at a time. A "node" is a type at a stop:
 * `((period - first) * locations + location) * types + type`, and `end` stands for all that come after the horizon.
 */
export class QueueNetwork {
  readonly network: Network;
  readonly horizon: Horizon;
  readonly solver: LocalSolver;
  /** Those that have vehicles. A type below is a position in this list. */
  readonly types: readonly number[];
  readonly end: number;
  readonly stops: readonly Stop[];
  /** By node, what the local problems take a vehicle to be worth. */
  readonly potential: Float64Array;
  /** Layout: `((period - first) * lanes + lane) * types + type`. */
  readonly caps: Float32Array;
  /** By node, the vehicles in the last pass. */
  readonly vehicles: Int32Array;
  /** By load and type. */
  readonly profits: Float64Array;
  /** By load, the truckloads that the last pass left. */
  readonly loadsLeft: Int32Array;
  /** By stop, the loads whose window is open. */
  readonly #offered: number[][];

  constructor(network: Network, horizon: Horizon, solver: LocalSolver) {
    const { lanes, locations } = network;
    const { first, last, supplies, loads } = horizon;
    this.network = network;
    this.horizon = horizon;
    this.solver = solver;
    this.types = [...new Set(supplies.map(({ slot }) => Math.floor(slot / locations.length)))];
    const [periods, width] = [last - first + 1, this.types.length];
    if (periods * lanes.count * width > MOST_EMPTY_MOVES)
      throw new InputError(
        "periods",
        `${periods} periods of this network come to over ${MOST_EMPTY_MOVES} empty moves; use fewer periods, lanes or vehicle types`,
      );
    this.stops = Array.from({ length: periods * locations.length }, () => new Stop());
    this.end = this.stops.length * width;
    this.potential = new Float64Array(this.end + 1);
    this.vehicles = new Int32Array(this.end + 1);
    this.caps = new Float32Array(periods * lanes.count * width);
    this.profits = Float64Array.from(loads.flatMap((load) => this.types.map((type) => profitOf(network, type, load))));
    this.loadsLeft = new Int32Array(loads.length);
    this.#offered = this.stops.map(() => []);
    for (const [load, { earliest, latest, lane }] of loads.entries())
      for (let period = Math.max(first, earliest); period <= Math.min(last, latest); period++)
        this.#offered[(period - first) * locations.length + lanes.origin[lane]!]!.push(load);
  }

  /** The node of the first type. After the horizon it is `end` or more, so the caller takes the smaller. */
  nodeAt(location: number, period: number): number {
    return ((period - this.horizon.first) * this.network.locations.length + location) * this.types.length;
  }

  headOf(lane: number, period: number, type: number): number {
    const { destination, periods } = this.network.lanes;
    return Math.min(this.end, this.nodeAt(destination[lane]!, period + periods[lane]!) + type);
  }

  capAt(lane: number, period: number): number {
    return ((period - this.horizon.first) * this.network.lanes.count + lane) * this.types.length;
  }

  periodOf(stop: number): number {
    return this.horizon.first + Math.floor(stop / this.network.locations.length);
  }

  /** Solves every stop in the order of time, and gives the plan's profit. A long pass that is interrupted gives minus infinity. */
  forward(run?: Run): number {
    const { vehicles, loadsLeft, types, horizon } = this;
    const size = this.network.locations.length;
    vehicles.fill(0);
    for (const { slot, period, count } of horizon.supplies)
      if (period <= horizon.last)
        vehicles[this.nodeAt(slot % size, period) + types.indexOf(Math.floor(slot / size))]! += count;
    for (const [load, { count }] of horizon.loads.entries()) loadsLeft[load] = count;
    let profit = 0;
    for (const [at, stop] of this.stops.entries()) {
      if ((at + 1) % STOPS_PER_LOOK === 0 && run?.interruption) return -Infinity;
      this.#pose(at, stop);
      this.solver.solve(stop);
      for (let option = 0; option < stop.optionCount; option++) {
        const count = stop.flow[option]!;
        if (count === 0) continue;
        profit += count * stop.earnings[option]!;
        vehicles[stop.head[option]!]! += count;
        if (stop.load[option] !== NONE) loadsLeft[stop.load[option]!]! -= count;
      }
    }
    return profit;
  }

  /** Those of the last pass. */
  departures(): Departure[] {
    const departures: Departure[] = [];
    for (const [at, { contenders, flow, group, lane, load, earnings }] of this.stops.entries()) {
      for (const option of contenders) {
        if (flow[option] === 0) continue;
        departures.push({
          period: this.periodOf(at),
          arrival: this.periodOf(at) + this.network.lanes.periods[lane[option]!]!,
          earnings: earnings[option]!,
          type: this.types[group[option]!]!,
          lane: lane[option]!,
          load: load[option]!,
          count: flow[option]!,
        });
      }
    }
    return departures;
  }

  #pose(at: number, stop: Stop): void {
    const { network, types, potential, caps, profits, loadsLeft } = this;
    const { lanes, emptyCost, waitingCost, locations } = network;
    const period = this.periodOf(at);
    const location = at % locations.length;
    const width = types.length;
    const describe = (option: number, earnings: number, head: number, lane: number, load: number): void => {
      stop.earnings[option] = earnings;
      stop.head[option] = head;
      stop.lane[option] = lane;
      stop.load[option] = load;
    };
    const add = (type: number, task: number, earnings: number, lane: number, load: number): void => {
      const head = this.headOf(lane, period, type);
      describe(stop.addOption(type, task, earnings + potential[head]!), earnings, head, lane, load);
    };
    stop.clear();
    for (let type = 0; type < width; type++) {
      const head = Math.min(this.end, this.nodeAt(location, period + 1) + type);
      const earnings = -waitingCost[slotOf(network, types[type]!, location)]!;
      stop.addGroup(this.vehicles[at * width + type]!, earnings + potential[head]!);
      describe(stop.waitOption[type]!, earnings, head, NONE, NONE);
    }
    for (const load of this.#offered[at]!) {
      if (loadsLeft[load] === 0) continue;
      const task = stop.addTask(loadsLeft[load]!);
      const { lane } = this.horizon.loads[load]!;
      for (let type = 0; type < width; type++)
        if (profits[load * width + type] !== -Infinity) add(type, task, profits[load * width + type]!, lane, load);
    }
    let cap = this.capAt(lanes.first[location]!, period);
    for (let lane = lanes.first[location]!; lane < lanes.first[location + 1]!; lane++) {
      for (let type = 0; type < width; type++, cap++)
        if (caps[cap]! >= 0.5)
          add(type, stop.addTask(Math.round(caps[cap]!)), -emptyCost[types[type]! * lanes.count + lane]!, lane, NONE);
    }
  }
}
