import { sum } from "@freightopt/foundation/internal";
import {
  type AssignedCost,
  type Assigner,
  type AssignOptions,
  allTrucks,
  costOf,
  countRoutes,
  type TruckRoute,
} from "../assigners/assigner.js";
import { WHOLE } from "../assigners/round-relaxation.js";
import { type Cluster, moneyUnit } from "../clusters.js";
import { LocalSearchAssigner } from "./by-local-search.js";
import { takeTruck } from "./duty.js";
import type { CoverRound, TourCover } from "./tour-cover.js";
import type { PoolTour } from "./tour-pricer.js";

/** What is spent on an assignment, by how many loads are open. All are counts, so any machine gives the same answer. */
const EFFORTS = [
  { loads: 40, rounds: 1000, gap: 0, closingTours: 30_000, nodeLimit: undefined },
  { loads: 200, rounds: 200, gap: 1e-5, closingTours: 3000, nodeLimit: 200 },
  { loads: Infinity, rounds: 40, gap: 3e-3, closingTours: 0, nodeLimit: 0 },
] as const;
type Effort = (typeof EFFORTS)[number];

const MOST_PRICING_EFFORT = 16;
const CLOSING_WORK = 50e6;
/** The share of the tours in use that one step of a dive fixes, at least. */
const DIVE_SHARE = 0.1;
const POLISH_EFFORT = 10;

type Task = Required<Omit<AssignOptions, "run">> & Pick<AssignOptions, "run"> & { readonly open: Int32Array };
type Steps<Result = void> = Generator<undefined, Result>;

/**
 * Assigns any cluster with tours, with a proved bound:
 * 1. A quick assignment gives the first answer and the first columns.
 * 2. Column generation solves the relaxation, which gives the bound.
 * 3. A dive fixes the fullest tours and generates more for the loads left. Local search polishes its result.
 * 4. A cheaper assignment can only use tours that fall short of their pool's best by less than the gap. If those are
 *    few they are all added, and the integer program settles it (as in Baldacci, Christofides and Mingozzi, "An Exact
 *    Algorithm for the Vehicle Routing Problem Based on the Set Partitioning Formulation with Additional Cuts").
 */
export class ColumnAssigner implements Assigner {
  readonly carried: Int32Array;
  readonly trucksUsed: Int32Array;
  readonly #cluster: Cluster;
  readonly #cover: TourCover;
  readonly #quick: Assigner;
  /** For the contracts of other kinds. */
  readonly #others: Assigner;
  readonly #polisher: LocalSearchAssigner;
  #routes: TruckRoute[] = [];
  #cost = Infinity;
  #bound = 0;
  #proof: CoverRound | undefined;

  constructor(cluster: Cluster, cover: TourCover, quick: Assigner, others: Assigner) {
    this.#cluster = cluster;
    this.#cover = cover;
    this.#quick = quick;
    this.#others = others;
    this.#polisher = new LocalSearchAssigner(cluster);
    this.carried = new Int32Array(cluster.copies.length);
    this.trucksUsed = new Int32Array(cluster.fleets.length);
  }

  assign(open: Int32Array, options: AssignOptions = {}): AssignedCost {
    const steps = this.steps(open, options);
    for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
  }

