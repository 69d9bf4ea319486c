import { InputReader } from "@freightopt/foundation/internal";
import { checkProblem } from "../check-problem.js";
import { laneNetwork } from "../families/lane.js";
import { LoadIndex } from "../families/load-index.js";
import type { Contract, ContractProblem, Load } from "../problem.js";
import { NO_LOAD } from "../route-network.js";
import { PROBLEM } from "../shapes.js";
import { requireList } from "./check.js";
import type { Capacity, ListedRequest, RequestOption } from "./problem.js";

/**
 * A desk's lane contracts as capacity, and its loads as requests in the same order. A contract's reward is the spot
 * cost that it avoids, less its rate. Other kinds of contract are left out: what a route uses does not add up by load.
 */
export function laneRequests<LoadType extends Load>(
  problem: ContractProblem<LoadType>,
  expectedSpotCost: (load: LoadType) => number,
): { capacity: Capacity[]; requests: ListedRequest[]; warnings: string[] } {
  const input = new InputReader();
  const { loads, contracts } = input.read("", problem, PROBLEM);
  requireList("loads", loads);
  requireList("contracts", contracts);
  // A stream may repeat a load, and may not yet hold the loads that a listed route names. Neither is a fault here.
  checkProblem({
    loads: loads.map((load, at) => ({ ...load, id: String(at) })),
    contracts: contracts.map(
      (contract): Contract =>
        contract.kind === "routes" || contract.kind === "network" ? { ...contract, kind: "lane" } : contract,
    ),
  });
  const index = new LoadIndex(loads);
  index.offer([...loads.keys()]);
  const spotCosts: number[] = [];
  const requests = loads.map(({ id }) => ({ id, options: [] as RequestOption[] }));
  const capacity: Capacity[] = [];
  for (const contract of contracts) {
    if (contract.kind !== "lane") continue;
    const { id, count, rate = 0 } = contract;
    capacity.push({ id, amount: count });
    for (const load of laneNetwork(index, index.rules(contract)).load) {
      if (load === NO_LOAD) continue;
      spotCosts[load] ??= expectedSpotCost(loads[load]!);
      requests[load]!.options.push({ id, reward: spotCosts[load] - rate, uses: { [id]: 1 } });
    }
  }
  return { capacity, requests, warnings: input.warnings };
}
