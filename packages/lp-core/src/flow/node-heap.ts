/** A binary min-heap of nodes whose keys can fall. */
export class NodeHeap {
  size = 0;
  readonly #nodes: Int32Array;
  readonly #keys: Float64Array;
  /** One more than a node's place in `#nodes`; 0 for a node that is not there. */
  readonly #place: Int32Array;

  constructor(nodeCount: number) {
    this.#nodes = new Int32Array(nodeCount);
    this.#keys = new Float64Array(nodeCount);
    this.#place = new Int32Array(nodeCount);
  }

  /** Adds `node`, or lowers its key. */
  offer(node: number, key: number): void {
    const nodes = this.#nodes;
    const keys = this.#keys;
    const place = this.#place;
    let at = place[node] === 0 ? this.size++ : place[node]! - 1;
    while (at > 0) {
      const above = (at - 1) >> 1;
      if (keys[above]! <= key) break;
      nodes[at] = nodes[above]!;
      keys[at] = keys[above]!;
      place[nodes[at]!] = at + 1;
      at = above;
    }
    nodes[at] = node;
    keys[at] = key;
    place[node] = at + 1;
  }

  /** Removes the node with the least key. */
  take(): number {
    const nodes = this.#nodes;
    const keys = this.#keys;
    const place = this.#place;
    const least = nodes[0]!;
    const size = --this.size;
    const node = nodes[size]!;
    const key = keys[size]!;
    let at = 0;
    for (let below = 1; below < size; below = 2 * at + 1) {
      if (below + 1 < size && keys[below + 1]! < keys[below]!) below++;
      if (keys[below]! >= key) break;
      nodes[at] = nodes[below]!;
      keys[at] = keys[below]!;
      place[nodes[at]!] = at + 1;
      at = below;
    }
    nodes[at] = node;
    keys[at] = key;
    place[node] = at + 1;
    place[least] = 0;
    return least;
  }
}
