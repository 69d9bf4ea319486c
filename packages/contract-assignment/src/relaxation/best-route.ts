import { lastNode, NO_LOAD, type RouteNetwork, START } from "../route-network.js";

/** Writes for each node the most that the loads on a way from it to the end can be worth; returns the best route's. */
export function valuesToEnd(network: RouteNetwork, loadPrice: Float64Array, value: Float64Array): number {
  const { firstArc, head, load } = network;
  const end = lastNode(network);
  value[end] = 0;
  for (let node = end - 1; node >= START; node--) {
    let best = 0;
    for (let arc = firstArc[node]!, stop = firstArc[node + 1]!; arc < stop; arc++) {
      const carried = load[arc]!;
      const through = value[head[arc]!]! + (carried === NO_LOAD ? 0 : loadPrice[carried]!);
      if (through > best) best = through;
    }
    value[node] = best;
  }
  return value[START]!;
}

/** The route whose loads are worth most at prices of 0 or more, with its loads in driving order. */
export function bestRouteIn(network: RouteNetwork, loadPrice: Float64Array): { value: number; loads: number[] } {
  const { firstArc, head, load } = network;
  const value = new Float64Array(firstArc.length - 1);
  valuesToEnd(network, loadPrice, value);
  const priceOf = (arc: number): number => (load[arc] === NO_LOAD ? 0 : loadPrice[load[arc]!]!);
  const loads: number[] = [];
  let isBackwards = false;
  for (let node = START; node !== lastNode(network); ) {
    let arc = firstArc[node]!;
    while (value[head[arc]!]! + priceOf(arc) < value[node]!) arc++;
    if (priceOf(arc) > 0) loads.push(load[arc]!);
    node = head[arc]!;
    isBackwards ||= network.drivenBackwards?.has(node) ?? false;
  }
  return { value: value[START]!, loads: isBackwards ? loads.reverse() : loads };
}
