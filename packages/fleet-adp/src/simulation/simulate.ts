import type { Run } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { type Inbound, type KnownLoad, type Network, NONE, slotOf } from "../model/network.js";
import type { Policy } from "../model/policy.js";
import { arrivalsOf, type Sample } from "./samples.js";
import { scoreMoves } from "./score-moves.js";

/** What a policy did with one sample. */
export interface Played {
  readonly profit: number;
  /** From period 1, at position 0. */
  readonly profitByPeriod: readonly number[];
  readonly loadsHauled: number;
  readonly loadedMiles: number;
  readonly emptyMiles: number;
}

/** Vehicles under way. A policy is shown `seen`, and never their `arrivals`. */
interface Trip {
  seen: Inbound;
  /** On a random lane, one for each vehicle. */
  arrivals: number[] | undefined;
}

/** The vehicles on the road. */
class Road {
  #trips: Trip[] = [];
  readonly #network: Network;
  readonly #sample: Sample;
  readonly #arrivalsOf = new Map<number, () => number>();

  constructor(network: Network, sample: Sample) {
    this.#network = network;
    this.#sample = sample;
    // A vehicle that is under way as the horizon starts has not arrived by period 1.
    for (const vehicles of network.fleet) if (vehicles.count > 0) this.add(vehicles, 2);
  }

  get inbound(): Inbound[] {
    return this.#trips.map(({ seen }) => seen);
  }

  add(seen: Inbound, notBefore?: number): void {
    const { lane, departed, due, count } = seen;
    const key = departed * this.#network.lanes.count + lane;
    if (due === undefined && !this.#arrivalsOf.has(key))
      this.#arrivalsOf.set(key, arrivalsOf(this.#network, this.#sample, lane, departed, notBefore));
    this.#trips.push({
      seen,
      arrivals: due === undefined ? Array.from({ length: count }, this.#arrivalsOf.get(key)!) : undefined,
    });
  }

  /** Moves the vehicles that arrive in a period into `idle`. */
  arrive(period: number, idle: Int32Array): void {
    this.#trips = this.#trips.filter((trip) => {
      const { type, location, count, due } = trip.seen;
      trip.arrivals &&= trip.arrivals.filter((arrival) => arrival > period);
      const left = trip.arrivals?.length ?? (due! > period ? count : 0);
      idle[slotOf(this.#network, type, location)]! += count - left;
      if (left > 0 && left < count) trip.seen = { ...trip.seen, count: left };
      return left > 0;
    });
  }
}

/** Plays a policy through one sample, up to `lastPeriod`. Undefined if the run is interrupted first. */
export async function simulate(
  network: Network,
  policy: Policy,
  sample: Sample,
  run: Run,
  lastPeriod = network.periods,
): Promise<Played | undefined> {
  const { lanes } = network;
  const revealed = Array.from({ length: network.periods + 1 }, (): KnownLoad[] => []);
  for (const load of sample.loads) if (load.count > 0) revealed[load.knownFrom]?.push(load);
  const road = new Road(network, sample);
  const profitByPeriod: number[] = [];
  let idle: Int32Array = new Int32Array(network.waitingCost.length);
  let open: KnownLoad[] = [];
  let [loadsHauled, loadedMiles, emptyMiles] = [0, 0, 0];
  for (let period = 1; period <= lastPeriod; period++) {
    road.arrive(period, idle);
    const state = { period, idle, inbound: road.inbound, loads: open.concat(revealed[period]!) };
    const moves = await policy.decide(state, run, sample.number);
    await run.breathe();
    if (run.interruption) return undefined;
    const score = scoreMoves(network, state, moves);
    for (const { type, lane, load, count } of moves) {
      const due = lanes.travelTimes[lane] ? undefined : period + lanes.periods[lane]!;
      road.add({
        type,
        location: lanes.destination[lane]!,
        count,
        lane,
        departed: period,
        due,
        isLoaded: load !== NONE,
      });
      if (load !== NONE) loadsHauled += count;
    }
    open = [];
    for (const [at, load] of state.loads.entries()) {
      const count = load.count - score.taken[at]!;
      if (count > 0 && load.latest > period) open.push(count === load.count ? load : { ...load, count });
    }
    idle = score.waiting;
    profitByPeriod.push(score.profit);
    loadedMiles += score.loadedMiles;
    emptyMiles += score.emptyMiles;
  }
  return {
    profit: sum(profitByPeriod),
    profitByPeriod,
    loadsHauled,
    loadedMiles,
    emptyMiles,
  };
}
