import { type Run, SolverError } from "@freightopt/foundation";
import { createModel, type LinearModel, type LinearResult, type LinearSolveOptions } from "@freightopt/lp-core";
import type { Cluster } from "../clusters.js";
import { coverProgram, type Stretch } from "./cover-program.js";

/** From this many columns, the simplex method is far slower than interior point when it has no basis to start from. */
const LARGE_PROGRAM = 10_000;

export type Solved = Extract<LinearResult, { values: Float64Array }>;

/** The cheapest cover of a fractional demand, with its duals. */
export interface FractionalCover {
  readonly cost: number;
  /** What one more unit of each load's demand costs. */
  readonly loadPrice: Float64Array;
  /** By column of the program, in which added columns come last. */
  readonly values: Float64Array;
}

/** A cluster's covering program in HiGHS, which stays warm from one demand to the next. Dispose of it after use. */
export class CoverModel {
  readonly model: LinearModel;

  readonly stretches: readonly Stretch[];
  /** By fleet, the trucks on offer. */
  readonly trucks: Float64Array;
  /** By pool, the row that balances its trucks with its routes. */
  readonly startRows: readonly number[];
  readonly #alternateCost: Float64Array;
  readonly #loads: Int32Array;
  readonly #unlimited: Float64Array;
  #isCold = true;

  private constructor(
    cluster: Cluster,
    model: LinearModel,
    stretches: readonly Stretch[],
    startRows: readonly number[],
  ) {
    this.model = model;
    this.stretches = stretches;
    this.startRows = startRows;
    this.trucks = Float64Array.from(cluster.fleets, ({ count }) => count);
    this.#alternateCost = cluster.alternateCost;
    this.#loads = cluster.copies.map((_, load) => load);
    this.#unlimited = new Float64Array(cluster.copies.length).fill(Infinity);
  }

  static async create(cluster: Cluster): Promise<CoverModel> {
    const { problem, stretches, startRows } = coverProgram(cluster);
    return new CoverModel(cluster, await createModel(problem), stretches, startRows);
  }

  setDemand(demand: ArrayLike<number>): void {
    this.model.setRowBounds(demand, this.#unlimited, this.#loads);
  }

  setTrucks(trucks: ArrayLike<number>): void {
    if (this.trucks.every((count, fleet) => count === trucks[fleet])) return;
    this.trucks.set(trucks);
    const columns = Int32Array.from(this.trucks.keys(), (fleet) => this.#loads.length + fleet);
    this.model.setColumnBounds(new Float64Array(columns.length), this.trucks, columns);
  }

  setFallbackCost(cost: Float64Array): void {
    this.model.setCosts(cost, this.#loads);
  }

  /** Undefined if the run was interrupted before there was an answer. */
  solve(run: Run | undefined, options: LinearSolveOptions): Solved | undefined {
    if (run?.interruption) return undefined;
    const method =
      this.#isCold && this.stretches.length > LARGE_PROGRAM ? "interior-point" : (options.method ?? "simplex");
    this.#isCold = false;
    const result = this.model.solve({
      ...options,
      method,
      signal: run?.signal,
      timeLimitSeconds: run?.remainingSeconds,
    });
    if (result.status === "infeasible" || result.status === "unbounded") {
      throw new SolverError(
        `HiGHS called a cover ${result.status}, which it cannot be; the costs may span too wide a range`,
      );
    }
    return result.status === "optimal" || (result.status === "feasible" && !options.relax) ? result : undefined;
  }

  /** Undefined if the run was interrupted first. */
  cover(demand: Float64Array, run?: Run): FractionalCover | undefined {
    this.setDemand(demand);
    const result = this.solve(run, { relax: true });
    if (!result && !run?.interruption && (run?.remainingSeconds ?? Infinity) === Infinity)
      throw new SolverError("no cover could be proved cheapest; the costs may span too wide a range");
    if (!result) return undefined;
    const loadPrice = this.#alternateCost.map((most, load) => Math.max(0, Math.min(most, result.rowDuals![load]!)));
    return { cost: result.objective, loadPrice, values: result.values };
  }

  dispose(): void {
    this.model.dispose();
  }
}
