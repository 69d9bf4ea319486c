import type { Network } from "./network.js";
import { Potentials } from "./potentials.js";
import { Pricing } from "./pricing.js";
import { ARTIFICIAL, SpanningTree } from "./spanning-tree.js";

const AT_LOWER = 0;
const AT_CAPACITY = 1;
const IN_TREE = 2;
const FLOW_TOLERANCE = 2 ** -48;
const FINAL_TOLERANCE = 2 ** -49;
const WORKING_TOLERANCE = 2 ** -40;
const DOUBTFUL = 2 ** -30;
const WORK_BETWEEN_POLLS = 200_000;

export type Outcome = "optimal" | "infeasible" | "unbounded" | "stopped";

export class Simplex {
  readonly flow: Float64Array;
  readonly potentials: Potentials;
  shortfall = 0;
  imbalance = 0;
  pivots = 0;
  readonly #network: Network;
  readonly #tree: SpanningTree;
  readonly #pricing: Pricing;
  readonly #state: Uint8Array;
  readonly #excess: Float64Array;
  #costWeight = 1;
  #largestCost = 0;
  #shortNodes = 0;
  #treeWork = 0;

  constructor(network: Network) {
    this.#network = network;
    this.#tree = new SpanningTree(network.nodeCount);
    this.potentials = new Potentials(this.#tree);
    this.#pricing = new Pricing(network);
    this.#state = new Uint8Array(network.arcCount);
    this.#excess = new Float64Array(network.nodeCount + 1);
    this.flow = new Float64Array(network.arcCount);
  }

  get work(): number {
    return this.#treeWork + this.#pricing.scanned;
  }

  restart(): void {
    this.#state.fill(AT_LOWER);
    this.#tree.clear();
    this.#pricing.rewind();
  }

  /** Call before an arc's capacity changes. */
  releaseArc(arc: number): void {
    if (this.#state[arc] === AT_CAPACITY) this.#state[arc] = AT_LOWER;
  }

  solve(shouldStop: () => boolean): Outcome {
    this.#costWeight = 1;
    this.#settle();
    if (this.imbalance !== 0) return "infeasible";
    let unbounded = false;
    if (this.shortfall > 0) {
      let outcome = this.#improve(shouldStop, true);
      if (outcome === "unbounded") {
        unbounded = true;
        this.#costWeight = 0;
        this.#settle();
        outcome = this.#improve(shouldStop, true);
      }
      this.#settle();
      if (this.shortfall > 0) return outcome === "stopped" ? outcome : "infeasible";
    }
    if (unbounded) return "unbounded";
    const outcome = this.#improve(shouldStop, false);
    this.#settle(true);
    return outcome;
  }

  #settle(keepTree = false): void {
    const network = this.#network;
    const { nodeCount, arcCount, ends, supply, cost, lower, capacity } = network;
    const { parent, upMove, upCost, upRoom, downRoom, order, root } = this.#tree;
    const state = this.#state;
    const excess = this.#excess;
    const flow = this.flow;
    const pricing = this.#pricing;
    const weight = this.#costWeight;
    let volume = 0;
    let total = 0;
    let whole = true;
    let largestCost = 0;
    for (let node = 0; node < nodeCount; node++) {
      const amount = supply[node]!;
      excess[node] = amount;
      volume += Math.abs(amount);
      total += amount;
      if (!Number.isInteger(amount)) whole = false;
    }
    for (let arc = 0; arc < arcCount; arc++) {
      const amount = state[arc] === AT_CAPACITY ? capacity[arc]! : lower[arc]!;
      flow[arc] = amount;
      if (amount !== 0) {
        excess[ends[2 * arc]!]! -= amount;
        excess[ends[2 * arc + 1]!]! += amount;
        volume += Math.abs(amount);
        if (!Number.isInteger(amount)) whole = false;
      }
      if (Math.abs(cost[arc]!) > largestCost) largestCost = Math.abs(cost[arc]!);
      if (state[arc] === IN_TREE) pricing.withdraw(arc);
      else this.#rest(2 * arc + state[arc]!);
    }
    const tolerance = whole && volume <= Number.MAX_SAFE_INTEGER ? 0 : volume * FLOW_TOLERANCE;
    this.imbalance = Math.abs(total) > tolerance ? total : 0;
    this.#largestCost = largestCost * weight;
    const penalty = 2 * nodeCount * (this.#largestCost || 1);
    this.shortfall = 0;
    this.#shortNodes = 0;
    for (let at = nodeCount - 1; at >= 0; at--) {
      const node = order[at]!;
      const move = upMove[node]!;
      let surplus = excess[node]!;
      if (move !== ARTIFICIAL) {
        const arc = move >> 1;
        const span = network.span(arc);
        const wanted = move & 1 ? -surplus : surplus;
        const carried = wanted <= tolerance ? 0 : wanted >= span - tolerance ? span : wanted;
        const sent = move & 1 ? -carried : carried;
        const room = move & 1 ? carried : span - carried;
        flow[arc] = carried === span ? capacity[arc]! : lower[arc]! + carried;
        if (keepTree || (room > 0 && Math.abs(wanted - carried) <= tolerance)) {
          upRoom[node] = room;
          downRoom[node] = move & 1 ? span - carried : carried;
          upCost[node] = weight * network.moveCost(move);
          excess[parent[node]!]! += surplus;
          continue;
        }
        excess[parent[node]!]! += sent;
        surplus -= sent;
        this.#rest(2 * arc + (carried > 0 ? AT_CAPACITY : AT_LOWER));
        parent[node] = root;
        upMove[node] = ARTIFICIAL;
      }
      const short = !keepTree && surplus < -tolerance;
      upRoom[node] = short ? -surplus : Infinity;
      downRoom[node] = short ? Infinity : surplus > tolerance ? surplus : 0;
      upCost[node] = short ? -penalty : 0;
      if (short) {
        this.shortfall -= surplus;
        this.#shortNodes++;
      }
    }
    this.#tree.link();
    this.potentials.refresh();
  }

  #rest(move: number): void {
    const network = this.#network;
    this.#state[move >> 1] = move & 1;
    this.#pricing.offer(move, network.span(move >> 1) > 0 ? this.#costWeight * network.moveCost(move) : Infinity);
  }

  #improve(shouldStop: () => boolean, untilFeasible: boolean): Outcome {
    const pricing = this.#pricing;
    const potentials = this.potentials;
    let precision = WORKING_TOLERANCE;
    let sinceRefresh = 0;
    let nextPoll = this.work;
    let outcome: Outcome = "optimal";
    while (!untilFeasible || this.#shortNodes > 0) {
      if (this.work >= nextPoll) {
        nextPoll = this.work + WORK_BETWEEN_POLLS;
        if (shouldStop()) {
          outcome = "stopped";
          break;
        }
      }
      const scale = Math.max(potentials.largest, this.#largestCost);
      const move = pricing.find(potentials, precision * (precision === FINAL_TOLERANCE ? potentials.largest : scale));
      let stale = sinceRefresh > 1000 + this.#tree.root;
      if (move < 0) {
        if (untilFeasible || (sinceRefresh === 0 && precision === FINAL_TOLERANCE)) break;
        precision = FINAL_TOLERANCE;
        stale = true;
      } else if (sinceRefresh > 0 && pricing.reducedCost > -DOUBTFUL * scale && !this.#savesCost(move)) {
        stale = true;
      }
      if (stale) {
        this.#tree.listNodes();
        potentials.refresh();
        sinceRefresh = 0;
      } else if (this.#pivot(move)) {
        sinceRefresh++;
      } else {
        outcome = "unbounded";
        break;
      }
    }
    this.#tree.listNodes();
    return outcome;
  }

  #savesCost(move: number): boolean {
    const { parent, size, upCost } = this.#tree;
    let from = this.#network.ends[move]!;
    let to = this.#network.ends[move ^ 1]!;
    let total = this.#costWeight * this.#network.moveCost(move);
    let error = 0;
    while (from !== to) {
      if (size[from]! < size[to]!) {
        total -= upCost[from]!;
        from = parent[from]!;
      } else {
        total += upCost[to]!;
        to = parent[to]!;
      }
      error += Math.abs(total);
    }
    return total < -error * Number.EPSILON;
  }

