import type { Basis } from "./basis.js";
import type { Network } from "./network.js";
import { NodeHeap } from "./node-heap.js";
import type { ResidualGraph } from "./residual-graph.js";
import { ARTIFICIAL } from "./spanning-tree.js";

/** An arc outside the tree whose flow is `carried` above its lower bound, and below its capacity. */
export interface LooseArc {
  readonly arc: number;
  readonly carried: number;
}

/**
 * Gives a basis the graph's feasible flow, on a tree of cheapest residual paths to the root, so that the tree's
 * potentials are about as good as the graph's prices. Arcs between their bounds join the tree first. Those that would
 * close a cycle are returned, and the basis is whole once each has had a pivot.
 */
export function crossOver(network: Network, graph: ResidualGraph, basis: Basis): LooseArc[] {
  const { nodeCount, first, move } = graph;
  const { tree } = basis;
  basis.clear();
  const upSlot = growTree(network, graph, basis);
  const isInTree = new Uint8Array(network.arcCount);
  for (let node = 0; node < nodeCount; node++) {
    const slot = upSlot[node]!;
    if (slot === ARTIFICIAL) {
      tree.upRoom[node] = Infinity;
      tree.downRoom[node] = 0;
      tree.upCost[node] = 0;
      continue;
    }
    const up = move[slot]!;
    const carried = graph.carried(slot);
    const spare = network.span(up >> 1) - carried;
    tree.upMove[node] = up;
    tree.upRoom[node] = up & 1 ? carried : spare;
    tree.downRoom[node] = up & 1 ? spare : carried;
    tree.upCost[node] = network.moveCost(up);
    isInTree[up >> 1] = 1;
    basis.enter(up >> 1);
  }
  tree.link();
  const loose: LooseArc[] = [];
  for (let slot = 0; slot < first[nodeCount]!; slot++) {
    const arc = move[slot]! >> 1;
    const carried = graph.room[slot]!;
    if ((move[slot]! & 1) === 0 || carried === 0 || isInTree[arc]) continue;
    if (carried === network.span(arc)) basis.rest(move[slot]!);
    else loose.push({ arc, carried });
  }
  return loose;
}

/** Dijkstra's method on reduced costs. Sets the tree's `parent` and `order`, and returns each node's slot upwards. */
function growTree(network: Network, graph: ResidualGraph, { tree }: Basis): Int32Array {
  const { nodeCount, first, to, move, opposite, cost, room, price } = graph;
  const { parent, order } = tree;
  const upSlot = new Int32Array(nodeCount).fill(ARTIFICIAL);
  const isSettled = new Uint8Array(nodeCount);
  // Any node may hang from the root at no cost, which is a reduced cost of its price.
  const distance = price.slice();
  const heap = new NodeHeap(nodeCount);
  for (let node = 0; node < nodeCount; node++) heap.offer(node, distance[node]!);
  for (let at = 0, settled = 0; at < nodeCount; at++) {
    while (at === settled) {
      const nearest = heap.take();
      if (!isSettled[nearest]) order[settled++] = nearest;
      isSettled[nearest] = 1;
    }
    const node = order[at]!;
    for (let slot = first[node]!; slot < first[node + 1]!; slot++) {
      const other = to[slot]!;
      if (isSettled[other]) continue;
      const carried = graph.carried(slot);
      const isBetweenBounds = carried > 0 && carried < network.span(move[slot]! >> 1);
      const through = distance[node]! + Math.max(0, price[other]! - cost[slot]! - price[node]!);
      if (isBetweenBounds) {
        isSettled[other] = 1;
        order[settled++] = other;
      } else if (through < distance[other]! && room[opposite[slot]!]! > 0) heap.offer(other, through);
      else continue;
      distance[other] = through;
      parent[other] = node;
      upSlot[other] = opposite[slot]!;
    }
  }
  return upSlot;
}
