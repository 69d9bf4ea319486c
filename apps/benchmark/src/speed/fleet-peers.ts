// The general solvers on the periods of a one-type fleet, in place of the learners' own.

import { type PeriodProblem, type PeriodSolver, roundFlow, solveByHighs } from "@freightopt/fleet-adp/internal";
import { SolverError } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { MinCostFlow } from "@freightopt/lp-core";

export const byHighs =
  (problem: PeriodProblem): PeriodSolver =>
  async (run) => {
    await solveByHighs(problem, true, problem.flow, run);
    roundFlow(problem);
    return problem.flow;
  };

export const byMinCostFlow =
  (problem: PeriodProblem): PeriodSolver =>
  () => {
    const { slots, pools, idle, slot, pool, load, loads, profit, inbound, flow } = problem;
    const sink = slots + pools;
    const arcs = { tail: [] as number[], head: [] as number[], cost: [] as number[], capacity: [] as number[] };
    const addArc = (tail: number, head: number, earned: number, capacity: number): void => {
      arcs.tail.push(tail);
      arcs.head.push(head);
      arcs.cost.push(-earned);
      arcs.capacity.push(capacity);
    };
    const options: number[] = [];
    for (let option = 0; option < problem.optionCount; option++) {
      if (idle[slot[option]!] === 0) continue;
      options.push(option);
      addArc(
        slot[option]!,
        pool[option]! < 0 ? sink : slots + pool[option]!,
        profit[option]!,
        load[option]! < 0 ? Infinity : loads[load[option]!]!.count,
      );
    }
    for (let at = 0; at < pools; at++) {
      const curve = problem.curve(at);
      for (let segment = curve.segmentAfter(inbound[at]!); segment < curve.segmentCount; segment++)
        addArc(
          slots + at,
          sink,
          curve.segmentSlope(segment),
          curve.segmentEnd(segment) - Math.max(inbound[at]!, curve.segmentStart(segment)),
        );
    }
    const supply = new Float64Array(sink + 1);
    supply.set(idle);
    supply[sink] = -sum(idle);
    const result = new MinCostFlow({ nodeCount: sink + 1, supply, ...arcs }).solve();
    if (result.status !== "optimal") throw new SolverError(`a period's flow was ${result.status}`);
    for (const [arc, option] of options.entries()) flow[option] = result.flow[arc]!;
    return flow;
  };
