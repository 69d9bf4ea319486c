import type { Setting } from "./setting.js";

/** Like resources at one place in one period. */
export class Bucket {
  /** Over its node's value, so that a bucket that is seldom met still follows what is learned of the place. */
  offset = 0;
  /** What the last resource is worth, over the next one. */
  spread = 0;
  /** By the place's empty moves. */
  caps: Float32Array | undefined;
}

export interface Marginals<Attributes> {
  readonly attributes: Attributes;
  readonly more: number;
  readonly fewer: number;
}

/**
 * What one more resource is worth. A "node" is a type at a place in a period, and has a value of its own. Buckets are made
 * when a resource is first priced in them, and a state without one falls back on a coarser bucket and then on its node.
 */
export class StateValues<Attributes> {
  /** The last entry stands for all that comes after the horizon. */
  readonly byNode: Float64Array;
  /** By node, the value of the best state that the last pass priced there, and at least the node's own. */
  readonly bestByNode: Float64Array;
  readonly end: number;
  /** The finest buckets that have been made. */
  statesSeen = 0;
  readonly #setting: Setting<Attributes>;
  /** By level, then by node. */
  readonly #buckets: (Map<string | number, Bucket> | undefined)[][];
  readonly #levels: readonly ((attributes: Attributes) => string | number)[];
  readonly #isFlat: boolean;

  constructor(setting: Setting<Attributes>) {
    const { network, first, rules } = setting;
    this.#setting = setting;
    this.end = (network.periods - first + 1) * network.waitingCost.length;
    this.byNode = new Float64Array(this.end + 1);
    this.bestByNode = new Float64Array(this.end + 1);
    this.#isFlat = rules.buckets.length === 0;
    this.#levels = this.#isFlat ? [() => 0] : rules.buckets;
    this.#buckets = this.#levels.map(() => Array.from({ length: this.end + 1 }, () => undefined));
  }

  nodeOf(type: number, location: number, period: number): number {
    const { network, first } = this.#setting;
    return Math.min(this.end, ((period - first) * network.locations.length + location) * network.types.length + type);
  }

  /** For `end`, the one after the last. */
  periodOf(node: number): number {
    return this.#setting.first + Math.floor(node / this.#setting.network.waitingCost.length);
  }

  /** No resource has come near a node that is not. */
  isPriced(node: number): boolean {
    return this.#buckets[0]![node] !== undefined;
  }

  set(node: number, value: number): void {
    this.byNode[node] = this.bestByNode[node] = value;
  }

  keyOf(attributes: Attributes): string | number {
    return this.#levels[0]!(attributes);
  }

  /** The finest bucket that there is for a state. */
  find(node: number, attributes: Attributes): Bucket | undefined {
    for (let level = 0; level < this.#levels.length; level++) {
      const bucket = this.#buckets[level]![node]?.get(this.#levels[level]!(attributes));
      if (bucket) return bucket;
    }
    return undefined;
  }

  valueOf(node: number, attributes: Attributes): number {
    return this.byNode[node]! + (this.#isFlat ? 0 : (this.find(node, attributes)?.offset ?? 0));
  }

  /** A state's bucket at a level, which starts from what the coarser ones say. */
  open(node: number, attributes: Attributes, level = 0): Bucket {
    this.#buckets[level]![node] ??= new Map();
    const [buckets, key] = [this.#buckets[level]![node]!, this.#levels[level]!(attributes)];
    let bucket = buckets.get(key);
    if (!bucket) {
      bucket = new Bucket();
      if (level + 1 < this.#levels.length) bucket.offset = this.open(node, attributes, level + 1).offset;
      if (level === 0) this.statesSeen++;
      buckets.set(key, bucket);
    }
    return bucket;
  }

  /** Smooths one pass's marginals at a node into it and into their buckets. */
  learn(node: number, seen: readonly Marginals<Attributes>[], weight: number): void {
    const before = this.byNode[node]!;
    const error = seen.reduce(
      (sum, { attributes, more }) => sum + more - before - this.open(node, attributes).offset,
      0,
    );
    const shift = (weight * error) / seen.length;
    this.byNode[node]! += shift;
    this.bestByNode[node] = before + shift;
    for (let level = 0; level < this.#levels.length; level++) {
      const totals = new Map<Bucket, { count: number; more: number; fewer: number }>();
      for (const { attributes, more, fewer } of seen) {
        const bucket = this.open(node, attributes, level);
        const total = totals.get(bucket) ?? { count: 0, more: 0, fewer: 0 };
        totals.set(bucket, { count: total.count + 1, more: total.more + more, fewer: total.fewer + fewer });
      }
      for (const [bucket, { count, more, fewer }] of totals) {
        bucket.offset += weight * (more / count - before - bucket.offset) - shift;
        this.bestByNode[node] = Math.max(this.bestByNode[node]!, before + shift + bucket.offset);
        bucket.spread += weight * ((fewer - more) / count - bucket.spread);
      }
    }
  }
}
