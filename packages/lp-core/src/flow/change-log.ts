import type { Network } from "./network.js";

/** What has been set since the last solve. The basis sees only an arc's final values, so undoing a change costs nothing. */
export class ChangeLog {
  /** The first `arcCount` of these have changed. */
  readonly arcs: Int32Array;
  arcCount = 0;
  readonly #isListed: Uint8Array;
  #supplyCount = 0;

  constructor({ arcCount }: Network) {
    this.arcs = new Int32Array(arcCount);
    this.#isListed = new Uint8Array(arcCount);
  }

  get count(): number {
    return this.arcCount + this.#supplyCount;
  }

  noteArc(arc: number): void {
    if (this.#isListed[arc]) return;
    this.#isListed[arc] = 1;
    this.arcs[this.arcCount++] = arc;
  }

  noteSupply(): void {
    this.#supplyCount++;
  }

  clear(): void {
    while (this.arcCount > 0) this.#isListed[this.arcs[--this.arcCount]!] = 0;
    this.#supplyCount = 0;
  }
}
