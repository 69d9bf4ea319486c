import { InputCheck, type Interruption, Run, type RunOptions, relativeGap, showValue } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { NETWORK, ROUTE_OPTIONS } from "../../input-shapes.js";
import { NONE } from "../graph.js";
import type { RandomNetwork } from "../problem.js";
import { PRICE_STARTS } from "./first-prices.js";
import type { Loading } from "./greedy.js";
import { compileRouting, type Routing } from "./routing.js";
import {
  ASCENTS,
  gapTest,
  ITERATIONS,
  type Searched,
  type SearchOptions,
  type SearchStep,
  searchRoutes,
} from "./search-routes.js";

export interface RouteOptions extends RunOptions, SearchOptions {}

/** Scenarios that cannot be told apart at a time. */
export interface Branch {
  readonly time: number;
  readonly probability: number;
  readonly scenarios: readonly string[];
}

export interface RoutedFlow {
  readonly commodity: string;
  readonly arc: string;
  readonly from: string;
  readonly to: string;
  /** A position in the plan's `branches`. The units leave at its time, if what has been seen so far is one of its scenarios. */
  readonly branch: number;
  readonly units: number;
  /** Of one unit. */
  readonly cost: number;
}

export interface FlowPlan {
  /** "optimal" is within the `gap` asked for. "no-solution" means that no plan was found, though there may be one. */
  readonly status: "optimal" | "feasible" | "infeasible" | "no-solution";
  readonly stoppedBy: "completed" | "iteration-limit" | Interruption;
  /** The plan's expected cost over the scenarios, exactly. Null without a plan. */
  readonly objective: number | null;
  /** Proved: no plan that waits to see each capacity expects to cost less. Null if there can be no plan. */
  readonly bound: number | null;
  readonly gap: number | null;
  readonly branches: readonly Branch[];
  /** In the order of time. */
  readonly flows: readonly RoutedFlow[];
  /** For each limited arc, what one more unit of capacity in every scenario is worth, by the bound's prices. */
  readonly arcs: readonly {
    readonly arc: string;
    readonly meanCapacity: number;
    readonly price: number;
    readonly flow: number;
  }[];
  /** The best plan and bound after each iteration. */
  readonly history: readonly SearchStep[];
  /** Sentences for the user: why there is no plan, or what it leaves out. */
  readonly notes: readonly string[];
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

function flowsOf(routing: Routing, plan: Loading, firstBranch: readonly number[]): RoutedFlow[] {
  const { commodities, families, arcs, nodes, tail, head, level } = routing;
  const byCommodity = commodities.map(() => new Map<number, number>());
  const width = routing.scenarios.probabilities.length;
  for (const { commodity, compath, units } of plan.consignments) {
    for (let at = 0; at < compath.steps.length; at += 2) {
      const key = compath.steps[at]! * width + compath.steps[at + 1]!;
      byCommodity[commodity]!.set(key, units + (byCommodity[commodity]!.get(key) ?? 0));
    }
  }
  const flows = byCommodity.flatMap((steps, at) => {
    const { id, family } = commodities[at]!;
    return [...steps].map(([key, units]) => {
      const own = Math.floor(key / width);
      const arc = families[family]!.arcs[own]!;
      const branch = firstBranch[level[tail[arc]!]!]! + (key % width);
      return {
        commodity: id,
        arc: arcs.list[arc]!,
        from: nodes.list[tail[arc]!]!,
        to: nodes.list[head[arc]!]!,
        branch,
        units,
        cost: families[family]!.costs[own]!,
      };
    });
  });
  return flows.sort((a, b) => a.branch - b.branch);
}

function arcsOf(
  { firstRow, tree, level, tail, arcs, capacity }: Routing,
  { prices, plan }: Searched,
): FlowPlan["arcs"] {
  return [...firstRow].flatMap((first, arc) => {
    if (first === NONE) return [];
    const own = { arc: arcs.list[arc]!, meanCapacity: 0, price: 0, flow: 0 };
    for (const [branch, probability] of tree.probabilities[level[tail[arc]!]!]!.entries()) {
      const row = first + branch;
      own.meanCapacity += probability * capacity[row]!;
      own.price += prices[row]!;
      own.flow += plan ? probability * (capacity[row]! - plan.room[row]!) : 0;
    }
    return [own];
  });
}

/** What leaves now and what waits, when capacities follow one of some scenarios and become known only as time goes by. */
export async function routeFlows(network: RandomNetwork, options: RouteOptions = {}): Promise<FlowPlan> {
  const reader = new InputReader();
  [network, options] = [reader.read("", network, NETWORK), reader.options(options, ROUTE_OPTIONS)];
  const run = new Run(options);
  const { ascent = "volume", start = "zero", iterations = ITERATIONS, gap: wanted = 1e-3 } = options;
  const check = new InputCheck();
  check.oneOf("ascent", ascent, ASCENTS);
  check.oneOf("start", start, PRICE_STARTS);
  check.number("iterations", iterations, { whole: true, min: 1, max: 1e6, optional: true });
  check.number("gap", wanted, { min: 0, max: 1, hint: "write 1% as 0.01" });
  check.finish();
  const routing = compileRouting(network);
  const { tree, times, commodities, families, scenarios } = routing;
  const cutOff = commodities.find(
    ({ source, family, quantity }) => quantity > 0 && !families[family]!.nodes.includes(source),
  );
  // The time limit does not cut the first plan short: it takes about as long as the checks above.
  const found: Searched = cutOff
    ? { plan: undefined, bound: Infinity, prices: new Float64Array(routing.capacity.length), history: [] }
    : await searchRoutes(routing, options, run, new Run({ signal: run.signal }));
  const { plan, bound, history } = found;
  const branches: Branch[] = [];
  const firstBranch = times.map((time, level) => {
    const first = branches.length;
    for (const [branch, probability] of tree.probabilities[level]!.entries())
      branches.push({
        time,
        probability,
        scenarios: tree.scenariosOf(level, branch).map((scenario) => scenarios.names.list[scenario]!),
      });
    return first;
  });
  const flows = plan ? flowsOf(routing, plan, firstBranch) : [];
  const gap = plan ? relativeGap(plan.cost, bound) : null;
  const status = plan
    ? gapTest(routing, wanted)(plan.cost, bound)
      ? "optimal"
      : "feasible"
    : bound === Infinity
      ? "infeasible"
      : "no-solution";
  const escapes = new Set(routing.arcs.list.slice(routing.firstEscape));
  const escaped = flows.reduce(
    (sum, { arc, branch, units }) => sum + (escapes.has(arc) ? units * branches[branch]!.probability : 0),
    0,
  );
  const remedy = "Add arcs without a limit, such as waiting or cancelling, or give an escape cost.";
  return {
    status,
    stoppedBy:
      status === "optimal" || status === "infeasible"
        ? "completed"
        : (run.cutShortBy ?? (history.length < iterations ? "completed" : "iteration-limit")),
    objective: plan?.cost ?? null,
    bound: bound === Infinity ? null : bound,
    gap,
    branches,
    flows,
    arcs: arcsOf(routing, found),
    history,
    notes: [
      cutOff && `No path leads from the source of ${showValue(cutOff.id)} to its sink. ${remedy}`,
      !cutOff &&
        status === "infeasible" &&
        `The capacities cannot carry all the commodities in every scenario. ${remedy}`,
      status === "no-solution" && `No plan was found, though there may be one. ${remedy}`,
      escaped > 0 &&
        `${Number(escaped.toPrecision(3))} of the units can be expected to escape, and stay out of the network.`,
    ].filter((note) => typeof note === "string"),
    warnings: reader.warnings,
  };
}
