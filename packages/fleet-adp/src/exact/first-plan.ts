import type { Run } from "@freightopt/foundation";
import { NONE, profitOf } from "../model/network.js";
import type { Book } from "./book.js";
import { LoneVehicle, type Offered, offeredLoads } from "./lone-vehicle.js";
import type { Plan, Search } from "./search.js";

/** The moves that the greedy plan may weigh. A count and not a time, so that every machine gets the same plan. */
const GREEDY_WORK = 1e7;

const truckloadsOf = ({ network }: Book): Float64Array<ArrayBuffer> =>
  Float64Array.from(network.loads, ({ count }) => count);

/**
 * One vehicle after another that has no route in `begun` takes its best one among the loads that are left. If that is much
 * work and the run is interrupted, the rest take no loads.
 */
export function greedyPlan(
  book: Book,
  offered: Offered,
  run: Run,
  begun: Plan = { profit: 0, itineraries: [] },
): Plan | undefined {
  const { network, pools, types, vehicles } = book;
  const left = truckloadsOf(book);
  const unplanned = pools.map(({ count }) => count);
  for (const { pool, count, steps } of begun.itineraries) {
    unplanned[pool]! -= count;
    for (const { load } of steps) if (load !== NONE) left[load]! -= count;
  }
  const work = network.periods * network.lanes.count + network.loads.length;
  const refreshEvery = offered.length === 0 ? Infinity : Math.ceil((vehicles.length * work) / GREEDY_WORK);
  const itineraries = [...begun.itineraries];
  let { profit } = begun;
  let weighed = 0;
  const isLate = (more: number): boolean => offered.length > 0 && weighed + more > GREEDY_WORK && !!run.interruption;
  const finishUnloaded = (): Plan | undefined => greedyPlan(book, [], run, { profit, itineraries });
  for (const type of types) {
    if (isLate(0)) return finishUnloaded();
    const vehicle = new LoneVehicle(network, type, offered, left);
    let driven = 0;
    for (const [pool, { type: own, location, period }] of pools.entries()) {
      for (let at = 0; own === type && at < unplanned[pool]!; driven++) {
        if (isLate(vehicle.work)) return finishUnloaded();
        if (driven > 0 && driven % refreshEvery === 0) vehicle.refresh();
        const route = vehicle.drive(location, period);
        if (!route) return undefined;
        // With no loads to take from each other, the vehicles of a pool all go the same way.
        const count = offered.length === 0 ? unplanned[pool]! : 1;
        profit += count * route.profit;
        itineraries.push({ pool, count, steps: route.steps });
        at += count;
      }
    }
    weighed += vehicle.work;
  }
  return { profit, itineraries };
}

/** Gives the search a bound. Returns the vehicles that have no legal route even alone. */
export function boundSearch(book: Book, search: Search, offered = offeredLoads(book.network)): string[] {
  const { network, pools, types, vehicles } = book;
  const worth = new Float64Array(pools.length).fill(Infinity);
  let weighed = 0;
  for (const type of types) {
    if (weighed > GREEDY_WORK && search.run.interruption) break;
    const vehicle = new LoneVehicle(network, type, offered, truckloadsOf(book));
    weighed += vehicle.work;
    for (const [pool, own] of pools.entries())
      if (own.type === type) worth[pool] = vehicle.worthAt(own.location, own.period);
  }
  search.tighten(
    worth.includes(-Infinity) ? -Infinity : pools.reduce((sum, { count }, pool) => sum + count * worth[pool]!, 0),
  );
  search.tighten(
    network.loads.reduce(
      (sum, load) => sum + load.count * types.reduce((most, type) => Math.max(most, profitOf(network, type, load)), 0),
      0,
    ),
  );
  return vehicles.filter(({ pool }) => pool !== undefined && worth[pool] === -Infinity).map(({ name }) => name);
}

/** The same, and gives it a plan where it can. */
export function startSearch(book: Book, search: Search): string[] {
  const offered = offeredLoads(book.network);
  const stranded = boundSearch(book, search, offered);
  if (stranded.length === 0) search.report("making a first plan", 0);
  search.offer(greedyPlan(book, offered, search.run));
  search.offer(greedyPlan(book, [], search.run));
  return stranded;
}
