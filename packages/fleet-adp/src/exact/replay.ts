import { Run, SolverError } from "@freightopt/foundation";
import { describeMoves, type FleetMove } from "../dispatch.js";
import { gapIn } from "../model/money-unit.js";
import { type Network, NONE, profitOf, slotOf } from "../model/network.js";
import type { FleetState, Move } from "../model/policy.js";
import { simulate } from "../simulation/simulate.js";
import type { Book, Vehicle } from "./book.js";
import type { Plan, Step } from "./search.js";

export interface RouteLeg {
  readonly action: FleetMove["action"];
  readonly period: number;
  /** When the vehicle is free again. Periods of waiting in a row are one leg. */
  readonly arrivalPeriod: number;
  readonly origin: string;
  readonly destination: string;
  readonly loadId: string | null;
  /** Below 0 for a cost. */
  readonly profit: number;
}

export interface VehicleRoute {
  /** Its id; numbered if it shares one, and its type with a number if it has none. */
  readonly vehicle: string;
  readonly type: string;
  readonly profit: number;
  /** From its first period to the end of the horizon, without a gap. */
  readonly legs: readonly RouteLeg[];
}

export interface Replayed {
  readonly profit: number;
  readonly moves: FleetMove[];
  readonly routes: VehicleRoute[];
  readonly declined: { readonly loadId: string; readonly count: number }[];
}

function routeOf({ network, pools }: Book, { name, type, pool }: Vehicle, steps: readonly Step[]): VehicleRoute {
  const { lanes, locations, loads, periods } = network;
  const legs: RouteLeg[] = [];
  let { location, period } = pool === undefined ? { location: NONE, period: Infinity } : pools[pool]!;
  const add = (action: RouteLeg["action"], to: number, arrivalPeriod: number, profit: number, load = NONE): void => {
    const [origin, destination] = [locations[location]!, locations[to]!];
    legs.push({ action, period, arrivalPeriod, origin, destination, loadId: loads[load]?.id ?? null, profit });
    [location, period] = [to, arrivalPeriod];
  };
  const waitUntil = (until: number): void => {
    if (until > period)
      add("wait", location, until, 0 - (until - period) * network.waitingCost[slotOf(network, type, location)]!);
  };
  for (const { period: departure, lane, load } of steps) {
    if (departure < period || lanes.origin[lane] !== location)
      throw new SolverError(`the route of ${name} is broken in period ${departure}`);
    waitUntil(departure);
    const profit =
      load === NONE ? 0 - network.emptyCost[type * lanes.count + lane]! : profitOf(network, type, loads[load]!);
    add(load === NONE ? "empty" : "load", lanes.destination[lane]!, period + lanes.periods[lane]!, profit, load);
  }
  waitUntil(periods + 1);
  return { vehicle: name, type: network.types[type]!, profit: legs.reduce((sum, leg) => sum + leg.profit, 0), legs };
}

/** Gives each vehicle its route, and has the simulator judge and score the whole on the network as it was stated. */
export async function replay(stated: Network, book: Book, plan: Plan): Promise<Replayed> {
  const unassigned = book.pools.map((): (readonly Step[])[] => []);
  for (const { pool, count, steps } of plan.itineraries.toReversed())
    for (let at = 0; at < count; at++) unassigned[pool]!.push(steps);
  const byPeriod = Array.from({ length: stated.periods + 1 }, () => new Map<string, Move>());
  const routes = book.vehicles.map((vehicle) => {
    const steps = vehicle.pool === undefined ? [] : unassigned[vehicle.pool]!.pop()!;
    for (const { period, lane, load } of steps) {
      const key = `${vehicle.type} ${lane} ${load}`;
      byPeriod[period]!.set(key, {
        type: vehicle.type,
        lane,
        load,
        count: 1 + (byPeriod[period]!.get(key)?.count ?? 0),
      });
    }
    return routeOf(book, vehicle, steps);
  });

  const described: ReturnType<typeof describeMoves>[] = [];
  const decide = (state: FleetState): Move[] => {
    const positionOf = new Map(state.loads.map(({ id }, at) => [id, at]));
    // A load that is not on offer gets a position that the judge refuses.
    const moves = [...byPeriod[state.period]!.values()].map((move) =>
      move.load === NONE ? move : { ...move, load: positionOf.get(stated.loads[move.load]!.id) ?? state.loads.length },
    );
    described.push(describeMoves(stated, state, moves));
    return moves;
  };
  const sample = { seed: 1, purpose: "evaluation", number: 0, loads: stated.loads } as const;
  const { profit } = (await simulate(stated, { decide }, sample, new Run()))!;
  if (gapIn(stated.moneyUnit, profit, plan.profit) > 1e-6)
    throw new SolverError(`the plan was to earn ${plan.profit}, but earns ${profit} when it is replayed`);
  return {
    profit,
    routes,
    moves: described.flatMap(({ moves }) => moves),
    declined: described.flatMap(({ declined }) => declined),
  };
}
