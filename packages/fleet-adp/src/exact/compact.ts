// The methods that hand a whole network to one solver.

import type { Run } from "@freightopt/foundation";
import { limitsOf } from "@freightopt/foundation/internal";
import { createModel, type FlowProblem, type LinearModel, MinCostFlow } from "@freightopt/lp-core";
import { NONE } from "../model/network.js";
import { graphAsLinearProblem } from "../time-space/relaxation.js";
import { grainOf, planOf, type RouteGraph, roundDown } from "./route-graph.js";
import { isWhole, type Search } from "./search.js";

/** From this many arcs, these relaxations are solved sooner by interior point. */
const MANY_ARCS = 5000;

/** By load, the most that hauling it gains over the optimal worth of a vehicle at each node: its shadow price. */
function loadValuesOf(
  { horizon, load, profit, tail, head }: RouteGraph,
  worthAt: (node: number) => number,
): Float64Array {
  const values = new Float64Array(horizon.loads.length);
  for (const [arc, own] of load.entries())
    if (own !== NONE) values[own] = Math.max(values[own]!, profit[arc]! + worthAt(head[arc]!) - worthAt(tail[arc]!));
  return values;
}

/** `problem` is the graph as a min-cost flow. */
export function solveAsFlow(graph: RouteGraph, problem: FlowProblem, search: Search): void {
  const result = new MinCostFlow(problem).solve({ shouldStop: () => search.run.interruption !== undefined });
  if (result.status === "infeasible") search.finish(-Infinity);
  if ("flow" in result) search.offer(planOf(graph, result.flow.subarray(0, graph.tail.length).entries()));
  if (result.status !== "optimal") return;
  const profit = 0 - result.objective;
  search.relaxation = { profit, loadValues: loadValuesOf(graph, (node) => result.potential[node]!) };
  search.finish(profit);
}

/** Rounds up the arc that is nearest to whole and solves again, until all are whole. Undefined if that leads nowhere. */
async function diveForWhole(model: LinearModel, relaxed: Float64Array, run: Run): Promise<Float64Array | undefined> {
  for (let flow = relaxed; ; ) {
    const split = [...flow.keys()].filter((arc) => !isWhole(flow[arc]!));
    if (split.length === 0) return flow.map(Math.round);
    const nearest = split.reduce((best, arc) => (flow[arc]! % 1 > flow[best]! % 1 ? arc : best));
    await run.breathe();
    const solveWith = (lower: number, upper: number) => {
      model.setColumnBounds([lower], [upper], [nearest]);
      return model.solve({ ...limitsOf(run), relax: true });
    };
    const [below, above] = [Math.floor(flow[nearest]!), Math.ceil(flow[nearest]!)];
    const raised = solveWith(above, above);
    const result = raised.status === "infeasible" ? solveWith(below, below) : raised;
    if (result.status !== "optimal" || run.interruption) return undefined;
    flow = result.values;
  }
}

/** A whole flow for each vehicle type. The relaxation comes first: it prices the loads, and a dive from it mostly ends the search. */
export async function solveAsMip(graph: RouteGraph, search: Search): Promise<void> {
  const { run } = search;
  const problem = graphAsLinearProblem(graph, () => true);
  const model = await createModel(problem);
  try {
    await run.breathe();
    if (run.interruption) return;
    const method = graph.tail.length >= MANY_ARCS ? "interior-point" : "simplex";
    const relaxed = model.solve({ ...limitsOf(run), relax: true, method });
    if (relaxed.status === "infeasible") search.finish(-Infinity);
    if (relaxed.status !== "optimal") return;
    const loadValues = loadValuesOf(graph, (node) => (node === graph.end ? 0 : relaxed.rowDuals![node]!));
    search.relaxation = { profit: relaxed.objective, loadValues };
    search.tighten(roundDown(relaxed.objective, grainOf(graph)));
    search.report("rounding", 0);
    const start = await diveForWhole(model, relaxed.values, run);
    search.offer(start && planOf(graph, start.entries()));
    if (search.settles(search.bound)) return search.finish(search.bound);
    search.report("branching", 0);
    await run.breathe();
    if (run.interruption) return;

    model.setColumnBounds(new Float64Array(graph.tail.length), problem.columns.upper!);
    const result = model.solve({
      ...limitsOf(run),
      start,
      relativeGap: search.gap,
      onProgress: ({ bound = Infinity, iteration }) => {
        search.tighten(bound);
        search.report("branching", iteration);
      },
    });
    if (result.status === "infeasible") search.finish(-Infinity);
    if ("values" in result) search.offer(planOf(graph, result.values.entries()));
    if ("bound" in result) search.tighten(result.bound);
    if (result.status === "optimal") search.finish(result.bound);
  } finally {
    model.dispose();
  }
}
