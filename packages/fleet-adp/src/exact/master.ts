import { type Run, SolverError } from "@freightopt/foundation";
import { createModel, type LinearModel } from "@freightopt/lp-core";
import { NONE } from "../model/network.js";
import type { RouteGraph } from "./route-graph.js";

/** In units of money. */
const LEAST_REDUCED_PROFIT = 1e-7;

/** A limit on the truckloads taken of one load, or on the vehicles on one arc. */
export interface Branch {
  readonly on: "load" | "arc";
  readonly index: number;
  readonly side: "lower" | "upper";
  readonly limit: number;
}

export interface Route {
  readonly pool: number;
  readonly arcs: readonly number[];
}

export interface UsedRoute extends Route {
  readonly column: number;
  readonly count: number;
}

export interface MasterSolution {
  readonly profit: number;
  /** The routes in use, with their vehicles. */
  readonly used: readonly UsedRoute[];
  /** The vehicles and truckloads that only artificial columns cover. */
  readonly shortfall: number;
  /** By row. */
  readonly duals: Float64Array;
}

/**
 * The restricted master: how many vehicles take each route known so far. Its rows are the loads, the pools, and then every
 * arc that was ever branched on. Each row has an artificial column, so that a lack of routes never looks like infeasibility.
 */
export class Master {
  readonly leastGain: number;
  readonly #graph: RouteGraph;
  readonly #model: LinearModel;
  /** By column; undefined for an artificial one. */
  readonly #routes: (Route | undefined)[] = [];
  readonly #known = new Set<string>();
  readonly #artificials: number[] = [];
  readonly #rowOfArc = new Map<number, number>();
  readonly #loadCount: number;
  #penalty: number;
  #lower: number[] = [];
  #upper: number[] = [];

  static async create(graph: RouteGraph, penalty: number, moneyUnit: number): Promise<Master> {
    const upper = Array(graph.horizon.loads.length + graph.starts.length).fill(0);
    const entries = { row: [], column: [], value: [] };
    return new Master(
      graph,
      await createModel({ sense: "max", columns: { cost: [] }, rows: { upper }, entries }),
      penalty,
      moneyUnit,
    );
  }

  private constructor(graph: RouteGraph, model: LinearModel, penalty: number, moneyUnit: number) {
    this.leastGain = LEAST_REDUCED_PROFIT * moneyUnit;
    this.#graph = graph;
    this.#model = model;
    this.#penalty = penalty;
    this.#loadCount = graph.horizon.loads.length;
    this.#addArtificials([...Array(model.rowCount).keys()]);
  }

