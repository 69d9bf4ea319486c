import { InputError, type Run } from "@freightopt/foundation";
import { expectedArrival, type KnownLoad, type Network, NONE, profitOf, slotOf } from "../model/network.js";
import type { FleetState, Move } from "../model/policy.js";

/** Arcs that still fit in memory, in JavaScript and then in HiGHS. */
const MOST_ARCS = 8e6;
const ARCS_PER_LOOK = 100_000;
/** Of the time that is left. Handing a network to a solver takes several times as long as building it, and cannot be stopped. */
const BUILDING_SHARE = 0.15;

/** Some periods with everything in them taken as certain. */
export interface Horizon {
  readonly first: number;
  readonly last: number;
  /** Vehicles that come free. Those after `last` are left out. */
  readonly supplies: readonly { readonly slot: number; readonly period: number; readonly count: number }[];
  /** Counts may be fractional. */
  readonly loads: readonly KnownLoad[];
  /** Default: the lane's mean travel time after leaving. */
  readonly arrivalOf?: (lane: number, departed: number) => number;
}

/**
 * Every move that a horizon allows, as arcs between nodes `(period - first) * slots + slot`. An arc that ends after the
 * horizon leads to `end`. Nodes that no vehicle can reach have no arcs. The arcs are in the order of their tails.
 */
export interface TimeSpace {
  readonly horizon: Horizon;
  readonly moneyUnit: number;
  readonly slots: number;
  readonly end: number;
  readonly supply: Float64Array;
  readonly tail: readonly number[];
  readonly head: readonly number[];
  readonly profit: readonly number[];
  /** `NONE` for waiting. */
  readonly lane: readonly number[];
  /** A position in the horizon's loads, or `NONE`. */
  readonly load: readonly number[];
}

/** The horizon from a state until `last`: its own loads, in their order, and then `moreLoads`. */
export function horizonFrom(
  network: Network,
  state: FleetState,
  last: number,
  moreLoads: readonly KnownLoad[] = [],
): Horizon {
  const { period, idle, inbound, loads } = state;
  const free = [...idle].flatMap((count, slot) => (count > 0 ? [{ slot, period, count }] : []));
  const coming = inbound.map((vehicles) => ({
    slot: slotOf(network, vehicles.type, vehicles.location),
    period: expectedArrival(network, vehicles, period),
    count: vehicles.count,
  }));
  return {
    first: period,
    last: Math.min(last, network.periods),
    supplies: [...free, ...coming],
    loads: loads.concat(moreLoads),
  };
}

/** With a run, it is undefined if the network is too large to be solved in the time that is left. */
export function buildTimeSpace(network: Network, horizon: Horizon): TimeSpace;
export function buildTimeSpace(network: Network, horizon: Horizon, run: Run): TimeSpace | undefined;
export function buildTimeSpace(network: Network, horizon: Horizon, run?: Run): TimeSpace | undefined {
  const leastSeconds = (1 - BUILDING_SHARE) * (run?.remainingSeconds ?? 0);
  const isLate = (): boolean => run !== undefined && (run.remainingSeconds < leastSeconds || leastSeconds === 0);
  const { lanes, locations, emptyCost, waitingCost } = network;
  const { first, last, loads, arrivalOf = (lane, departed) => departed + lanes.periods[lane]! } = horizon;
  const slots = waitingCost.length;
  const end = (last - first + 1) * slots;
  const tooLarge = (): InputError =>
    new InputError(
      "periods",
      `${last - first + 1} periods of this network come to over ${MOST_ARCS} possible moves; use fewer periods, lanes or vehicle types`,
    );
  if (end > 4 * MOST_ARCS) throw tooLarge();
  const supply = new Float64Array(end + 1);
  for (const { slot, period, count } of horizon.supplies)
    if (period <= last) supply[(period - first) * slots + slot]! += count;
  const isReached = Uint8Array.from(supply, (count) => Number(count > 0));
  const offered = new Map<number, number[]>();
  let pickups = 0;
  for (const [at, { earliest, latest, lane, count }] of loads.entries()) {
    for (let period = Math.max(first, earliest); count > 0 && period <= Math.min(last, latest); period++) {
      const key = period * locations.length + lanes.origin[lane]!;
      if (!offered.get(key)?.push(at)) offered.set(key, [at]);
      if (++pickups % ARCS_PER_LOOK === 0 && isLate()) return undefined;
    }
  }

  const arcs = {
    tail: [] as number[],
    head: [] as number[],
    profit: [] as number[],
    lane: [] as number[],
    load: [] as number[],
  };
  for (let node = 0, nextLook = ARCS_PER_LOOK; node < end; node++) {
    if (!isReached[node]) continue;
    const [period, slot] = [first + Math.floor(node / slots), node % slots];
    const [type, location] = [Math.floor(slot / locations.length), slot % locations.length];
    const add = (profit: number, lane: number, load: number): void => {
      if (profit === -Infinity) return;
      const arrival = lane === NONE ? period + 1 : arrivalOf(lane, period);
      // An empty move that ends after the horizon can only serve to get out of waiting.
      if (arrival > last && lane !== NONE && load === NONE && -profit >= waitingCost[slot]! * (last - period + 1))
        return;
      const head =
        arrival > last
          ? end
          : (arrival - first) * slots + (lane === NONE ? slot : slotOf(network, type, lanes.destination[lane]!));
      isReached[head] = 1;
      arcs.tail.push(node);
      arcs.head.push(head);
      arcs.profit.push(profit);
      arcs.lane.push(lane);
      arcs.load.push(load);
    };
    add(-waitingCost[slot]!, NONE, NONE);
    for (let lane = lanes.first[location]!; lane < lanes.first[location + 1]!; lane++)
      add(-emptyCost[type * lanes.count + lane]!, lane, NONE);
    for (const load of offered.get(period * locations.length + location) ?? [])
      add(profitOf(network, type, loads[load]!), loads[load]!.lane, load);
    if (arcs.tail.length > MOST_ARCS) throw tooLarge();
    if (arcs.tail.length < nextLook) continue;
    if (isLate()) return undefined;
    nextLook += ARCS_PER_LOOK;
  }
  return { ...arcs, horizon, moneyUnit: network.moneyUnit, slots, end, supply };
}

export const periodOfArc = ({ horizon, tail, slots }: TimeSpace, arc: number): number =>
  horizon.first + Math.floor(tail[arc]! / slots);

const typeOfArc = ({ locations }: Network, { tail, slots }: TimeSpace, arc: number): number =>
  Math.floor((tail[arc]! % slots) / locations.length);

/** The first period's moves under a flow that is whole there. Their loads are positions in the horizon's. */
export function firstMoves(network: Network, space: TimeSpace, flow: ArrayLike<number>): Move[] {
  const moves: Move[] = [];
  for (let arc = 0; arc < space.tail.length && space.tail[arc]! < space.slots; arc++) {
    const count = Math.round(flow[arc]!);
    if (count > 0 && space.lane[arc] !== NONE)
      moves.push({ type: typeOfArc(network, space, arc), lane: space.lane[arc]!, load: space.load[arc]!, count });
  }
  return moves;
}
