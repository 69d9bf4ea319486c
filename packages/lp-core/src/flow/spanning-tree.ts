/** Stands for the move of a node that hangs from the root, where no real arc leads. */
export const ARTIFICIAL = -1;

/**
 * The basis of the network simplex: a tree over all nodes and an added root, whose number is `nodeCount`.
 * Each node describes the arc to its parent, so a walk along a cycle reads nothing about arcs.
 * `next` and `previous` link the nodes in a ring in depth-first order, where a subtree is the run from its top
 * to `last[top]` (the thread index of Barr, Glover and Klingman 1979).
 */
export class SpanningTree {
  readonly root: number;
  readonly parent: Int32Array;
  /** The move from a node to its parent, or `ARTIFICIAL`. */
  readonly upMove: Int32Array;
  readonly upCost: Float64Array;
  /** How much more a node can send to its parent. Always above 0, which rules out cycling. */
  readonly upRoom: Float64Array;
  /** How much more a node can take from its parent. The root's is 0, which ends every climb in `trace`. */
  readonly downRoom: Float64Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly last: Int32Array;
  /** All nodes but the root, each after its parent. Pivots outdate it and `listNodes` renews it. */
  readonly order: Int32Array;
  /** Nodes that `trace` has walked over; the caller may reset it. */
  steps = 0;
  readonly #visit: Int32Array;
  #visitNumber = 0;

  constructor(nodeCount: number) {
    this.root = nodeCount;
    this.parent = new Int32Array(nodeCount + 1);
    this.upMove = new Int32Array(nodeCount + 1);
    this.upCost = new Float64Array(nodeCount + 1);
    this.upRoom = new Float64Array(nodeCount + 1);
    this.downRoom = new Float64Array(nodeCount + 1);
    this.next = new Int32Array(nodeCount + 1);
    this.previous = new Int32Array(nodeCount + 1);
    this.last = new Int32Array(nodeCount + 1);
    this.#visit = new Int32Array(nodeCount + 1);
    this.order = new Int32Array(nodeCount);
  }

  /** Hangs every node from the root. Call `link` once the parents are final. */
  clear(): void {
    this.parent.fill(this.root);
    this.parent[this.root] = -1;
    this.upMove.fill(ARTIFICIAL);
    for (let node = 0; node < this.root; node++) this.order[node] = node;
  }

  listNodes(): void {
    const { next, order, root } = this;
    for (let at = 0, node = next[root]!; at < root; at++, node = next[node]!) order[at] = node;
  }

  /** Builds the ring from `parent` and `order`. */
  link(): void {
    const { parent, next, previous, last, order, root } = this;
    for (let node = 0; node <= root; node++) last[node] = node;
    for (let at = root - 1; at >= 0; at--) {
      const node = order[at]!;
      const above = parent[node]!;
      next[last[above]!] = node;
      previous[node] = last[above]!;
      last[above] = last[node]!;
    }
    next[last[root]!] = root;
    previous[root] = last[root]!;
  }

  /**
   * Follows the cycle that a move from `from` to `to` closes. Returns its apex, the lowest common ancestor of the two,
   * if every arc from there down to `from` has room. Otherwise returns `~node` for the lowest node whose arc has none.
   * That case, a degenerate pivot, is by far the commoner, and is mostly settled without going round the cycle.
   */
  trace(from: number, to: number): number {
    const { parent, downRoom, next, last, root } = this;
    const visit = this.#visit;
    const visitNumber = this.#newVisit();
    let steps = 0;
    let blocked = from;
    for (; downRoom[blocked]! > 0; blocked = parent[blocked]!, steps++) visit[blocked] = visitNumber;
    visit[blocked] = visitNumber;

    // The arc is on the cycle unless `to` lies below it. Climbing from `to` and listing the subtree both tell: race them.
    const end = last[blocked]!;
    let climber = to;
    let listed = blocked;
    for (; visit[climber] !== visitNumber; climber = parent[climber]!, steps++) {
      if (listed === to) continue;
      if (listed === end || climber === root) {
        this.steps += steps;
        return ~blocked;
      }
      listed = next[listed]!;
    }
    this.steps += steps;
    return climber;
  }

