import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { checkList, Names } from "@freightopt/foundation/internal";
import { compileGraph, type Graph, MONEY, NONE, UNITS } from "../graph.js";
import type { NetworkArc, RandomNetwork } from "../problem.js";
import { ScenarioTree } from "./scenario-tree.js";
import { compileScenarios, type Scenarios } from "./scenarios.js";

/** Nodes times branches. Each takes 12 bytes. */
const MOST_STATES = 1e8;

/** Commodities with one sink and the same costs. One search serves them all. */
export interface Family {
  readonly sink: number;
  /** Those that lie on a path from one of its sources to the sink, with the sink first and each before all that lead to it. */
  readonly nodes: Int32Array;
  /** The arcs among them, with their costs. Those out of `nodes[n]` are from `firstArc[n]` up to `firstArc[n + 1]`. */
  readonly firstArc: Int32Array;
  readonly arcs: Int32Array;
  readonly costs: Float64Array;
  readonly commodities: readonly number[];
}

interface Shipment {
  readonly id: string;
  readonly source: number;
  readonly quantity: number;
  readonly family: number;
}

/** A checked network with scenarios. A "state" is a node in one of its level's branches, and a "row" a limited arc in one. */
export interface Routing extends Graph {
  readonly scenarios: Scenarios;
  readonly tree: ScenarioTree;
  /** By level. */
  readonly times: readonly number[];
  /** By node. */
  readonly level: Int32Array;
  readonly firstState: Int32Array;
  /** By arc; `NONE` without a limit. */
  readonly firstRow: Int32Array;
  /** By row. */
  readonly capacity: Float64Array;
  readonly rowProbability: Float64Array;
  readonly commodities: readonly Shipment[];
  readonly families: readonly Family[];
  /** Arcs from this one on are escapes. */
  readonly firstEscape: number;
}

function escapesOf({ commodities = [], escapeCost }: RandomNetwork, graph: Graph): NetworkArc[] {
  if (escapeCost === undefined) return [];
  const escapes = new Map<string, NetworkArc>();
  for (const { source, sink } of commodities) {
    const [from, to] = [source, sink].map((node) => graph.nodes.list[graph.nodes.get(node)!]!) as [string, string];
    if (from !== to) escapes.set(`${from} ${to}`, { id: `escape from ${from} to ${to}`, from, to });
  }
  return [...escapes.values()];
}

function timesOf(
  check: InputCheck,
  { nodes, tail, head }: Graph,
  stated: NonNullable<RandomNetwork["nodes"]>,
): Float64Array {
  const times = new Float64Array(nodes.list.length).fill(Number.NaN);
  for (const [at, { id, time }] of stated.entries()) {
    const node = check.within("nodes", at).number("time", time, {}) ? nodes.get(String(id)) : undefined;
    if (node === undefined) continue;
    if (!Number.isNaN(times[node])) check.fail("id", `${showValue(id)} comes twice; keep one`);
    times[node] = time;
  }
  check.finish();
  for (const [arc, from] of tail.entries()) {
    const untimed = [from, head[arc]!].findIndex((node) => Number.isNaN(times[node]));
    check.within("arcs", arc);
    if (untimed >= 0)
      check.fail(
        ["from", "to"][untimed]!,
        `${showValue(nodes.list[untimed ? head[arc]! : from])} is not in the nodes; add it there with its time`,
      );
    else if (times[head[arc]!]! < times[from]!)
      check.fail("to", `it runs back in time, from ${times[from]} to ${times[head[arc]!]}; mend the arc or the times`);
  }
  return times;
}

function familyOf(
  { order, leaving, head }: Graph,
  sink: number,
  sources: readonly number[],
  costOf: (arc: number) => number,
): Omit<Family, "commodities"> {
  const isReached = new Uint8Array(order.length);
  for (const source of sources) isReached[source] = 1;
  for (const node of order)
    if (isReached[node] && node !== sink) for (const arc of leaving[node]!) isReached[head[arc]!] = 1;
  const leadsOn = new Uint8Array(order.length);
  leadsOn[sink] = 1;
  const [nodes, firstArc, arcs]: [number[], number[], number[]] = [[sink], [0, 0], []];
  for (let at = order.length - 1; at >= 0; at--) {
    const node = order[at]!;
    if (!isReached[node] || node === sink) continue;
    for (const arc of leaving[node]!) if (leadsOn[head[arc]!]) arcs.push(arc);
    if (arcs.length === firstArc.at(-1)) continue;
    leadsOn[node] = 1;
    nodes.push(node);
    firstArc.push(arcs.length);
  }
  return {
    sink,
    nodes: Int32Array.from(nodes),
    firstArc: Int32Array.from(firstArc),
    arcs: Int32Array.from(arcs),
    costs: Float64Array.from(arcs, costOf),
  };
}

