import { Basis } from "./basis.js";
import { crossOver } from "./crossover.js";
import type { Network } from "./network.js";
import { Potentials } from "./potentials.js";
import { Renumbering } from "./renumbering.js";
import type { ResidualGraph } from "./residual-graph.js";
import { ARTIFICIAL } from "./spanning-tree.js";
import { StartingTree } from "./starting-tree.js";

/** At the optimum no reduced cost is below minus this share of the largest potential: 8 units in its last place. */
const FINAL_TOLERANCE = 2 ** -49;
/** The share that is ignored until then, to stay clear of the drift from pivots. */
const WORKING_TOLERANCE = 2 ** -40;
/** A reduced cost smaller than this share may be mere drift, and is checked on its cycle. */
const DOUBTFUL = 2 ** -30;

// Work is counted in the time it takes to price one arc.
const WORK_PER_PIVOT = 30;
const WORK_PER_CYCLE_NODE = 2;
const WORK_BETWEEN_POLLS = 200_000;
const PIVOTS_BETWEEN_TUNINGS = 32;
/** Renumbering pays once the nodes outgrow the fastest cache, and after this much tree work for each arc and node. */
const LEAST_NODES_TO_RENUMBER = 2000;
const WORK_BETWEEN_RENUMBERINGS = 40;

export type Outcome = "optimal" | "infeasible" | "unbounded" | "stopped";

/**
 * The primal network simplex method on strongly feasible trees (Cunningham 1976, "A network simplex method").
 *
 * It first drives out the artificial arcs that fill shortfalls, whose penalty exceeds the cost of any path. Once the
 * last has gone, the potentials are computed anew from real costs alone, so the penalty never touches the answer.
 * Every pivot is on a cycle that saves cost beyond rounding error, so the method cannot go round in circles.
 */
export class Simplex {
  readonly basis: Basis;
  readonly potentials: Potentials;
  readonly #network: Network;
  #startingTree: StartingTree | undefined;
  #renumbering: Renumbering | undefined;
  #largestCost = 0;
  #pivotWork = 0;

  constructor(network: Network) {
    this.#network = network;
    this.basis = new Basis(network);
    this.potentials = new Potentials(network, this.basis.tree);
  }

  /** The effort of the last solve. */
  get work(): number {
    return this.basis.pricing.scanned + this.#treeWork;
  }