  /**
   * Whether a move of cost `moveCost` surely closes a cycle of negative cost. It adds up the cycle's own arcs, so no
   * error in the potentials can mislead it.
   */
  savesCost(from: number, to: number, moveCost: number): boolean {
    const { parent, upCost } = this;
    const visit = this.#visit;
    const visitNumber = this.#newVisit();
    for (let node = from; node >= 0; node = parent[node]!) visit[node] = visitNumber;
    let total = moveCost;
    let partialSums = 0;
    let apex = to;
    for (; visit[apex] !== visitNumber; apex = parent[apex]!) {
      total += upCost[apex]!;
      partialSums += Math.abs(total);
    }
    for (let node = from; node !== apex; node = parent[node]!) {
      total -= upCost[node]!;
      partialSums += Math.abs(total);
    }
    return total < -partialSums * Number.EPSILON;
  }

  /** Sends `amount` from `apex` down to `from`, and from `to` up to `apex`. */
  push(from: number, to: number, apex: number, amount: number): void {
    const { parent, upRoom, downRoom } = this;
    for (let node = from; node !== apex; node = parent[node]!) {
      downRoom[node]! -= amount;
      upRoom[node]! += amount;
    }
    for (let node = to; node !== apex; node = parent[node]!) {
      upRoom[node]! -= amount;
      downRoom[node]! += amount;
    }
  }

  /**
   * Cuts off the subtree of `oldTop` and hangs it from `holder` by its node `newTop`.
   * The path from `newTop` to `oldTop` (the stem) turns over, and each of its nodes
   * becomes the last child of the one before. The caller then describes the new arc at `newTop`.
   */
  regraft(oldTop: number, newTop: number, holder: number): void {
    const { parent, upMove, upCost, upRoom, downRoom, next, previous, last } = this;
    const oldHolder = parent[oldTop]!;

    // `before` and `after` are the old neighbours in the ring of the run that has been relinked so far.
    let oldLast = last[newTop]!;
    let before = previous[newTop]!;
    let after = next[oldLast]!;
    let end = oldLast;
    for (let node = newTop; node !== oldTop; ) {
      node = parent[node]!;
      const beforeNode = previous[node]!;
      next[end] = node;
      previous[node] = end;
      end = before;
      before = beforeNode;
      if (last[node] !== oldLast) {
        next[end] = after;
        previous[after] = end;
        oldLast = last[node]!;
        end = oldLast;
        after = next[oldLast]!;
      }
    }
    next[before] = after;
    previous[after] = before;
    for (let node = oldHolder; node >= 0 && last[node] === oldLast; node = parent[node]!) last[node] = before;

    const follower = next[holder]!;
    next[end] = follower;
    previous[follower] = end;
    next[holder] = newTop;
    previous[newTop] = holder;
    for (let node = holder; node >= 0 && last[node] === holder; node = parent[node]!) last[node] = end;

    // Reverse the parents first, so that each arc can then be handed down the stem without temporaries.
    for (let node = newTop, above = holder; above !== oldTop; ) {
      const oldParent = parent[node]!;
      parent[node] = above;
      last[node] = end;
      above = node;
      node = oldParent;
    }
    for (let node = oldTop; node !== newTop; node = parent[node]!) {
      const above = parent[node]!;
      upMove[node] = upMove[above]! ^ 1;
      upCost[node] = -upCost[above]!;
      upRoom[node] = downRoom[above]!;
      downRoom[node] = upRoom[above]!;
    }
  }

  #newVisit(): number {
    if (this.#visitNumber === 2 ** 30 - 1) {
      this.#visit.fill(0);
      this.#visitNumber = 0;
    }
    return ++this.#visitNumber;
  }
}
