// Branch-and-price after Cruz, Costa, Munari and Morabito (§4 and §5). The duals are smoothed toward those with the best
// bound, where the paper centres them by an interior-point method. Only Lagrangian bounds prune, and they hold at any duals.

import { sum } from "@freightopt/foundation/internal";
import { NONE } from "../model/network.js";
import type { Book } from "./book.js";
import { dive, roundRoutes } from "./dive.js";
import { greedyPlan } from "./first-plan.js";
import { firstPrices } from "./first-prices.js";
import { offeredLoads } from "./lone-vehicle.js";
import { type Branch, Master, type MasterSolution, type UsedRoute } from "./master.js";
import { Pricer } from "./pricing.js";
import { grainOf, planOf, type RouteGraph, roundDown } from "./route-graph.js";
import { CLOSED_GAP, isWhole, type Search } from "./search.js";

/** The weight of the best duals so far. */
const SMOOTHING = 0.5;
/** There is a dive for a whole plan at the root, and again each time the tree has grown by this factor. */
const HEURISTIC_GROWTH = 4;

interface TreeNode {
  readonly branches: readonly Branch[];
  bound: number;
}

/** By arc, its vehicles. */
function flowOf(used: readonly UsedRoute[]): Map<number, number> {
  const flow = new Map<number, number>();
  for (const { arcs, count } of used) for (const arc of arcs) flow.set(arc, (flow.get(arc) ?? 0) + count);
  return flow;
}

/** The two halves of a fractional flow: by the earliest load that is served in part, or else by the most split arc. */
function branchesOf({ horizon, load }: RouteGraph, flow: ReadonlyMap<number, number>): Branch[] {
  const served = new Map<number, number>();
  for (const [arc, count] of flow)
    if (load[arc] !== NONE) served.set(load[arc]!, (served.get(load[arc]!) ?? 0) + count);
  const split = (totals: ReadonlyMap<number, number>) => [...totals].filter(([, count]) => !isWhole(count));
  const [earliest] = split(served).sort(([a], [b]) => horizon.loads[a]!.earliest - horizon.loads[b]!.earliest);
  const chosen = earliest ?? split(flow).sort(([, a], [, b]) => Math.abs((a % 1) - 0.5) - Math.abs((b % 1) - 0.5))[0];
  if (!chosen) return [];
  const [on, index] = [earliest ? "load" : "arc", chosen[0]] as const;
  return [
    { on, index, side: "upper", limit: Math.floor(chosen[1]) },
    { on, index, side: "lower", limit: Math.ceil(chosen[1]) },
  ];
}

class Tree {
  readonly #book: Book;
  readonly #graph: RouteGraph;
  readonly #search: Search;
  readonly #master: Master;
  readonly #pricer: Pricer;
  readonly #grain: number;
  readonly #leastProfit: number;
  /** By rising bound, and the newest last among equals. The last one is being solved. */
  readonly #open: TreeNode[];
  /** The highest bound of the nodes that are closed. */
  #closedBound = -Infinity;
  #rounds = 0;
  /** Of the last master that was solved. */
  #lastUsed: readonly UsedRoute[] = [];

  constructor(book: Book, graph: RouteGraph, search: Search, master: Master, pricer: Pricer) {
    this.#book = book;
    this.#graph = graph;
    this.#search = search;
    this.#master = master;
    this.#pricer = pricer;
    this.#grain = grainOf(graph);
    this.#leastProfit = pricer.leastProfit();
    this.#open = [{ branches: [], bound: search.bound }];
  }