  #pivot(move: number): boolean {
    const network = this.#network;
    const tree = this.#tree;
    const { parent, size, upRoom, downRoom, upMove, upCost } = tree;
    const from = network.ends[move]!;
    const to = network.ends[move ^ 1]!;
    const span = network.span(move >> 1);
    let down = from;
    let up = to;
    let leastDown = Infinity;
    let leastUp = Infinity;
    let downBlock = -1;
    let upBlock = -1;
    let steps = 0;
    while (down !== up) {
      if (size[down]! < size[up]!) {
        if (downRoom[down]! < leastDown) {
          leastDown = downRoom[down]!;
          downBlock = down;
        }
        down = parent[down]!;
      } else {
        if (upRoom[up]! <= leastUp) {
          leastUp = upRoom[up]!;
          upBlock = up;
        }
        up = parent[up]!;
      }
      steps++;
    }
    const apex = up;
    const amount = Math.min(leastDown, span, leastUp);
    if (amount === Infinity) return false;
    this.pivots++;
    this.#treeWork += 3 * steps + 20;
    if (amount > 0) tree.push(from, to, apex, amount);
    const blockedUp = leastUp === amount;
    if (!blockedUp && span === amount) {
      this.#rest(move ^ 1);
      return true;
    }
    const oldTop = blockedUp ? upBlock : downBlock;
    const newTop = blockedUp ? to : from;
    const leaving = upMove[oldTop]!;
    if (leaving !== ARTIFICIAL) this.#rest(blockedUp ? leaving ^ 1 : leaving);
    else if (upCost[oldTop] !== 0) this.#shortNodes--;
    this.#state[move >> 1] = IN_TREE;
    this.#pricing.withdraw(move >> 1);
    tree.regraft(oldTop, newTop, blockedUp ? from : to, apex);
    upMove[newTop] = blockedUp ? move ^ 1 : move;
    upCost[newTop] = this.#costWeight * network.moveCost(upMove[newTop]!);
    upRoom[newTop] = blockedUp ? amount : span - amount;
    downRoom[newTop] = blockedUp ? span - amount : amount;
    this.#treeWork += this.potentials.update(newTop);
    return true;
  }
}
