// Whole plans from a fractional master. The paper solves the master as a MIP (§5.1), which in HiGHS takes longer than the
// whole search, and cannot add the routes that a whole plan lacks.

import type { Run } from "@freightopt/foundation";
import { NONE } from "../model/network.js";
import type { Master, MasterSolution, Route, UsedRoute } from "./master.js";
import type { Pricer } from "./pricing.js";
import type { RouteGraph } from "./route-graph.js";
import { isWhole, type Plan } from "./search.js";

/** Of pricing, to win back what one commitment has lost. */
const MOST_ROUNDS = 10;

/** Vehicles given to routes, and what that leaves. */
class Commitments {
  /** By load. */
  readonly left: number[];
  /** By pool. */
  readonly free: number[];
  readonly #graph: RouteGraph;
  readonly #given: (Route & { count: number })[] = [];

  constructor(graph: RouteGraph) {
    this.#graph = graph;
    this.left = graph.horizon.loads.map(({ count }) => count);
    this.free = graph.starts.map((start) => graph.supply[start]!);
  }

  /** Gives a route as many of the vehicles wanted as fit, and tells how many. */
  give({ pool, arcs }: Route, wanted: number): number {
    const loads = arcs.map((arc) => this.#graph.load[arc]!).filter((load) => load !== NONE);
    const room = loads.map((load) => Math.floor(this.left[load]! / loads.filter((other) => other === load).length));
    const count = Math.min(wanted, this.free[pool]!, ...room);
    if (count <= 0) return 0;
    this.free[pool]! -= count;
    for (const load of loads) this.left[load]! -= count;
    this.#given.push({ pool, arcs, count });
    return count;
  }

  get plan(): Plan {
    const { profit, stepsOf } = this.#graph;
    return {
      profit: this.#given.reduce(
        (sum, { arcs, count }) => arcs.reduce((all, arc) => all + count * profit[arc]!, sum),
        0,
      ),
      itineraries: this.#given.map(({ pool, arcs, count }) => ({ pool, count, steps: arcs.flatMap(stepsOf) })),
    };
  }
}

/** Whole vehicles on the most used routes, as far as the loads go round. Some vehicles may be left without a route. */
export function roundRoutes(graph: RouteGraph, used: readonly UsedRoute[]): Plan {
  const commitments = new Commitments(graph);
  for (const route of used.toSorted((a, b) => b.count - a.count))
    commitments.give(route, isWhole(route.count) ? Math.round(route.count) : Math.ceil(route.count));
  return commitments.plan;
}

/**
 * Commits a vehicle to the route that is nearest to whole, generates routes for the others, and so on until all is whole.
 * Returns the last solution, for `roundRoutes`.
 */
export async function dive(
  graph: RouteGraph,
  master: Master,
  pricer: Pricer,
  start: MasterSolution,
  run: Run,
): Promise<MasterSolution> {
  const commitments = new Commitments(graph);
  const committed = new Map<number, number>();
  let solution = start;
  const commit = (route: UsedRoute): boolean => {
    const before = committed.get(route.column) ?? 0;
    const more = commitments.give(route, Math.ceil(route.count) - before);
    if (more > 0) committed.set(route.column, before + more);
    return more > 0;
  };
  master.restrict([]);
  for (let isStopped = false; !isStopped; ) {
    const split = solution.used.filter(({ count }) => !isWhole(count)).sort((a, b) => (b.count % 1) - (a.count % 1));
    if (!split.some(commit)) break;
    master.commit(committed);
    const target = solution.profit - master.leastGain;
    for (let round = 0; ; round++) {
      await run.breathe();
      const next = run.interruption ? undefined : master.solve(run);
      isStopped = !next;
      if (!next) break;
      solution = next;
      if (next.profit >= target || round === MOST_ROUNDS) break;
      pricer.price(
        commitments.left.map((left, load) => (left > 0 ? next.duals[load]! : Infinity)),
        [],
      );
      const routes = commitments.free.flatMap((free, pool) => (free > 0 ? pricer.routesOf(pool) : []));
      if (master.addGainful(routes, next.duals) === 0) break;
    }
  }
  master.commit(new Map([...committed.keys()].map((column) => [column, 0])));
  return solution;
}
