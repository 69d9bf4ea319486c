import type { Network } from "./network.js";

/**
 * A typical cost is rounded to one unit for each this many nodes. The larger the network, the dearer are the pivots
 * that mend a coarse rounding.
 */
const NODES_PER_COST_UNIT = 160;
const LEAST_COST_UNITS = 16;
const SAMPLED_COSTS = 1000;
/** Rounded costs are cut off here, so that single precision holds them and prices stay exact. */
const DEAREST = 2 ** 22;

/**
 * A whole-number likeness of a network, with a flow on it: costs are rounded, every capacity is finite, and self-loops
 * and fixed arcs are left out. Each move has a slot; those from `node` run from `first[node]` to `first[node + 1]`.
 */
export class ResidualGraph {
  readonly nodeCount: number;
  readonly first: Int32Array;
  readonly to: Int32Array;
  readonly move: Int32Array;
  /** The slot of the opposite move. */
  readonly opposite: Int32Array;
  readonly cost: Float32Array;
  /** `cost` if the slot has room, and otherwise `Infinity`, so that a scan need not ask. */
  readonly costOut: Float32Array;
  /** `costOut` of the opposite slot, kept here to be read in order. */
  readonly costIn: Float32Array;
  readonly room: Float64Array;
  /** What each node has yet to send; a shortfall is negative. */
  readonly excess: Float64Array;
  /** A slot's reduced cost is `cost + price[from] - price[to]`. */
  readonly price: Float64Array;
  readonly largestCost: number;

  /** Starts with every arc at its lower bound. Gives nothing if sums of flows would not be exact. */
  static of(network: Network): ResidualGraph | undefined {
    const { supply, lower, capacity } = network;
    if (![supply, lower, capacity].every(areWhole)) return undefined;
    const most = mostFlow(network);
    return most * network.arcCount > Number.MAX_SAFE_INTEGER ? undefined : new ResidualGraph(network, most);
  }

  private constructor(network: Network, mostFlow: number) {
    const { nodeCount, arcCount, ends, lower } = network;
    const isKept = (arc: number): boolean => ends[2 * arc] !== ends[2 * arc + 1] && network.span(arc) > 0;
    const first = new Int32Array(nodeCount + 1);
    for (let move = 0; move < ends.length; move++) if (isKept(move >> 1)) first[ends[move]!]!++;
    for (let node = 0; node < nodeCount; node++) first[node + 1]! += first[node]!;
    const slotCount = first[nodeCount]!;
    this.nodeCount = nodeCount;
    this.first = first;
    this.to = new Int32Array(slotCount);
    this.move = new Int32Array(slotCount);
    this.opposite = new Int32Array(slotCount);
    this.cost = new Float32Array(slotCount);
    this.costOut = new Float32Array(slotCount).fill(Infinity);
    this.costIn = new Float32Array(slotCount).fill(Infinity);
    this.room = new Float64Array(slotCount);
    this.excess = network.supply.slice();
    this.price = new Float64Array(nodeCount);
    const units = Math.max(LEAST_COST_UNITS, nodeCount / NODES_PER_COST_UNIT);
    const unit = Math.max(Number.MIN_VALUE, typicalSize(network.cost) / units);
    let largestCost = 0;
    for (let arc = arcCount - 1; arc >= 0; arc--) {
      const tail = ends[2 * arc]!;
      const head = ends[2 * arc + 1]!;
      this.excess[tail]! -= lower[arc]!;
      this.excess[head]! += lower[arc]!;
      if (!isKept(arc)) continue;
      const cost = Math.max(-DEAREST, Math.min(DEAREST, Math.round(network.cost[arc]! / unit)));
      const forward = --first[tail]!;
      const backward = --first[head]!;
      this.#describe(forward, 2 * arc, head, backward, cost);
      this.#describe(backward, 2 * arc + 1, tail, forward, -cost);
      this.room[forward] = Math.min(network.span(arc), mostFlow);
      this.costOut[forward] = this.costIn[backward] = cost;
      largestCost = Math.max(largestCost, Math.abs(cost));
    }
    this.largestCost = largestCost;
  }

  #describe(slot: number, move: number, to: number, opposite: number, cost: number): void {
    this.move[slot] = move;
    this.to[slot] = to;
    this.opposite[slot] = opposite;
    this.cost[slot] = cost;
  }

  /** Sends an amount above 0 along a slot of the node `from`. */
  push(from: number, slot: number, amount: number): void {
    const { room, excess, costOut, costIn } = this;
    const back = this.opposite[slot]!;
    if (room[slot] === amount) costOut[slot] = costIn[back] = Infinity;
    costOut[back] = costIn[slot] = -this.cost[slot]!;
    room[slot]! -= amount;
    room[back]! += amount;
    excess[from]! -= amount;
    excess[this.to[slot]!]! += amount;
  }

  /** How far the flow on a slot's arc is above its lower bound. */
  carried(slot: number): number {
    return this.room[this.move[slot]! & 1 ? slot : this.opposite[slot]!]!;
  }
}

function areWhole(amounts: Float64Array): boolean {
  for (let at = 0; at < amounts.length; at++) if (Math.floor(amounts[at]!) !== amounts[at]) return false;
  return true;
}

/** More than any arc need carry at an optimum: the supplies, and all that cycles of negative cost can hold. */
function mostFlow(network: Network): number {
  const { arcCount, supply, lower, cost } = network;
  let forced = 1;
  let onGainfulArcs = 0;
  let onLimitedArcs = 0;
  for (let node = 0; node < supply.length; node++) forced += Math.abs(supply[node]!) / 2;
  for (let arc = 0; arc < arcCount; arc++) {
    const span = network.span(arc);
    forced += Math.abs(lower[arc]!);
    if (cost[arc]! < 0) onGainfulArcs += span;
    if (span < Infinity) onLimitedArcs += span;
  }
  return Math.ceil(forced) + Math.min(onGainfulArcs, onLimitedArcs);
}

/** The median size of a sample of the costs other than 0, which a few huge penalties do not sway. */
function typicalSize(cost: Float64Array): number {
  const sizes: number[] = [];
  for (let arc = 0, seen = 0, gap = 1; arc < cost.length; arc++) {
    if (cost[arc] === 0 || ++seen < gap) continue;
    seen = 0;
    gap = 1 + (arc % Math.ceil((2 * cost.length) / SAMPLED_COSTS));
    sizes.push(Math.abs(cost[arc]!));
  }
  return Float64Array.from(sizes).sort()[sizes.length >> 1] ?? 1;
}
