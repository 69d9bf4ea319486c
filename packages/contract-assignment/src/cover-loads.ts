import { InputCheck, InputError, type Warned } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { type Cluster, splitIntoClusters } from "./clusters.js";
import type { ContractProblem } from "./problem.js";
import { bestRouteIn } from "./relaxation/best-route.js";
import { RoutePricer } from "./relaxation/route-pricer.js";
import { PROBLEM } from "./shapes.js";
import { createCover } from "./tours/tour-cover.js";
import { TourSearch } from "./tours/tour-search.js";

export interface Cover {
  readonly cost: number;
  /** By load: what one more unit of its demand costs. */
  readonly loadPrices: number[];
  /** By contract: what its best route is worth above its rate at those prices. */
  readonly truckPrices: number[];
}

export interface PricedRoute {
  /** The sum of the loads' prices, before the contract's rate. */
  readonly value: number;
  /** In driving order. */
  readonly loadIds: string[];
}

function checkPerLoad(name: string, values: ArrayLike<number>, loadCount: number, max?: number): void {
  if (values?.length !== loadCount)
    throw new InputError(name, `got ${values?.length} values, expected ${loadCount}: one for each load`);
  const check = new InputCheck();
  for (let load = 0; load < loadCount; load++) check.within(name, load).number("", values[load], { min: 0, max });
  check.finish();
}

const inCluster = ({ members }: Cluster, values: ArrayLike<number>): Float64Array =>
  Float64Array.from(members, (load) => values[load]!);

/** The cheapest cover when trucks may be split and `demand[load]`, from 0 to 1, of each load is left; with its duals. */
export async function fractionalCover(unread: ContractProblem, demand: ArrayLike<number>): Promise<Cover & Warned> {
  const reader = new InputReader();
  const problem = reader.read("", unread, PROBLEM);
  const clusters = splitIntoClusters(problem);
  checkPerLoad("demand", demand, problem.loads.length, 1);
  let cost = 0;
  const loadPrices = problem.loads.map(() => 0);
  const truckPrices = problem.contracts.map(() => 0);
  for (const cluster of clusters) {
    const model = await createCover(cluster);
    try {
      const cover = model.cover(inCluster(cluster, demand))!;
      cost += cover.cost;
      for (const [at, price] of cover.loadPrice.entries()) loadPrices[cluster.members[at]!] = price;
      const prices = new RoutePricer(cluster).truckPrices(cover.loadPrice);
      for (const [fleet, { contract }] of cluster.fleets.entries()) truckPrices[contract] = prices[fleet]!;
    } finally {
      model.dispose();
    }
  }
  return { cost, loadPrices, truckPrices, warnings: reader.warnings };
}

/** For each contract, the route whose loads are worth most at these prices. It is empty if no load fits. */
export function bestRoutes(unread: ContractProblem, loadPrices: ArrayLike<number>): PricedRoute[] {
  const problem = new InputReader().read("", unread, PROBLEM);
  const clusters = splitIntoClusters(problem);
  checkPerLoad("loadPrices", loadPrices, problem.loads.length);
  const routes = problem.contracts.map((): PricedRoute => ({ value: 0, loadIds: [] }));
  for (const cluster of clusters) {
    const prices = inCluster(cluster, loadPrices);
    const best = cluster.pools.map((network) =>
      network.tours ? new TourSearch(network).best(prices, cluster.copies) : bestRouteIn(network, prices),
    );
    for (const { contract, pool } of cluster.fleets) {
      const { value, loads } = best[pool]!;
      routes[contract] = { value, loadIds: loads.map((load) => problem.loads[cluster.members[load]!]!.id) };
    }
  }
  return routes;
}
