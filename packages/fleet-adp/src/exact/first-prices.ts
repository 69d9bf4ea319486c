import { ascend, polyakSteps } from "@freightopt/lp-core/internal";
import { NONE } from "../model/network.js";
import type { Route } from "./master.js";
import type { Pricer } from "./pricing.js";
import type { RouteGraph } from "./route-graph.js";
import type { Search } from "./search.js";

const STEPS = 150;
/** The last steps, whose routes seed the master. */
const KEPT_STEPS = 10;

/**
 * Load prices near the optimal ones, and routes that are good at those, by Polyak's subgradient steps. A step costs a small
 * part of one solve of the master, whose own first duals are far off.
 */
export async function firstPrices(
  graph: RouteGraph,
  pricer: Pricer,
  search: Search,
): Promise<{ prices: Float64Array; routes: Route[] }> {
  const { loads } = graph.horizon;
  const routes: Route[][] = [];
  const evaluate = (prices: Float64Array, excess: Float64Array): number => {
    const bound = loads.reduce((sum, { count }, load) => sum + count * prices[load]!, pricer.price(prices, []));
    if (routes.push(graph.starts.flatMap((_, pool) => pricer.routesOf(pool))) > KEPT_STEPS) routes.shift();
    for (const [load, { count }] of loads.entries()) excess[load] = -count;
    for (const { pool, arcs } of routes.at(-1)!)
      for (const arc of arcs)
        if (graph.load[arc] !== NONE) excess[graph.load[arc]!]! += graph.supply[graph.starts[pool]!]!;
    return -bound;
  };
  const { best } = await ascend(
    { start: new Float64Array(loads.length), evaluate },
    {
      rule: polyakSteps({ target: () => -search.profit }),
      steps: STEPS,
      onStep({ step, last }) {
        search.tighten(-last.value);
        search.report("pricing the loads", step);
        // Without a plan there is no profit for the steps to aim at.
        return !search.plan || search.settles(-last.value);
      },
    },
    search.run,
  );
  return { prices: best.point, routes: routes.flat() };
}
