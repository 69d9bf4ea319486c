import { type Run, SolverError } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { createModel, type FlowProblem, type LinearModel, MinCostFlow } from "@freightopt/lp-core";
import { arcsByLoad, asFlow, asLinearProblem } from "../time-space/relaxation.js";
import type { TimeSpace } from "../time-space/time-space.js";
import { countFirstArcs, isWhole, nearestWhole, withTiesBroken } from "./first-period.js";

/** Above this many arcs a search for the best whole first period costs far more than it gains over rounding. */
const MOST_ARCS_TO_SEARCH = 20_000;
const SEARCH = { relativeGap: 1e-7, nodeLimit: 200 };

export interface Solution {
  readonly profit: number;
  /** By arc. The next solve may overwrite it. */
  readonly flow: Float64Array;
}

/** A time-space network in a solver, to change and solve again from the last basis. Stopped solves give undefined. */
export interface Program {
  /** `next` has the same arcs, with other supplies, profits and counts of loads. */
  update(next: TimeSpace): void;
  /** Holds the first period to these counts by arc. */
  fixFirst(counts: Float64Array): void;
  /** Vehicles may be split. */
  solve(run: Run): Solution | undefined;
  /** Counts by arc for the first period, all whole. */
  solveFirst(run: Run): Float64Array | undefined;
  dispose(): void;
}

function unsolved(status: string): undefined {
  if (status === "infeasible" || status === "unbounded") throw new SolverError(`a look-ahead turned out ${status}`);
  return undefined;
}

/** The best plan of a model whose first period must be whole, or the best that a bounded search finds. */
export function searchWhole(model: LinearModel, run: Run): Float64Array | undefined {
  const limits = () => ({ signal: run.signal, timeLimitSeconds: run.remainingSeconds });
  let result = model.solve({ ...SEARCH, ...limits() });
  if (result.status === "no-solution" && result.stoppedBy === "node-limit")
    result = model.solve({ relativeGap: 1e-3, ...limits() });
  return result.status === "optimal" || result.status === "feasible" ? result.values : unsolved(result.status);
}

/** An optimum of a model's relaxation. */
export function solveRelaxed(model: LinearModel, run: Run): Solution | undefined {
  const result = model.solve({ relax: true, signal: run.signal, timeLimitSeconds: run.remainingSeconds });
  return result.status === "optimal" ? { profit: result.objective, flow: result.values } : unsolved(result.status);
}

/** By load, the number that `asFlow` gives its joining arc, or `asLinearProblem` its row, if they start at `first`. */
function sharedLimits(arcs: readonly (readonly number[])[], first: number): (number | undefined)[] {
  let next = first;
  return arcs.map(({ length }) => (length > 1 ? next++ : undefined));
}

function changedLoads({ horizon: before }: TimeSpace, { horizon: after }: TimeSpace): number[] {
  const changed: number[] = [];
  for (let load = 0; load < after.loads.length; load++)
    if (after.loads[load]!.count !== before.loads[load]!.count) changed.push(load);
  return changed;
}

function flowProgram(start: TimeSpace, problem: FlowProblem): Program {
  let space = start;
  const solver = new MinCostFlow(problem);
  const solve = (run: Run): Solution | undefined => {
    const result = solver.solve({ shouldStop: () => run.interruption !== undefined });
    return result.status === "optimal" ? { profit: 0 - result.objective, flow: result.flow } : unsolved(result.status);
  };
  let limitingArcs: (number | undefined)[] | undefined;
  return {
    update(next) {
      if (!limitingArcs) {
        const arcs = arcsByLoad(space);
        limitingArcs = sharedLimits(arcs, space.tail.length).map((joining, load) => joining ?? arcs[load]![0]);
      }
      for (let node = 0; node < next.end; node++) solver.setSupply(node, next.supply[node]!);
      solver.setSupply(next.end, -sum(next.supply));
      for (const load of changedLoads(space, next))
        if (limitingArcs[load] !== undefined) solver.setCapacity(limitingArcs[load], next.horizon.loads[load]!.count);
      if (next.profit !== space.profit) for (const [arc, profit] of next.profit.entries()) solver.setCost(arc, -profit);
      space = next;
    },
    fixFirst(counts) {
      // The counts add up to the vehicles that are free, so as capacities they leave no choice.
      for (const [arc, count] of counts.entries()) solver.setCapacity(arc, count);
    },
    solve,
    solveFirst(run) {
      const solution = solve(run);
      return solution && nearestWhole(space, solution.flow);
    },
    dispose() {},
  };
}

async function linearProgram(start: TimeSpace): Promise<Program> {
  let space = start;
  const model = await createModel(asLinearProblem(space, space.horizon.first));
  const arcs = arcsByLoad(space);
  const rowOf = sharedLimits(arcs, space.end);
  const nodes = Array.from({ length: space.end }, (_, node) => node);
  return {
    update(next) {
      const supply = next.supply.subarray(0, next.end);
      model.setRowBounds(supply, supply, nodes);
      const countOf = (load: number): number => next.horizon.loads[load]!.count;
      const changed = changedLoads(space, next);
      const columns = changed.flatMap((load) => arcs[load]!);
      model.setColumnBounds(
        new Float64Array(columns.length),
        columns.map((arc) => countOf(next.load[arc]!)),
        columns,
      );
      const shared = changed.filter((load) => rowOf[load] !== undefined);
      model.setRowBounds(
        shared.map(() => -Infinity),
        shared.map(countOf),
        shared.map((load) => rowOf[load]!),
      );
      if (next.profit !== space.profit) model.setCosts(next.profit);
      space = next;
    },
    fixFirst: (counts) => model.setColumnBounds(counts, counts, [...counts.keys()]),
    solve: (run) => solveRelaxed(model, run),
    solveFirst(run) {
      let flow = solveRelaxed(model, run)?.flow;
      const isWorthSearching =
        space.tail.length <= MOST_ARCS_TO_SEARCH && space.horizon.loads.every(({ count }) => Number.isInteger(count));
      if (flow && isWorthSearching && !flow.subarray(0, countFirstArcs(space)).every(isWhole))
        flow = searchWhole(model, run);
      return flow && nearestWhole(space, flow);
    },
    dispose: () => model.dispose(),
  };
}

/** A min-cost flow where the network is one, and an LP where types or windows compete for a load. */
export async function createProgram(space: TimeSpace): Promise<Program> {
  const problem = asFlow(space);
  return problem ? flowProgram(space, problem) : linearProgram(space);
}

/** The best first period of one network, as counts by arc. Undefined if the run is interrupted. */
export async function planAlone(space: TimeSpace, run: Run): Promise<Float64Array | undefined> {
  await run.breathe();
  const program = await createProgram({ ...space, profit: withTiesBroken(space) });
  try {
    return program.solveFirst(run);
  } finally {
    program.dispose();
  }
}
