import type { NetworkBuilder } from "../route-network.js";
import { isInTime } from "./load-index.js";

export interface Timeline {
  /** The node at which each arrival joins. */
  readonly arrivalNode: Int32Array;
  /** The node from which each departure leaves. */
  readonly departureNode: Int32Array;
  readonly first: number;
  readonly last: number;
}

function inTimeOrder(times: readonly number[]): number[] {
  // Infinite times are allowed, so compare and do not subtract.
  return times.map((_, at) => at).sort((a, b) => (times[a]! < times[b]! ? -1 : times[a]! > times[b]! ? 1 : 0));
}

/**
 * Adds a chain of nodes along which a truck waits, such that an arrival reaches a departure exactly when it is in
 * time for it. Events share a node wherever that changes nothing, so the chain is as short as it can be.
 */
export function addTimeline(
  builder: NetworkBuilder,
  arrivals: readonly number[],
  departures: readonly number[],
): Timeline {
  const arrivalNode = new Int32Array(arrivals.length);
  const departureNode = new Int32Array(departures.length);
  const first = builder.addNode();
  let node = first;
  let hasDeparture = false;
  const arrive = (arrival: number): void => {
    if (hasDeparture) {
      const next = builder.addNode();
      builder.addArc(node, next);
      node = next;
      hasDeparture = false;
    }
    arrivalNode[arrival] = node;
  };

  const waiting = inTimeOrder(arrivals);
  let next = 0;
  for (const departure of inTimeOrder(departures)) {
    while (next < waiting.length && isInTime(arrivals[waiting[next]!]!, departures[departure]!))
      arrive(waiting[next++]!);
    departureNode[departure] = node;
    hasDeparture = true;
  }
  while (next < waiting.length) arrive(waiting[next++]!);
  return { arrivalNode, departureNode, first, last: node };
}
