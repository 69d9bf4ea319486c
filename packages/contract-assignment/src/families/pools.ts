import { groupBy } from "@freightopt/foundation/internal";
import type { CheckedProblem } from "../check-problem.js";
import type { Contract } from "../problem.js";
import { NO_LOAD, type RouteNetwork } from "../route-network.js";
import type { RoadMap } from "../tours/road-map.js";
import { roadMapOf, tourNetwork } from "../tours/tour-network.js";
import { laneNetwork } from "./lane.js";
import { routesNetwork, stepsNetwork } from "./listed.js";
import type { LoadIndex } from "./load-index.js";
import { regionalNetwork } from "./regional.js";
import { PairList } from "./round-trip-from-pairs.js";
import { roundTripNetworkFromTimes } from "./round-trip-from-times.js";

export interface PoolNetwork {
  readonly network: RouteNetwork;
  /** Positions of the contracts that run these routes. */
  readonly contracts: readonly number[];
}

/** One route network for each set of contracts with the same rules. Those that match no load are left out. */
export function poolNetworks(problem: CheckedProblem, index: LoadIndex, isBooked: Uint8Array): PoolNetwork[] {
  const openLoad = (id: string): number => {
    const position = problem.positionOf.get(id)!;
    return isBooked[position] ? NO_LOAD : position;
  };
  const pairList = problem.pairs && new PairList(problem.pairs, problem.loads.length);
  let roads: RoadMap | undefined;
  const networkOf = (contract: Contract): RouteNetwork => {
    switch (contract.kind) {
      case "lane":
        return laneNetwork(index, index.rules(contract));
      case "regional":
        return regionalNetwork(index, index.rules(contract));
      case "round_trip":
        return (
          pairList?.network(index, index.rules(contract)) ?? roundTripNetworkFromTimes(index, index.rules(contract))
        );
      case "tour":
        roads ??= roadMapOf(problem, index, isBooked);
        return tourNetwork(contract, index, roads);
      case "routes":
        return routesNetwork(contract, openLoad);
      case "network":
        return stepsNetwork(contract, openLoad);
    }
  };
  const sameRules = groupBy(problem.contracts.keys(), (at) => {
    const contract = problem.contracts[at]!;
    if (contract.kind === "routes" || contract.kind === "network") return at;
    const rules = `${contract.kind} ${Object.values(index.rules(contract))}`;
    if (contract.kind !== "tour") return rules;
    return rules + JSON.stringify([contract.maxLoads, contract.handlingHours, contract.hoursRules, contract.driver]);
  });
  return [...sameRules.values()]
    .map((contracts) => ({ contracts, network: networkOf(problem.contracts[contracts[0]!]!) }))
    .filter(({ network }) => network.load.some((load) => load !== NO_LOAD));
}
