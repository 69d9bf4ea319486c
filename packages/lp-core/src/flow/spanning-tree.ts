/** Stands for the move of a node that hangs from the root, where no real arc leads. */
export const ARTIFICIAL = -1;

/**
 * The basis of the network simplex: a tree over all nodes and an added root, whose number is `nodeCount`.
 * Each node describes the arc to its parent, so a walk along a cycle reads nothing about arcs.
 * `next` and `previous` link the nodes in a ring in depth-first order, where a subtree is the run from its top
 * to `last[top]` (Barr, Glover and Klingman 1979, "Enhancements of spanning tree labelling procedures").
 */
export class SpanningTree {
  readonly root: number;
  readonly parent: Int32Array;
  /** The move from a node to its parent, or `ARTIFICIAL`. */
  readonly upMove: Int32Array;
  readonly upCost: Float64Array;
  /** How much more a node can send to its parent. Always above 0, which rules out cycling. */
  readonly upRoom: Float64Array;
  /** How much more a node can take from its parent. */
  readonly downRoom: Float64Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly last: Int32Array;
  /** The number of nodes in a subtree, its top included. */
  readonly size: Int32Array;
  /** All nodes but the root, each after its parent. Pivots outdate it and `listNodes` renews it. */
  readonly order: Int32Array;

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
    this.size = new Int32Array(nodeCount + 1);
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

  /** Builds the ring and the subtree sizes from `parent` and `order`. */
  link(): void {
    const { parent, next, previous, last, size, order, root } = this;
    for (let node = 0; node <= root; node++) {
      last[node] = node;
      size[node] = 1;
    }
    for (let at = root - 1; at >= 0; at--) {
      const node = order[at]!;
      const above = parent[node]!;
      next[last[above]!] = node;
      previous[node] = last[above]!;
      last[above] = last[node]!;
      size[above]! += size[node]!;
    }
    next[last[root]!] = root;
    previous[root] = last[root]!;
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
   * Cuts off the subtree of `oldTop` and hangs it from `holder` by its node `newTop`. `apex` is the lowest common
   * ancestor of the two places. The path from `newTop` to `oldTop` (the stem) turns over, and each of its nodes
   * becomes the last child of the one before. The caller then describes the new arc at `newTop`.
   */
  regraft(oldTop: number, newTop: number, holder: number, apex: number): void {
    const { parent, upMove, upCost, upRoom, downRoom, next, previous, last, size } = this;
    const oldHolder = parent[oldTop]!;
    const moved = size[oldTop]!;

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
    for (let node = oldHolder; node !== apex; node = parent[node]!) size[node]! -= moved;

    const follower = next[holder]!;
    next[end] = follower;
    previous[follower] = end;
    next[holder] = newTop;
    previous[newTop] = holder;
    for (let node = holder; node >= 0 && last[node] === holder; node = parent[node]!) last[node] = end;
    for (let node = holder; node !== apex; node = parent[node]!) size[node]! += moved;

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
      size[node] = moved - size[above]!;
    }
    size[newTop] = moved;
  }
}
