// The paper's two integer programs. Each is `TruckFlows` with another account of what handling bikes is worth.

import type { Run } from "@freightopt/foundation";
import type { Day } from "./days.js";
import { customerFlow } from "./second-stage.js";
import type { StationValues } from "./station-values.js";
import { nodeCountOf, type System } from "./system.js";
import { type SolvedFlows, TruckFlows } from "./truck-flows.js";
import type { Search } from "./whole-trucks.js";

type Solved = Promise<SolvedFlows | undefined>;

/** Problem (8): the best flows at the learned values, with whole trucks in the first `wholeSteps` steps. */
export function solveFirstStage(
  system: System,
  { curves, most }: StationValues,
  wholeSteps: number,
  run: Run,
  search: Search,
): Solved {
  const flows = new TruckFlows(system, wholeSteps);
  for (const [node, curve] of curves.entries()) {
    if (!flows.canReach(node)) continue;
    for (let segment = 0; segment < curve.segmentCount; segment++) {
      const [start, end] = [curve.segmentStart(segment) - most, curve.segmentEnd(segment) - most];
      if (end > 0) flows.addHandling(node, 1, end - Math.max(0, start), curve.segmentSlope(segment));
      if (start < 0) flows.addHandling(node, -1, Math.min(0, end) - start, -curve.segmentSlope(segment));
    }
  }
  return flows.solve(run, search);
}

/**
 * Problem (1): trucks and customers together, for a day that is known. Its `bound` is below the cost of every plan on
 * that day, and is that of the paper's relaxation when `wholeSteps` is 0.
 */
export function solveKnownDay(system: System, day: Day, wholeSteps: number, run: Run, search: Search): Solved {
  const flows = new TruckFlows(system, wholeSteps);
  const nodeCount = nodeCountOf(system);
  const { supply, tail, head, cost, capacity } = customerFlow(system, day, new Float64Array(nodeCount));
  const balance = Array.from({ length: nodeCount }, (_, node) => flows.addRow(supply[node]!, supply[node]!));
  for (let arc = 0; arc < tail.length; arc++) {
    const column = flows.addColumn(cost[arc]!, capacity[arc]!);
    if (tail[arc]! < nodeCount) flows.addEntry(balance[tail[arc]!]!, column, 1);
    if (head[arc]! < nodeCount) flows.addEntry(balance[head[arc]!]!, column, -1);
  }
  for (const [node, row] of balance.entries()) {
    if (!flows.canReach(node)) continue;
    for (const sign of [1, -1] as const)
      flows.addEntry(row, flows.addHandling(node, sign, system.mostPerStop, 0), -sign);
  }
  return flows.solve(
    run,
    search,
    day.reduce((total, { value }) => total + value, 0),
  );
}