  /** `prices` are a guess at the loads' duals, toward which the root's are smoothed until better ones come. */
  async explore(prices: Float64Array): Promise<void> {
    const [search, open] = [this.#search, this.#open];
    for (let solved = 0, nextHeuristic = 1; open.length > 0; ) {
      const node = open.at(-1)!;
      const solution =
        solved === 0 || !this.#isSettled(node)
          ? await this.#generateColumns(node, solved === 0 ? prices : undefined)
          : undefined;
      if (!solution && !this.#isSettled(node)) return this.#offerRounded(this.#lastUsed);
      solved++;
      const flow = flowOf(solution?.used ?? []);
      const halves = branchesOf(this.#graph, flow);
      if (solution && halves.length === 0) search.offer(planOf(this.#graph, flow));
      if (solution && halves.length > 0 && !this.#isSettled(node) && solved >= nextHeuristic) {
        this.#offerRounded((await dive(this.#graph, this.#master, this.#pricer, solution, search.run)).used);
        nextHeuristic = HEURISTIC_GROWTH * Math.max(4, solved);
      }
      open.pop();
      if (halves.length === 0 || this.#isSettled(node)) this.#closedBound = Math.max(this.#closedBound, node.bound);
      else {
        const children = halves.map((half) => ({ branches: [...node.branches, half], bound: node.bound }));
        open.splice(open.findLastIndex(({ bound }) => bound <= node.bound) + 1, 0, ...children);
      }
    }
    search.finish(this.#closedBound);
  }

  #offerRounded(used: readonly UsedRoute[]): void {
    this.#search.offer(
      greedyPlan(this.#book, offeredLoads(this.#book.network), this.#search.run, roundRoutes(this.#graph, used)),
    );
  }

  #isSettled({ bound }: TreeNode): boolean {
    return bound === -Infinity || this.#search.settles(bound);
  }

  /**
   * Solves a node's relaxation, lowering its bound on the way. Undefined if the run is interrupted or the node is settled
   * first. The root goes on while it is feasible, since its duals are part of the result.
   */
  async #generateColumns(node: TreeNode, guess?: Float64Array): Promise<MasterSolution | undefined> {
    const [master, pricer, search] = [this.#master, this.#pricer, this.#search];
    const isRoot = node.branches.length === 0;
    master.restrict(node.branches);
    const boundAt = (duals: Float64Array): number => {
      const prices = master.pricesOf(duals);
      return prices.ofLimits + pricer.price(prices.loads, prices.arcs);
    };
    let best = guess && { duals: guess, bound: boundAt(guess) };
    for (;;) {
      await search.run.breathe();
      const solution = search.run.interruption ? undefined : master.solve(search.run);
      if (!solution) return undefined;
      const { duals, profit, shortfall } = solution;
      this.#lastUsed = solution.used;
      let added = 0;
      for (const weight of best ? [SMOOTHING, 0] : [0]) {
        const smoothed = duals.map((dual, row) => dual + weight * ((best?.duals[row] ?? dual) - dual));
        const bound = boundAt(smoothed);
        if (!best || bound < best.bound) best = { duals: smoothed, bound };
        if (best.bound - profit <= 1e-3 * CLOSED_GAP * Math.max(search.moneyUnit, Math.abs(profit))) break;
        const routes = this.#graph.starts.flatMap((_, pool) => pricer.routesOf(pool));
        added = master.addGainful(routes, duals);
        if (added > 0) break;
      }
      this.#lower(node, best!.bound);
      if (node.bound === -Infinity || (!isRoot && this.#isSettled(node))) return undefined;
      if (added > 0) continue;
      if (shortfall > 1e-7) {
        master.raisePenalty();
        continue;
      }
      if (isRoot) search.relaxation = { profit, loadValues: master.pricesOf(best!.duals).loads };
      return solution;
    }
  }

  #lower(node: TreeNode, bound: number): void {
    // With no plan under a node, its bound falls without end as the penalty rises.
    const isEmpty = bound < this.#leastProfit - this.#search.moneyUnit - 1e-6 * Math.abs(bound);
    node.bound = isEmpty ? -Infinity : Math.min(node.bound, roundDown(bound, this.#grain));
    this.#search.tighten(Math.max(node.bound, this.#open.at(-2)?.bound ?? -Infinity, this.#closedBound));
    if (this.#search.bound > -Infinity)
      this.#search.report(node.branches.length === 0 ? "generating routes" : "branching", ++this.#rounds);
  }
}

export async function branchAndPrice(book: Book, graph: RouteGraph, search: Search): Promise<void> {
  const pricer = new Pricer(graph);
  const vehicles = sum(graph.supply);
  // The penalty is raised if it proves too low, so a few times what a vehicle earns is enough to begin with.
  const penalty = search.moneyUnit + (4 * Math.abs(pricer.price([], []))) / vehicles;
  const master = await Master.create(graph, penalty, search.moneyUnit);
  try {
    const { prices, routes } = await firstPrices(graph, pricer, search);
    const poolAt = new Map(graph.starts.map((start, pool) => [start, pool]));
    for (let arc = 0; arc < graph.tail.length; arc++)
      if (graph.head[arc] === graph.end && poolAt.has(graph.tail[arc]!))
        routes.push({ pool: poolAt.get(graph.tail[arc]!)!, arcs: [arc] });
    master.add(routes);
    await new Tree(book, graph, search, master, pricer).explore(prices);
  } finally {
    master.dispose();
  }
}