  get #treeWork(): number {
    return this.#pivotWork + WORK_PER_CYCLE_NODE * this.basis.tree.steps;
  }

  restart(): void {
    this.basis.clear();
    if (this.basis.pricing.isDense) return;
    this.#startingTree ??= new StartingTree(this.#network, this.basis);
    // Between hubs, pivots find a far shallower tree than cheapest paths to an arbitrary node do.
    this.#startingTree.grow(!this.potentials.hasHubs);
  }

  /** Replaces the basis by one whose flow is the graph's feasible one, but for pivots on the arcs left loose. */
  adopt(graph: ResidualGraph): void {
    const network = this.#network;
    const { potentials } = this;
    const loose = crossOver(network, graph, this.basis);
    this.basis.tree.listNodes();
    potentials.isGrouped = potentials.hasHubs;
    potentials.refresh();
    for (const { arc, carried } of loose) {
      const spare = network.span(arc) - carried;
      const gap = potentials.at(network.ends[2 * arc]!) - potentials.at(network.ends[2 * arc + 1]!);
      const wasRaised = network.cost[arc]! + gap < 0 && this.#pivot(2 * arc, spare, carried);
      if (!wasRaised) this.#pivot(2 * arc + 1, carried, spare);
    }
    this.basis.tree.listNodes();
    potentials.isGrouped = false;
  }

  /** Goes on from the present basis. Leaves `basis.flow` valid whenever `basis.shortNodes` is 0. */
  solve(shouldStop: () => boolean): Outcome {
    const { basis, potentials } = this;
    this.#pivotWork = 0;
    basis.pricing.scanned = 0;
    basis.tree.steps = 0;
    potentials.hubWork = 0;
    potentials.isGrouped = false;
    this.#fit();
    if (basis.imbalance !== 0) return "infeasible";
    if (basis.shortNodes > 0) {
      const outcome = this.#improve(shouldStop, true);
      if (outcome === "unbounded") return this.#checkUnbounded(shouldStop);
      if (basis.shortNodes > 0) {
        if (outcome === "stopped") return outcome;
        // A shortfall may be only the pivots' rounding error, which fitting removes.
        this.#fit();
        if (basis.shortNodes > 0) return "infeasible";
      }
    }
    const outcome = this.#improve(shouldStop, false);
    basis.computeFlow();
    return outcome;
  }

  #fit(): void {
    const { nodeCount, largestCost } = this.#network;
    this.#largestCost = largestCost;
    this.basis.fit(2 * nodeCount * (largestCost || 1));
  }

  /** A cycle without end makes the problem unbounded only if it has a flow at all, so solve it without costs. */
  #checkUnbounded(shouldStop: () => boolean): Outcome {
    const costless = new Simplex(this.#network.withoutCosts());
    costless.restart();
    const outcome = costless.solve(shouldStop);
    return outcome === "optimal" ? "unbounded" : outcome;
  }

  /** Pivots until no move saves cost, or, with `untilFeasible`, until no shortfall is left. */
  #improve(shouldStop: () => boolean, untilFeasible: boolean): Outcome {
    try {
      return this.#pivotRepeatedly(shouldStop, untilFeasible);
    } finally {
      this.basis.tree.listNodes();
      if (this.#renumbering?.undo()) this.potentials.refresh();
    }
  }

  #pivotRepeatedly(shouldStop: () => boolean, untilFeasible: boolean): Outcome {
    const { basis, potentials } = this;
    const { pricing, tree } = basis;
    const network = this.#network;
    const renumberingGap =
      tree.root < LEAST_NODES_TO_RENUMBER ? Infinity : WORK_BETWEEN_RENUMBERINGS * (network.arcCount + tree.root);
    let nextRenumbering = this.#treeWork + renumberingGap;
    let isFinishing = false;
    let sinceRefresh = 0;
    let sinceTuning = PIVOTS_BETWEEN_TUNINGS - 1;
    let workAtTuning = -1;
    let nextPoll = 0;
    potentials.refresh();
    while (!untilFeasible || basis.shortNodes > 0) {
      let needsRefresh = false;
      if (++sinceTuning === PIVOTS_BETWEEN_TUNINGS) {
        if (workAtTuning >= 0) pricing.tuneBlockSize((this.#treeWork - workAtTuning) / sinceTuning);
        workAtTuning = this.#treeWork;
        sinceTuning = 0;
        if (this.work >= nextPoll) {
          nextPoll = this.work + WORK_BETWEEN_POLLS;
          if (shouldStop()) return "stopped";
        }
        const groupingPays = !potentials.isGrouped && potentials.hubWork > pricing.scanned + 4 * tree.root;
        if (groupingPays) potentials.isGrouped = true;
        needsRefresh = groupingPays || sinceRefresh > 1000 + tree.root || this.#treeWork > nextRenumbering;
      }
      if (!needsRefresh) {
        const scale = Math.max(potentials.largest, this.#largestCost);
        const tolerance = isFinishing ? FINAL_TOLERANCE * potentials.largest : WORKING_TOLERANCE * scale;
        const move = pricing.find(potentials, tolerance);
        if (move < 0) {
          if (untilFeasible || (isFinishing && sinceRefresh === 0)) break;
          isFinishing = true;
        } else if (
          sinceRefresh === 0 ||
          pricing.reducedCost < -DOUBTFUL * scale ||
          tree.savesCost(network.ends[move]!, network.ends[move ^ 1]!, network.moveCost(move))
        ) {
          sinceRefresh++;
          if (this.#pivot(move, network.span(move >> 1), 0)) continue;
          return "unbounded";
        }
      }
      tree.listNodes();
      if (this.#treeWork > nextRenumbering) {
        nextRenumbering = this.#treeWork + renumberingGap;
        this.#renumbering ??= new Renumbering(network, basis, potentials);
        this.#renumbering.followTree();
      }
      potentials.refresh();
      sinceRefresh = 0;
    }
    return "optimal";
  }

  /**
   * Sends all it can round the cycle that `move` closes, given the room of that move and of its opposite.
   * Returns false, and changes nothing, if there is no limit.
   */
  #pivot(move: number, room: number, roomBack: number): boolean {
    const network = this.#network;
    const { basis } = this;
    const { tree } = basis;
    const { parent, upRoom, downRoom, upMove, upCost } = tree;
    const from = network.ends[move]!;
    const to = network.ends[move ^ 1]!;
    const apex = tree.trace(from, to);
    let amount = 0;
    let oldTop = ~apex;
    let isBlockedUp = false;
    this.#pivotWork += WORK_PER_PIVOT;
    if (apex >= 0) {
      // Of the arcs that fill up, the last from the apex in the flow's direction leaves. Hence `<` and then `<=`.
      amount = room;
      for (let node = from; node !== apex; node = parent[node]!) {
        if (downRoom[node]! < amount) {
          amount = downRoom[node]!;
          oldTop = node;
        }
      }
      for (let node = to; node !== apex; node = parent[node]!) {
        if (upRoom[node]! <= amount) {
          amount = upRoom[node]!;
          oldTop = node;
          isBlockedUp = true;
        }
      }
      if (amount === Infinity) return false;
      tree.push(from, to, apex, amount);
      if (oldTop < 0) {
        basis.rest(move ^ 1);
        return true;
      }
    }

    const leaving = upMove[oldTop]!;
    if (leaving !== ARTIFICIAL) basis.rest(isBlockedUp ? leaving ^ 1 : leaving);
    else if (upCost[oldTop] !== 0) basis.shortNodes--;
    basis.enter(move >> 1);
    const newTop = isBlockedUp ? to : from;
    tree.regraft(oldTop, newTop, isBlockedUp ? from : to);
    upMove[newTop] = isBlockedUp ? move ^ 1 : move;
    upCost[newTop] = network.moveCost(upMove[newTop]!);
    upRoom[newTop] = isBlockedUp ? roomBack + amount : room - amount;
    downRoom[newTop] = isBlockedUp ? room - amount : roomBack + amount;
    this.#pivotWork += this.potentials.update(oldTop, newTop);
    return true;
  }
}