  /** Sets the limits of one node of the tree, in place of the last one's. */
  restrict(branches: readonly Branch[]): void {
    const { horizon, starts, supply } = this.#graph;
    for (const { on, index } of branches) if (on === "arc" && !this.#rowOfArc.has(index)) this.#addArcRow(index);
    const [vehicles, arcs] = [starts.map((start) => supply[start]!), [...this.#rowOfArc.keys()]];
    this.#lower = [...horizon.loads.map(() => -Infinity), ...vehicles, ...arcs.map(() => -Infinity)];
    this.#upper = [...horizon.loads.map(({ count }) => count), ...vehicles, ...arcs.map(() => Infinity)];
    for (const { on, index, side, limit } of branches)
      (side === "lower" ? this.#lower : this.#upper)[on === "load" ? index : this.#rowOfArc.get(index)!] = limit;
    this.#model.setRowBounds(this.#lower, this.#upper);
  }

  /** Adds those that are new, and tells how many they were. */
  add(routes: readonly Route[]): number {
    const fresh = routes.filter(({ arcs }) => this.#known.size < this.#known.add(arcs.join()).size);
    if (fresh.length === 0) return 0;
    const rows = fresh.map((route) => this.#rowsOf(route));
    const row = rows.flat();
    this.#model.addColumns(
      { cost: fresh.map((route) => this.#profitOf(route)) },
      { row, column: rows.flatMap((own, column) => own.map(() => column)), value: row.map(() => 1) },
    );
    for (const route of fresh) this.#routes.push(route);
    return fresh.length;
  }

  /** The same, for those that gain at these duals. */
  addGainful(routes: readonly Route[], duals: Float64Array): number {
    const gainOf = (route: Route): number =>
      this.#rowsOf(route).reduce((rest, row) => rest - duals[row]!, this.#profitOf(route));
    return this.add(routes.filter((route) => gainOf(route) > this.leastGain));
  }

  /** Sets the fewest vehicles on some routes, by column. */
  commit(fewest: ReadonlyMap<number, number>): void {
    this.#model.setColumnBounds([...fewest.values()], Array(fewest.size).fill(Infinity), [...fewest.keys()]);
  }

  /** What routes pay under some duals, and what the limits are worth at those prices. A pool's dual plays no part. */
  pricesOf(duals: Float64Array): { loads: Float64Array; arcs: [number, number][]; ofLimits: number } {
    let ofLimits = 0;
    const priceOf = (row: number): number => {
      const limit = duals[row]! > 0 ? this.#upper[row]! : this.#lower[row]!;
      if (!Number.isFinite(limit)) return 0;
      ofLimits += duals[row]! * limit;
      return duals[row]!;
    };
    const loads = Float64Array.from({ length: this.#loadCount }, (_, row) => priceOf(row));
    const arcs = [...this.#rowOfArc].map(([arc, row]): [number, number] => [arc, priceOf(row)]);
    return { loads, arcs, ofLimits };
  }

  /** Undefined if the run is interrupted. */
  solve(run: Run): MasterSolution | undefined {
    const result = this.#model.solve({ signal: run.signal, timeLimitSeconds: run.remainingSeconds });
    if (result.stoppedBy !== "completed") return undefined;
    if (result.status !== "optimal") throw new SolverError(`the master problem is ${result.status}; try arc-mip`);
    const shortfall = this.#artificials.reduce((sum, column) => sum + result.values[column]!, 0);
    const used: UsedRoute[] = [];
    for (const [column, route] of this.#routes.entries())
      if (route && result.values[column]! > 0) used.push({ ...route, column, count: result.values[column]! });
    return { profit: result.objective, used, shortfall, duals: result.rowDuals! };
  }

  raisePenalty(): void {
    this.#penalty *= 10;
    if (this.#penalty > 1e19)
      throw new SolverError("the master problem stays short of routes at any price; try arc-mip");
    this.#model.setCosts(
      this.#artificials.map(() => -this.#penalty),
      this.#artificials,
    );
  }

  dispose(): void {
    this.#model.dispose();
  }

  #profitOf({ arcs }: Route): number {
    return arcs.reduce((sum, arc) => sum + this.#graph.profit[arc]!, 0);
  }

  #rowsOf({ pool, arcs }: Route): number[] {
    const rows = [this.#loadCount + pool];
    for (const arc of arcs) {
      if (this.#graph.load[arc] !== NONE) rows.push(this.#graph.load[arc]!);
      if (this.#rowOfArc.has(arc)) rows.push(this.#rowOfArc.get(arc)!);
    }
    return rows;
  }

  #addArtificials(row: readonly number[]): void {
    this.#model.addColumns(
      { cost: row.map(() => -this.#penalty) },
      { row, column: [...row.keys()], value: row.map(() => 1) },
    );
    for (const _ of row) this.#artificials.push(this.#routes.push(undefined) - 1);
  }

  #addArcRow(arc: number): void {
    const column = this.#routes.flatMap((route, at) => (route?.arcs.includes(arc) ? [at] : []));
    const row = this.#model.addRows(
      { upper: [Infinity] },
      { row: column.map(() => 0), column, value: column.map(() => 1) },
    );
    this.#rowOfArc.set(arc, row);
    this.#addArtificials([row]);
  }
}
