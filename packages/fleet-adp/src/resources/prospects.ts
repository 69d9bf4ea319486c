/** States that are priced at a node in one pass, besides those that hold a resource. */
const PROSPECTS_A_NODE = 2;

export interface Prospect<Attributes> {
  readonly attributes: Attributes;
  readonly key: string | number;
  /** What it would have cost to send a resource there. */
  readonly regret: number;
}

/**
 * The states that some resource nearly went to. They must be priced although they are empty, or nothing would ever be sent
 * to them; and there are far too many to price all that can be reached.
 */
export class Prospects<Attributes> {
  readonly #byNode: (Prospect<Attributes>[] | undefined)[];
  /** By node, the regret that a newcomer must beat. */
  readonly #worst: Float64Array;
  readonly #keyOf: (attributes: Attributes) => string | number;

  constructor(nodeCount: number, keyOf: (attributes: Attributes) => string | number) {
    this.#byNode = Array.from({ length: nodeCount }, () => undefined);
    this.#worst = new Float64Array(nodeCount).fill(Infinity);
    this.#keyOf = keyOf;
  }

  wants(node: number, regret: number): boolean {
    return regret < this.#worst[node]!;
  }

  offer(node: number, attributes: Attributes, regret: number): void {
    if (!this.wants(node, regret)) return;
    this.#byNode[node] ??= [];
    const [kept, key] = [this.#byNode[node], this.#keyOf(attributes)];
    const alike = kept.findIndex((prospect) => prospect.key === key);
    if (alike >= 0 && kept[alike]!.regret <= regret) return;
    kept[alike >= 0 ? alike : Math.min(kept.length, PROSPECTS_A_NODE - 1)] = { attributes, key, regret };
    if (kept.length < PROSPECTS_A_NODE) return;
    kept.sort((a, b) => a.regret - b.regret);
    this.#worst[node] = kept.at(-1)!.regret;
  }

  take(node: number): readonly Prospect<Attributes>[] {
    const kept = this.#byNode[node] ?? [];
    this.#byNode[node] = undefined;
    this.#worst[node] = Infinity;
    return kept;
  }
}
