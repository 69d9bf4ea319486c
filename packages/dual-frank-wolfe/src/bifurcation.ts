import { assignPatiently, createAssigner, type TruckRoute } from "@freightopt/contract-assignment/internal";
import { binomialMean, type Run } from "@freightopt/foundation";
import { costOfOffers } from "./levels/level-response.js";
import { type DeskCluster, type Market, sumOverCopies } from "./market.js";
import type { Posting } from "./posting.js";
import type { MarketLevel } from "./problem.js";

/** The contracts' side of a split, with its means over cancellations and rejections. */
interface Reservation {
  /** Each fleet's routes are in the order in which its trucks that accept get them. */
  readonly routes: readonly TruckRoute[];
  /** The rates paid, and the alternate costs of the loads whose routes find no truck. */
  readonly reservedCost: number;
  /** By fleet. */
  readonly trucksUsed: readonly number[];
  readonly loadsCarried: number;
}

export interface Bifurcation extends Reservation {
  readonly posting: Posting;
  /** Exact, with no load changing channel afterwards. */
  readonly expectedCost: number;
  /** Whether the split was proved best. */
  readonly isProved: boolean;
}

/** By load, the expected cost of posting it as if there were no contracts. */
function costOfPosting(market: Market, levels: readonly MarketLevel[]): Float64Array {
  const { alternateCost, lanes } = market.cluster;
  if (levels.length === 1 && !lanes) return market.costWithoutContracts();
  return costOfOffers(market, (load) => market.offers(load, alternateCost[load]!), levels);
}

/** Keeps the routes, best first, that are still cheaper than posting once their trucks may reject. */
function reserve(market: Market, planned: readonly TruckRoute[], postingCost: Float64Array): Reservation {
  const { fleets, alternateCost } = market.cluster;
  const sum = ({ loads }: TruckRoute, figure: (load: number) => number): number =>
    loads.reduce((total, load) => total + figure(load), 0);
  const ranked = planned.map((route) => ({ route, worth: sum(route, (load) => postingCost[load]!) }));
  const trucksUsed = fleets.map(() => 0);
  const kept = fleets.map(() => 0);
  // By fleet and number of trucks that accept: 1 if they are enough for one more route.
  const isEnough = fleets.map(({ count, rejectionProbability }) =>
    new Uint8Array(rejectionProbability > 0 ? count + 1 : 0).fill(1, 1),
  );
  const routes: TruckRoute[] = [];
  let [reservedCost, loadsCarried] = [0, 0];
  for (const { route, worth } of ranked.sort((a, b) => b.worth - a.worth)) {
    const { count, rate, rejectionProbability } = fleets[route.fleet]!;
    const hasTruck =
      rejectionProbability > 0 ? binomialMean(count, 1 - rejectionProbability, isEnough[route.fleet]!) : 1;
    const runs = hasTruck * (1 - route.loads.reduce((allOff, load) => allOff * (1 - market.goesAhead(load)), 1));
    const cost = runs * rate + (1 - hasTruck) * sum(route, (load) => market.goesAhead(load) * alternateCost[load]!);
    if (cost > worth) continue;
    routes.push(route);
    isEnough[route.fleet]![++kept[route.fleet]!] = 0;
    reservedCost += cost;
    trucksUsed[route.fleet]! += runs;
    loadsCarried += hasTruck * sum(route, (load) => market.goesAhead(load));
  }
  return { routes, reservedCost, trucksUsed, loadsCarried };
}

/**
 * The usual practice (Kaminsky, Kumar and Lederman, §3): give the contracts the loads that would cost most without
 * them, and post the rest as if there were no contracts.
 */
export async function bifurcate(market: Market, levels: readonly MarketLevel[], run: Run): Promise<Bifurcation> {
  const { cluster } = market;
  const assigner = await createAssigner(cluster, "baseline");
  try {
    const postingCost = costOfPosting(market, levels);
    const { cost, bound } = await assignPatiently(assigner, cluster.copies, { fallbackCost: postingCost, run });
    const reservation = reserve(market, assigner.routes(), postingCost);
    const posted = cluster.copies.slice();
    for (const { loads } of reservation.routes) for (const load of loads) posted[load]!--;
    const otherCopies = cluster.copies.map((copies, load) => copies - posted[load]!);
    return {
      ...reservation,
      posting: {
        terminalCost: cluster.alternateCost,
        split: { otherCost: new Float64Array(posted.length), otherCopies },
      },
      expectedCost: reservation.reservedCost + sumOverCopies({ ...cluster, copies: posted }, postingCost),
      isProved: cost - bound <= 1e-6 * cost,
    };
  } finally {
    assigner.dispose();
  }
}

/** What reserved routes cost on one day. `goesAhead` is asked once for each of their loads, in order. */
export function costOfReserved(
  { fleets, alternateCost }: DeskCluster,
  routes: readonly TruckRoute[],
  trucks: Int32Array | undefined,
  goesAhead: (load: number) => boolean,
): number {
  const trucksLeft = trucks?.slice();
  let cost = 0;
  for (const { fleet, loads } of routes) {
    const going = loads.filter(goesAhead);
    if (trucksLeft && trucksLeft[fleet]!-- <= 0) for (const load of going) cost += alternateCost[load]!;
    else if (going.length > 0) cost += fleets[fleet]!.rate;
  }
  return cost;
}
