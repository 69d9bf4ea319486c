import type { Run } from "@freightopt/foundation";
import type { Cluster } from "../clusters.js";
import type { CoverModel, Solved } from "../relaxation/cover-model.js";
import { type AssignedCost, type Assigner, type AssignOptions, costOf, type TruckRoute } from "./assigner.js";
import { splitIntoRoutes } from "./split-into-routes.js";

/** Up to this many loads, each marginal comes from a solve of its own. Above it they are the duals. */
export const FEW_LOADS = 24;
const WHOLE = 1e-6;

export interface SearchLimits {
  /** An assignment this near its bound is good enough. */
  readonly relativeGap: number;
  /** Branch-and-bound nodes to spend when rounding the relaxation is not good enough. */
  readonly nodeLimit?: number;
}

/** For any cluster. The relaxation is usually whole already; if not it is rounded, and then searched if need be. */
export class IntegerProgramAssigner implements Assigner {
  readonly carried: Int32Array;
  readonly trucksUsed: Int32Array;
  readonly #cluster: Cluster;
  readonly #cover: CoverModel;
  readonly #limits: SearchLimits;
  readonly #firstStretch: number;
  readonly #open: Int32Array;
  #fallbackCost: Float64Array;
  #relaxed: Solved | undefined;
  #routes: TruckRoute[] = [];

  constructor(cluster: Cluster, cover: CoverModel, limits: SearchLimits) {
    this.#cluster = cluster;
    this.#cover = cover;
    this.#limits = limits;
    this.#firstStretch = cluster.copies.length + cluster.fleets.length;
    this.#open = new Int32Array(cluster.copies.length);
    this.#fallbackCost = cluster.alternateCost;
    this.carried = new Int32Array(cluster.copies.length);
    this.trucksUsed = new Int32Array(cluster.fleets.length);
  }

  assign(open: Int32Array, { fallbackCost = this.#cluster.alternateCost, run }: AssignOptions = {}): AssignedCost {
    const { alternateCost, fleets } = this.#cluster;
    if (fallbackCost !== alternateCost || this.#fallbackCost !== alternateCost)
      this.#cover.setFallbackCost(fallbackCost);
    this.#fallbackCost = fallbackCost;
    this.#open.set(open);
    this.#cover.setDemand(open);

    this.#relaxed = this.#cover.solve(run, { relax: true });
    let bound = this.#relaxed?.objective ?? 0;
    let best = this.#relaxed && this.#round(this.#relaxed, run);
    const { relativeGap, nodeLimit } = this.#limits;
    if (best && nodeLimit !== 0 && best.objective - bound > WHOLE + relativeGap * best.objective) {
      const onProgress = run && ((progress: object) => run.report({ iteration: 0, ...progress, stage: "assigning" }));
      const searched = this.#cover.solve(run, { relativeGap, nodeLimit, start: best.values, onProgress });
      if (searched && searched.objective <= best.objective) best = searched;
      bound = Math.max(bound, searched?.bound ?? 0);
    }
    this.#readRoutes(best?.values);
    const cost = costOf(this, fleets, open, fallbackCost);
    return { cost, bound: cost - bound <= WHOLE * Math.max(1, cost * 1e-3) ? cost : bound };
  }

  /** Rounds up one stretch at a time and solves again. A pool's flows are whole at corners, so this stays feasible. */
  #round(relaxed: Solved, run: Run | undefined): Solved | undefined {
    const { model } = this.#cover;
    const rounded = new Set<number>();
    let solved: Solved | undefined = relaxed;
    while (solved) {
      const values: Float64Array = solved.values;
      let choice = -1;
      let largestPart = WHOLE;
      for (let column = this.#firstStretch; column < values.length; column++) {
        const part = values[column]! - Math.floor(values[column]! + WHOLE);
        if (part > largestPart) [choice, largestPart] = [column, part];
      }
      if (choice === -1) break;
      rounded.add(choice);
      model.setColumnBounds([Math.ceil(values[choice]!)], [Infinity], [choice]);
      solved = this.#cover.solve(run, { relax: true });
    }
    for (const column of rounded) model.setColumnBounds([0], [Infinity], [column]);
    return solved;
  }

  #readRoutes(values: Float64Array | undefined): void {
    const trucksOnArc = this.#cluster.pools.map(({ head }) => new Int32Array(head.length));
    for (const [at, { pool, arcs }] of this.#cover.stretches.entries()) {
      const trucks = Math.round(values?.[this.#firstStretch + at] ?? 0);
      if (trucks > 0) for (const arc of arcs) trucksOnArc[pool]![arc]! += trucks;
    }
    const uncovered = this.#open.slice();
    this.#routes = trucksOnArc.flatMap((trucks, pool) => splitIntoRoutes(this.#cluster, pool, trucks, uncovered));
    for (let load = 0; load < uncovered.length; load++) this.carried[load] = this.#open[load]! - uncovered[load]!;
    this.trucksUsed.fill(0);
    for (const { fleet } of this.#routes) this.trucksUsed[fleet]!++;
  }

  routes(): TruckRoute[] {
    return this.#routes;
  }

  /** These are the marginals of the relaxation, which are the true ones wherever it is whole. */
  marginals(oneMore: Float64Array, oneFewer: Float64Array): void {
    const relaxed = this.#relaxed;
    const open = this.#open;
    const { model } = this.#cover;
    for (let load = 0; load < open.length; load++) {
      const most = this.#fallbackCost[load]!;
      const dual = Math.max(0, Math.min(most, relaxed?.rowDuals?.[load] ?? most));
      oneMore[load] = oneFewer[load] = dual;
      if (!relaxed || open.length > FEW_LOADS) continue;
      const changeWith = (demand: number): number => {
        model.setRowBounds([demand], [Infinity], [load]);
        const changed = this.#cover.solve(undefined, { relax: true })!.objective;
        model.setRowBounds([open[load]!], [Infinity], [load]);
        return changed - relaxed.objective;
      };
      // The dual lies between the two marginals, so at either end of its range it settles one of them.
      if (dual < most && open[load]! < this.#cluster.copies[load]!) oneMore[load] = changeWith(open[load]! + 1);
      if (dual > 0 && open[load]! > 0) oneFewer[load] = -changeWith(open[load]! - 1);
    }
  }

  dispose(): void {
    this.#cover.dispose();
  }
}
