import type { Run } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { createModel, type FlowProblem, type LinearProblem, MinCostFlow } from "@freightopt/lp-core";
import { NONE } from "../model/network.js";
import { outOfTime } from "../model/out-of-time.js";
import { periodOfArc, type TimeSpace } from "./time-space.js";

/** From this many arcs, a cold solve is quicker by interior point. */
const LARGE_PROGRAM = 50_000;

/** Vehicles that flow to `end` on arcs, some of which use up a load. A time-space network is one. */
export type LoadGraph = Pick<TimeSpace, "horizon" | "end" | "supply" | "tail" | "head" | "profit" | "load">;

/** By load, its arcs. */
export function arcsByLoad({ load, horizon }: LoadGraph): number[][] {
  const arcs = horizon.loads.map((): number[] => []);
  for (const [arc, own] of load.entries()) if (own !== NONE) arcs[own]!.push(arc);
  return arcs;
}

/**
 * The horizon as a min-cost flow whose first arcs are the time-space arcs. Undefined if some load can be hauled in ways
 * that end at different nodes, since its limit then binds arcs that no node can join.
 */
export function asFlow(space: LoadGraph): FlowProblem | undefined {
  const [tail, head] = [[...space.tail], [...space.head]];
  const cost = space.profit.map((profit) => -profit);
  const capacity = tail.map(() => Infinity);
  const supply = [...space.supply];
  supply[space.end] = -sum(supply);
  for (const [load, arcs] of arcsByLoad(space).entries()) {
    const { count } = space.horizon.loads[load]!;
    if (arcs.length === 1) capacity[arcs[0]!] = count;
    if (arcs.length <= 1) continue;
    const destination = head[arcs[0]!]!;
    if (arcs.some((arc) => head[arc] !== destination)) return undefined;
    for (const arc of arcs) head[arc] = supply.length;
    tail.push(supply.push(0) - 1);
    head.push(destination);
    cost.push(0);
    capacity.push(count);
  }
  return { nodeCount: supply.length, supply, tail, head, cost, capacity };
}

/**
 * The horizon as a maximisation with a column for each arc, whole up to `wholeUntil`. The rows are the nodes before `end`,
 * and then the loads that have several arcs.
 */
export const asLinearProblem = (space: TimeSpace, wholeUntil = -Infinity): LinearProblem =>
  graphAsLinearProblem(space, (arc) => periodOfArc(space, arc) <= wholeUntil);

export function graphAsLinearProblem(space: LoadGraph, isWhole: (arc: number) => boolean): LinearProblem {
  const { tail, head, end, horizon } = space;
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const add = (row: number, column: number, value: number): void => {
    entries.row.push(row);
    entries.column.push(column);
    entries.value.push(value);
  };
  for (let arc = 0; arc < tail.length; arc++) {
    add(tail[arc]!, arc, 1);
    if (head[arc] !== end) add(head[arc]!, arc, -1);
  }
  const rows = { lower: [...space.supply.subarray(0, end)], upper: [...space.supply.subarray(0, end)] };
  const upper = new Float64Array(tail.length).fill(Infinity);
  for (const [load, arcs] of arcsByLoad(space).entries()) {
    for (const arc of arcs) upper[arc] = horizon.loads[load]!.count;
    if (arcs.length <= 1) continue;
    for (const arc of arcs) add(rows.lower.length, arc, 1);
    rows.lower.push(-Infinity);
    rows.upper.push(horizon.loads[load]!.count);
  }
  const integer = tail.map((_, arc) => isWhole(arc));
  return { sense: "max", columns: { cost: space.profit, upper, integer }, rows, entries };
}

export type Relaxed =
  | { readonly status: "optimal"; readonly profit: number; readonly flow: Float64Array }
  | { readonly status: "infeasible" | "stopped" };

/** The most profit if vehicles can be split. As a flow with whole counts, the answer is whole. No network counts as stopped. */
export async function solveRelaxation(space: TimeSpace | undefined, run: Run): Promise<Relaxed> {
  const result: Relaxed = space ? await solveBuilt(space, run) : { status: "stopped" };
  if (result.status === "stopped") await outOfTime(run);
  return result;
}

async function solveBuilt(space: TimeSpace, run: Run): Promise<Relaxed> {
  if (space.tail.length === 0)
    return space.supply.some((count) => count > 0)
      ? { status: "infeasible" }
      : { status: "optimal", profit: 0, flow: new Float64Array(0) };
  const flowProblem = asFlow(space);
  if (flowProblem) {
    const result = new MinCostFlow(flowProblem).solve({ shouldStop: () => run.interruption !== undefined });
    if (result.status === "optimal")
      return { status: "optimal", profit: 0 - result.objective, flow: result.flow.subarray(0, space.tail.length) };
    return { status: result.status === "infeasible" ? "infeasible" : "stopped" };
  }
  const model = await createModel(asLinearProblem(space));
  try {
    const method = space.tail.length >= LARGE_PROGRAM ? "interior-point" : "simplex";
    const result = model.solve({ method, signal: run.signal, timeLimitSeconds: run.remainingSeconds });
    if (result.status === "optimal") return { status: "optimal", profit: result.objective, flow: result.values };
    return { status: result.status === "infeasible" ? "infeasible" : "stopped" };
  } finally {
    model.dispose();
  }
}
