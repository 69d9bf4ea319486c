// The customers' side of the model: Warrington and Ruchti's problem (4), as the min-cost flow of their Appendix A.
// It picks whom to serve knowing the whole day, so it serves more than a real system does.
// Departure: the penalty arcs meet a station's balance, so a bike that they create stays for the later steps.

import { SolverError } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { type FlowProblem, MinCostFlow } from "@freightopt/lp-core";
import type { Day } from "./days.js";
import { nodeCountOf, type System } from "./system.js";

export interface SecondStage {
  readonly served: number;
  /** Of the customers not served. */
  readonly lostValue: number;
  /** Bikes created or destroyed to make the trucks' work possible. */
  readonly impossibleBikes: number;
  /** By node, how much the cost falls with one more bike, and how much it rises with one fewer. */
  marginalWorth(): { readonly oneMore: Float64Array; readonly oneFewer: Float64Array };
}

/** The arcs are the customers, and then for each node its stock and two penalties. The last node takes every bike. */
export function customerFlow(system: System, day: Day, changes: Float64Array): Required<Omit<FlowProblem, "lower">> {
  const { stations, penalty } = system;
  const end = nodeCountOf(system);
  const nodeAt = (time: number, station: number): number => Math.min(end, Math.floor(time) * stations.length + station);
  const supply = new Float64Array(end + 1);
  supply.set(changes);
  for (const [station, { bikes }] of stations.entries()) supply[station]! += bikes;
  for (const { to, step } of system.underWay) supply[nodeAt(step, to)]!++;
  supply[end] = -sum(supply);
  const arcCount = day.length + 3 * end;
  const [tail, head] = [new Int32Array(arcCount), new Int32Array(arcCount)];
  const [cost, capacity] = [new Float64Array(arcCount), new Float64Array(arcCount)];
  let arc = 0;
  const add = (from: number, to: number, price: number, most: number): void => {
    tail[arc] = from;
    head[arc] = to;
    cost[arc] = price;
    capacity[arc++] = most;
  };
  for (const trip of day) add(nodeAt(trip.start, trip.from), nodeAt(trip.end, trip.to), -trip.value, 1);
  for (let node = 0; node < end; node++) {
    add(node, Math.min(end, node + stations.length), 0, stations[node % stations.length]!.capacity);
    add(end, node, penalty, Infinity);
    add(node, end, penalty, Infinity);
  }
  return { nodeCount: end + 1, supply, tail, head, cost, capacity };
}

/** `changes` are the bikes that trucks add, by node. */
export function solveSecondStage(system: System, day: Day, changes: Float64Array): SecondStage {
  const end = nodeCountOf(system);
  const solver = new MinCostFlow(customerFlow(system, day, changes));
  const result = solver.solve();
  if (result.status !== "optimal") throw new SolverError(`the flow of customers came out ${result.status}`);
  const { flow } = result;
  let [served, lostValue, impossibleBikes] = [0, 0, 0];
  for (const [arc, { value }] of day.entries()) {
    served += flow[arc]!;
    lostValue += value * (1 - flow[arc]!);
  }
  for (let arc = day.length; arc < flow.length; arc += 3) impossibleBikes += flow[arc + 1]! + flow[arc + 2]!;
  return {
    served,
    lostValue,
    impossibleBikes,
    marginalWorth: () => ({
      oneMore: solver.marginalCostsTo(end).map((cost) => -cost),
      oneFewer: solver.marginalCostsFrom(end),
    }),
  };
}
