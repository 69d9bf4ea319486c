import type { Progress, Run } from "@freightopt/foundation";
import { type Cluster, moneyUnit } from "../clusters.js";
import type { CoverModel, Solved } from "../relaxation/cover-model.js";
import {
  type AssignedCost,
  type Assigner,
  type AssignOptions,
  allTrucks,
  costOf,
  countRoutes,
  type TruckRoute,
} from "./assigner.js";
import { roundRelaxation, WHOLE } from "./round-relaxation.js";
import { splitIntoRoutes } from "./split-into-routes.js";

/** Up to this many loads, each marginal comes from a solve of its own. Above it they are the duals. */
export const FEW_LOADS = 24;

export interface SearchLimits {
  /** An assignment this near its bound is good enough. */
  readonly relativeGap: number;
  /** Branch-and-bound nodes to spend when rounding the relaxation is not good enough. */
  readonly nodeLimit?: number;
}

/** All that is known of one demand. */
interface Answer extends AssignedCost {
  readonly open: Int32Array;
  readonly routes: TruckRoute[];
  readonly relaxed: Solved | undefined;
  marginals?: { readonly oneMore: Float64Array; readonly oneFewer: Float64Array };
}

/** For any cluster. The relaxation is usually whole already; if not it is rounded, and then searched if need be. */
export class IntegerProgramAssigner implements Assigner {
  readonly carried: Int32Array;
  readonly trucksUsed: Int32Array;
  readonly #cluster: Cluster;
  readonly #cover: CoverModel;
  readonly #limits: SearchLimits;
  readonly #firstStretch: number;
  /** A few loads meet the same demand again and again, and each solve in HiGHS has a high fixed cost. */
  readonly #remembered = new Map<string, Answer>();
  #fallbackCost: Float64Array;
  #last!: Answer;

  constructor(cluster: Cluster, cover: CoverModel, limits: SearchLimits) {
    this.#cluster = cluster;
    this.#cover = cover;
    this.#limits = limits;
    this.#firstStretch = cluster.copies.length + cluster.fleets.length;
    this.#fallbackCost = cluster.alternateCost;
    this.carried = new Int32Array(cluster.copies.length);
    this.trucksUsed = new Int32Array(cluster.fleets.length);
  }

  assign(open: Int32Array, options: AssignOptions = {}): AssignedCost {
    const { alternateCost, fleets } = this.#cluster;
    const { fallbackCost = alternateCost, trucks = allTrucks(fleets), run } = options;
    this.#cover.setTrucks(trucks);
    if (fallbackCost !== alternateCost || this.#fallbackCost !== alternateCost)
      this.#cover.setFallbackCost(fallbackCost);
    this.#fallbackCost = fallbackCost;
    const key = open.length <= FEW_LOADS && fallbackCost === alternateCost ? `${open} ${trucks}` : undefined;
    this.#last = (key && this.#remembered.get(key)) || this.#solve(open.slice(), trucks, run);
    if (key && !run?.interruption) this.#remembered.set(key, this.#last);
    countRoutes(this.#last.routes, this);
    return { cost: this.#last.cost, bound: this.#last.bound };
  }

  #solve(open: Int32Array, trucks: Int32Array, run: Run | undefined): Answer {
    this.#cover.setDemand(open);
    const relaxed = this.#cover.solve(run, { relax: true });
    const unit = moneyUnit(this.#cluster);
    let bound = relaxed?.objective ?? 0;
    let best = relaxed && roundRelaxation(this.#cluster, this.#cover, relaxed, run);
    const { relativeGap, nodeLimit } = this.#limits;
    if (best && nodeLimit !== 0 && best.objective - bound > WHOLE * unit + relativeGap * best.objective) {
      const onProgress =
        nodeLimit === undefined ? (progress: Progress) => run?.report({ ...progress, stage: "assigning" }) : undefined;
      const searched = this.#cover.solve(run, { relativeGap, nodeLimit, start: best.values, onProgress });
      if (searched && searched.objective <= best.objective) best = searched;
      bound = Math.max(bound, searched?.bound ?? 0);
    }
    const routes = this.#readRoutes(best?.values, open.slice(), trucks);
    countRoutes(routes, this);
    const cost = costOf(this, this.#cluster.fleets, open, this.#fallbackCost);
    return { open, routes, relaxed, cost, bound: cost - bound <= WHOLE * Math.max(unit, cost * 1e-3) ? cost : bound };
  }

  #readRoutes(values: Float64Array | undefined, uncovered: Int32Array, trucksOfFleet: Int32Array): TruckRoute[] {
    const trucksOnArc = this.#cluster.pools.map(({ head }) => new Int32Array(head.length));
    for (const [at, { pool, arcs }] of this.#cover.stretches.entries()) {
      const trucks = Math.round(values?.[this.#firstStretch + at] ?? 0);
      if (trucks > 0) for (const arc of arcs) trucksOnArc[pool]![arc]! += trucks;
    }
    return trucksOnArc.flatMap((trucks, pool) =>
      splitIntoRoutes(this.#cluster, pool, trucks, uncovered, trucksOfFleet),
    );
  }

  routes(): TruckRoute[] {
    return this.#last.routes;
  }

  /** These are the marginals of the relaxation, which are the true ones wherever it is whole. */
  marginals(oneMore: Float64Array, oneFewer: Float64Array): void {
    this.#last.marginals ??= this.#findMarginals(this.#last);
    oneMore.set(this.#last.marginals.oneMore);
    oneFewer.set(this.#last.marginals.oneFewer);
  }

  #findMarginals({ open, relaxed }: Answer): NonNullable<Answer["marginals"]> {
    const fallbackCost = this.#fallbackCost;
    const oneMore = fallbackCost.map((most, load) => Math.max(0, Math.min(most, relaxed?.rowDuals?.[load] ?? most)));
    const oneFewer = oneMore.slice();
    if (!relaxed || open.length > FEW_LOADS) return { oneMore, oneFewer };
    const changeWith = (load: number, by: number): number => {
      this.#cover.setDemand(open.with(load, open[load]! + by));
      return this.#cover.solve(undefined, { relax: true })!.objective - relaxed.objective;
    };
    for (let load = 0; load < open.length; load++) {
      // The dual lies between the two marginals, so at either end of its range it settles one of them.
      if (oneMore[load]! < fallbackCost[load]! && open[load]! < this.#cluster.copies[load]!)
        oneMore[load] = changeWith(load, 1);
      if (oneFewer[load]! > 0 && open[load]! > 0) oneFewer[load] = -changeWith(load, -1);
    }
    return { oneMore, oneFewer };
  }

  dispose(): void {
    this.#cover.dispose();
  }
}