function compileCommodities(
  check: InputCheck,
  graph: Graph,
  network: RandomNetwork,
  ids: Names,
): Pick<Routing, "commodities" | "families"> {
  const { commodities = [], commodityCosts = [], escapeCost } = network;
  const ownCosts = commodities.map(() => new Map<number, number>());
  for (const [at, row] of commodityCosts.entries()) {
    const commodity = ids.find(check.within("commodityCosts", at), "commodity", row.commodity, "the commodities");
    const arc = graph.arcs.find(check, "arc", row.arc, "the arcs");
    if (check.number("cost", row.cost, MONEY) && commodity !== undefined && arc !== undefined)
      ownCosts[commodity]!.set(arc, row.cost);
  }
  check.finish();
  const members = new Map<string, number[]>();
  for (const [at, { sink, source, costFactor = 1 }] of commodities.entries()) {
    // A unit may escape only from its own source.
    const key =
      ownCosts[at]!.size > 0
        ? `${at}`
        : `${graph.nodes.get(sink)} ${costFactor} ${escapeCost === undefined || graph.nodes.get(source)}`;
    if (!members.get(key)?.push(at)) members.set(key, [at]);
  }
  const shipments: Shipment[] = [];
  const families = [...members.values()].map((own, family) => {
    const [{ sink, costFactor = 1 }, costs] = [commodities[own[0]!]!, ownCosts[own[0]!]!];
    const sources = own.map((at) => graph.nodes.get(commodities[at]!.source)!);
    for (const [position, at] of own.entries())
      shipments[at] = {
        id: commodities[at]!.id,
        quantity: commodities[at]!.quantity,
        source: sources[position]!,
        family,
      };
    const isEscape = (arc: number): boolean => arc >= network.arcs.length;
    const leaving =
      escapeCost === undefined
        ? graph.leaving
        : graph.leaving.map((arcs, node) => (node === sources[0] ? arcs : arcs.filter((arc) => !isEscape(arc))));
    const costOf = (arc: number): number =>
      isEscape(arc) ? escapeCost! : (costs.get(arc) ?? costFactor * graph.cost[arc]!);
    return { ...familyOf({ ...graph, leaving }, graph.nodes.get(sink)!, sources, costOf), commodities: own };
  });
  return { commodities: shipments, families };
}

function checkCommodities(
  check: InputCheck,
  { nodes }: Graph,
  times: Float64Array,
  { commodities = [] }: RandomNetwork,
): Names {
  const ids = new Names();
  if (commodities.length === 0)
    check.within("").fail("commodities", "there are none; say how much must go from which node to which");
  for (const [at, { id, source, sink, quantity, costFactor }] of commodities.entries()) {
    if ((ids.add(check.within("commodities", at), "id", id) ?? at) < at)
      check.fail("id", `${showValue(id)} comes twice; give each its own id`);
    const [from, to] = [nodes.find(check, "source", source, "the arcs"), nodes.find(check, "sink", sink, "the arcs")];
    if (times[to!]! < times[from!]!)
      check.fail("sink", `${showValue(sink)} lies before the source in time; mend one of them`);
    check.number("quantity", quantity, UNITS);
    check.number("costFactor", costFactor, { min: 0, max: 1e6, optional: true });
  }
  return ids;
}

function treeOf(
  check: InputCheck,
  { signals = [] }: RandomNetwork,
  graph: Graph,
  scenarios: Scenarios,
  times: readonly number[],
  level: Int32Array,
): ScenarioTree {
  const heard = times.map(() => new Map<number, string[]>());
  for (const [at, { scenario, time, signal }] of signals.entries()) {
    const own = scenarios.names.find(check.within("signals", at), "scenario", scenario, "the scenarios")!;
    const byScenario = check.number("time", time, {}) ? heard[times.findIndex((each) => each >= time)] : undefined;
    byScenario?.set(own, [...(byScenario.get(own) ?? []), `${time} ${signal}`].sort());
  }
  check.finish();
  const limitedAt = times.map((): Float64Array[] => []);
  for (const [arc, capacities] of scenarios.capacities.entries())
    if (capacities) limitedAt[level[graph.tail[arc]!]!]!.push(capacities);
  return new ScenarioTree(scenarios.probabilities, times.length, (at, scenario) =>
    JSON.stringify([heard[at]!.get(scenario), limitedAt[at]!.map((capacities) => capacities[scenario])]),
  );
}

export function compileRouting(network: RandomNetwork): Routing {
  const stated = compileGraph(network?.arcs);
  for (const name of ["nodes", "commodities", "commodityCosts", "scenarios", "capacities", "signals"] as const)
    checkList(name, network[name], name !== "nodes");
  const check = new InputCheck();
  check.number("escapeCost", network.escapeCost, { ...MONEY, optional: true });
  const nodeTimes = timesOf(check, stated, network.nodes!);
  const ids = checkCommodities(check, stated, nodeTimes, network);
  const scenarios = compileScenarios(check, stated, network);
  check.finish();
  const escapes = escapesOf(network, stated);
  const graph = escapes.length > 0 ? compileGraph([...network.arcs, ...escapes]) : stated;
  const times = [...new Set(nodeTimes)].sort((a, b) => a - b);
  const levelOf = new Map(times.map((time, at) => [time, at]));
  const level = Int32Array.from(nodeTimes, (time) => levelOf.get(time)!);
  const tree = treeOf(check, network, graph, scenarios, times, level);

  const firstState = new Int32Array(level.length + 1);
  for (const [node, own] of level.entries()) {
    const states = firstState[node]! + tree.probabilities[own]!.length;
    if (states > MOST_STATES)
      throw new InputError("scenarios", `the nodes and scenarios multiply to over ${MOST_STATES}; use fewer of them`);
    firstState[node + 1] = states;
  }
  const [capacity, rowProbability]: [number[], number[]] = [[], []];
  const firstRow = graph.tail.map((node, arc) => {
    const [byScenario, first] = [scenarios.capacities[arc], capacity.length];
    if (!byScenario) return NONE;
    for (const [branch, probability] of tree.probabilities[level[node]!]!.entries()) {
      capacity.push(byScenario[tree.order[tree.starts[level[node]!]![branch]!]!]!);
      rowProbability.push(probability);
    }
    return first;
  });
  return {
    ...graph,
    ...compileCommodities(check, graph, network, ids),
    scenarios,
    tree,
    times,
    level,
    firstState,
    firstRow,
    capacity: Float64Array.from(capacity),
    rowProbability: Float64Array.from(rowProbability),
    firstEscape: network.arcs.length,
  };
}
