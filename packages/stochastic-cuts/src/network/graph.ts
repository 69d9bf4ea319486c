import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { checkList, Names } from "@freightopt/foundation/internal";
import type { NetworkArc } from "./problem.js";

export const NONE = -1;
export const MONEY = { min: -1e12, max: 1e12 };
export const UNITS = { whole: true, min: 0, max: 1e9 };

/** What counts as 1 in a tolerance: 1, unless every cost is smaller, so that tiny costs do not pass for rounding. */
export function moneyUnitOf(costs: Float64Array): number {
  let largest = 0;
  for (const cost of costs) largest = Math.max(largest, Math.abs(cost));
  return Math.min(1, largest || 1);
}

/** The nodes and arcs of a checked network, by indices. Arcs keep their order. */
export interface Graph {
  readonly nodes: Names;
  readonly arcs: Names;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly cost: Float64Array;
  /** By node. */
  readonly leaving: readonly (readonly number[])[];
  /** The nodes, each before all that it leads to. */
  readonly order: readonly number[];
}

function orderOf({ nodes, arcs, tail, head, leaving }: Omit<Graph, "order">): number[] {
  const waiting = new Int32Array(leaving.length);
  for (const node of head) waiting[node]!++;
  const order = [...waiting.keys()].filter((node) => waiting[node] === 0);
  for (const node of order) for (const arc of leaving[node]!) if (--waiting[head[arc]!]! === 0) order.push(head[arc]!);
  if (order.length === leaving.length) return order;
  // Every node that is left has an arc from another, so walking back along those must come round.
  const entering = new Int32Array(leaving.length);
  for (const [arc, node] of head.entries()) if (waiting[tail[arc]!]! > 0) entering[node] = arc;
  let node = waiting.findIndex((count) => count > 0);
  for (let steps = 0; steps < leaving.length; steps++) node = tail[entering[node]!]!;
  throw new InputError(
    `arcs[${entering[node]}].to`,
    `the arc ${showValue(arcs.list[entering[node]!])} lies on a cycle through ${showValue(nodes.list[node])}; give a place a node of its own for each time`,
  );
}

export function compileGraph(stated: readonly NetworkArc[]): Graph {
  checkList("arcs", stated);
  if (stated.length === 0) throw new InputError("arcs", "there are none; add one for each way that flow can go");
  const check = new InputCheck();
  const [nodes, arcs] = [new Names(), new Names()];
  const [tail, head, cost] = [
    new Int32Array(stated.length),
    new Int32Array(stated.length),
    new Float64Array(stated.length),
  ];
  for (const [
    at,
    { from, to, id = `${from} -> ${to}`, capacity, meanCapacity, capacityChances, ...arc },
  ] of stated.entries()) {
    tail[at] = nodes.add(check.within("arcs", at), "from", from)!;
    head[at] = nodes.add(check, "to", to)!;
    const known = arcs.list.length;
    if ((arcs.add(check, "id", id) ?? known) < known)
      check.fail("id", `${showValue(id)} comes twice; give each arc its own id`);
    if (check.number("cost", arc.cost, { ...MONEY, optional: true })) cost[at] = arc.cost ?? 0;
    check.number("capacity", capacity, { ...UNITS, optional: true });
    if ([capacity, meanCapacity, capacityChances].filter((given) => given !== undefined).length > 1)
      check.fail(
        capacity === undefined ? "meanCapacity" : "capacity",
        "stands beside another capacity for this arc; keep one",
      );
  }
  check.finish();
  const leaving = nodes.list.map((): number[] => []);
  for (const [arc, node] of tail.entries()) leaving[node]!.push(arc);
  const graph = { nodes, arcs, tail, head, cost, leaving };
  return { ...graph, order: orderOf(graph) };
}