  /** The same as `assign`, with pauses in which the caller can let a signal arrive. */
  *steps(open: Int32Array, options: AssignOptions): Steps<AssignedCost> {
    const { alternateCost, fleets } = this.#cluster;
    const { fallbackCost = alternateCost, trucks = allTrucks(fleets), run } = options;
    const task = { open, fallbackCost, trucks, run };
    const effort = EFFORTS.find(({ loads }) => sum(open) <= loads)!;
    this.#cost = Infinity;
    this.#bound = 0;
    this.#proof = undefined;
    this.#quick.assign(open, task);
    this.#offer(this.#quick.routes(), task);
    for (const stage of [this.#generate, this.#dive, this.#close]) {
      yield;
      if (!this.#isProved && !run?.interruption) yield* stage.call(this, task, effort);
    }
    countRoutes(this.#routes, this);
    return { cost: this.#cost, bound: this.#isProved ? this.#cost : this.#bound };
  }

  get #isProved(): boolean {
    return this.#cost - this.#bound <= WHOLE * Math.max(moneyUnit(this.#cluster), this.#cost * 1e-3);
  }

  #offer(routes: TruckRoute[], { open, fallbackCost }: Task): void {
    this.#cover.addRoutes(routes);
    countRoutes(routes, this);
    const cost = costOf(this, this.#cluster.fleets, open, fallbackCost);
    if (cost >= this.#cost) return;
    this.#cost = cost;
    this.#routes = routes;
  }

  #setTask({ open, fallbackCost, trucks }: Task): void {
    this.#cover.setTask({ demand: open, available: open, fallbackCost, trucks });
  }

  *#generate(task: Task, { rounds, gap }: Effort): Steps {
    this.#setTask(task);
    for (let iteration = 1, effort = 1; iteration <= rounds && effort <= MOST_PRICING_EFFORT; iteration++) {
      const round = this.#cover.round(effort, task.run);
      if (!round) return;
      if (round.bound >= this.#bound) [this.#bound, this.#proof] = [round.bound, round];
      task.run?.report({ stage: "assigning", iteration, objective: this.#cost, bound: this.#bound });
      if (this.#isProved || round.solved.objective - this.#bound < gap * this.#bound) return;
      if (round.added === 0 && round.priced.isExact) return;
      if (round.added === 0) effort *= 4;
      yield;
    }
  }

  /** Gives a tour a truck and the loads of it that are still open, and takes both out of `rest`. */
  #fix({ pool, loads }: PoolTour, rest: Task): TruckRoute[] {
    const carried = loads.filter(
      (load, stop) => loads.slice(0, stop).filter((each) => each === load).length < rest.open[load]!,
    );
    const route = takeTruck(this.#cluster, pool, rest.trucks, carried);
    for (const load of route?.loads ?? []) rest.open[load]!--;
    return route ? [route] : [];
  }

  /** Gives what some tours leave to the other contracts, polishes the tours, and offers the result. */
  #complete(tours: readonly TruckRoute[], rest: Task, task: Task): void {
    const { fleets, pools } = this.#cluster;
    const trucks = task.trucks.map((count, fleet) => (pools[fleets[fleet]!.pool]!.tours ? 0 : count));
    this.#others.assign(rest.open, { ...task, trucks });
    const open = task.open.map((copies, load) => copies - this.#others.carried[load]!);
    this.#polisher.improve(tours, POLISH_EFFORT, open, task);
    this.#offer([...this.#others.routes(), ...this.#polisher.routes()], task);
  }

  *#dive(task: Task): Steps {
    const rest = { ...task, open: task.open.slice(), trucks: task.trucks.slice() };
    const fixed: TruckRoute[] = [];
    for (let before = -1; fixed.length > before; yield) {
      before = fixed.length;
      this.#setTask(rest);
      if (before > 0) this.#cover.round(1, task.run);
      const solved = this.#cover.relax(task.run);
      if (!solved) break;
      const inUse = this.#cover.toursIn(solved).sort((a, b) => b.trucks - a.trucks);
      const wanted = before + DIVE_SHARE * sum(inUse.map(({ trucks }) => trucks));
      const taken = new Set<number>();
      for (const tour of inUse) {
        const isWhole = tour.trucks >= 1 - WHOLE;
        if (!isWhole && (fixed.length >= wanted || tour.loads.some((load) => taken.has(load)))) continue;
        for (let truck = Math.max(1, Math.floor(tour.trucks + WHOLE)); truck > 0; truck--)
          fixed.push(...this.#fix(tour, rest));
        for (const load of tour.loads) taken.add(load);
      }
      const fraction = fixed.length / Math.max(1, sum(task.trucks));
      task.run?.report({
        stage: "assigning",
        iteration: fixed.length,
        fraction,
        objective: this.#cost,
        bound: this.#bound,
      });
    }
    this.#complete(fixed, rest, task);
  }

  *#close(task: Task, { closingTours, nodeLimit }: Effort): Steps {
    if (!this.#proof || closingTours === 0) return;
    const { loadPrice, ceiling } = this.#proof.priced;
    const gap = this.#cost - this.#proof.bound + WHOLE * moneyUnit(this.#cluster);
    const needed: PoolTour[] = [];
    let hasAll = true;
    for (const [pool, search] of this.#cover.pricer.searches.entries()) {
      if (!search || ceiling[pool] === Infinity) continue;
      const budget = { work: CLOSING_WORK, tours: closingTours - needed.length, run: task.run };
      const tours = search.above(loadPrice, task.open, ceiling[pool]! - gap, budget);
      hasAll = tours !== undefined;
      if (!tours) break;
      for (const loads of tours) needed.push({ pool, loads });
      yield;
    }
    // A search among some of the tours proves nothing, and is only worth its time where they are few.
    if (!hasAll && nodeLimit !== undefined) return;
    if (hasAll) this.#cover.add(needed);
    this.#setTask(task);
    const solved = this.#cover.search(hasAll ? nodeLimit : EFFORTS[1].nodeLimit, task.run);
    if (!solved) return;
    if (hasAll) this.#bound = Math.max(this.#bound, Math.min(this.#cost, solved.bound));
    const rest = { ...task, open: task.open.slice(), trucks: task.trucks.slice() };
    const tours = this.#cover.toursIn(solved).flatMap((tour) => Array<PoolTour>(Math.round(tour.trucks)).fill(tour));
    this.#complete(
      tours.flatMap((tour) => this.#fix(tour, rest)),
      rest,
      task,
    );
  }

  routes(): TruckRoute[] {
    return this.#routes;
  }

  /** The prices that prove the bound. */
  marginals(oneMore: Float64Array, oneFewer: Float64Array): void {
    this.#quick.marginals(oneMore, oneFewer);
    if (!this.#proof) return;
    oneMore.set(this.#proof.priced.loadPrice);
    oneFewer.set(oneMore);
  }

  dispose(): void {
    this.#cover.dispose();
    this.#quick.dispose();
    this.#others.dispose();
  }
}
