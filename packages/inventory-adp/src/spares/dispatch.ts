export interface Move {
  readonly transportCost: number;
  readonly transferDays: number;
}

export interface Terms {
  readonly horizonDays: number;
  readonly holdingCost: number;
}

/** By spare and bank, what sending the one to the other saves over leaving it. Never below 0. */
export type Savings = readonly Float64Array[];

/** The transport, and the congestion until the spare is in service. */
export const transferCostOf = (move: Move, congestionCost: number, { horizonDays }: Terms): number =>
  move.transportCost + Math.min(1, move.transferDays / horizonDays) * congestionCost;

export const savingOf = (move: Move | null, congestionCost: number, terms: Terms): number =>
  move ? Math.max(0, congestionCost + terms.holdingCost - transferCostOf(move, congestionCost, terms)) : 0;

/** Rounds to 48 bits of the largest, so that differences are exact and no rounding can make a chain of swaps go round. */
export function exactSavings(rows: readonly (readonly number[])[]): Savings {
  const largest = rows.reduce((most, row) => Math.max(most, ...row), 1e-100);
  const grain = 2 ** (Math.ceil(Math.log2(largest)) - 48);
  return rows.map((row) => Float64Array.from(row, (saving) => Math.round(saving / grain) * grain));
}

/**
 * The best assignment of spares to some failed banks, kept as spares are added one by one along a best augmenting path.
 * The path lengths also give what any one spare more or less would change, so all the finite differences of a sample cost
 * about one solve. A fit makes up to a million of these with a handful of nodes each, too small for a general flow solver.
 */
export class Dispatch {
  /** By position among the failed, the spare that is sent, or -1. */
  readonly sent: number[];
  saving = 0;
  readonly #savings: Savings;
  readonly #failed: readonly number[];
  readonly #spares: number[] = [];
  /** By failure, what the spares so far would lose without it, and where its spare would then go (-1: nowhere). */
  readonly #loss: number[];
  readonly #next: number[];

  constructor(savings: Savings, failed: readonly number[], spares: readonly number[]) {
    this.#savings = savings;
    this.#failed = failed;
    this.sent = failed.map(() => -1);
    this.#next = failed.map(() => -1);
    this.#loss = failed.map(() => 0);
    for (const spare of spares) this.add(spare);
  }

  /** What one more spare would save. */
  worthOf(spare: number): number {
    const row = this.#savings[spare]!;
    let best = 0;
    for (let at = 0; at < this.#failed.length; at++) best = Math.max(best, row[this.#failed[at]!]! - this.#loss[at]!);
    return best;
  }

  add(spare: number): void {
    this.#spares.push(spare);
    const worth = this.worthOf(spare);
    if (worth === 0) return;
    this.saving += worth;
    let at = this.#failed.findIndex((bank, own) => this.#savings[spare]![bank]! - this.#loss[own]! === worth);
    for (let moving = spare; at >= 0; at = this.#next[at]!) {
      const displaced = this.sent[at]!;
      this.sent[at] = moving;
      moving = displaced;
    }
    this.#settleLosses();
  }

  /** By bank, what a spare there saves beside all the other spares, whether it has one or not. */
  worths(): Float64Array {
    const [savings, failed, sent] = [this.#savings, this.#failed, this.sent];
    const worths = new Float64Array(savings.length);
    for (let spare = 0; spare < worths.length; spare++) worths[spare] = this.worthOf(spare);
    for (const spare of this.#spares) worths[spare] = 0;
    for (const [at, spare] of sent.entries()) if (spare >= 0) worths[spare] = savings[spare]![failed[at]!]!;
    for (let isChanged = true; isChanged; ) {
      isChanged = false;
      for (let at = 0; at < sent.length; at++) {
        const [spare, bank] = [sent[at]!, failed[at]!];
        if (spare < 0) continue;
        for (const other of this.#spares) {
          const worth = savings[spare]![bank]! - savings[other]![bank]! + worths[other]!;
          if (worth >= worths[spare]!) continue;
          worths[spare] = worth;
          isChanged = true;
        }
      }
    }
    return worths;
  }

  /** Bellman-Ford over the failures. */
  #settleLosses(): void {
    const failed = this.#failed;
    const loss = this.#loss;
    for (let at = 0; at < failed.length; at++) {
      loss[at] = this.sent[at]! < 0 ? 0 : this.#savings[this.sent[at]!]![failed[at]!]!;
      this.#next[at] = -1;
    }
    for (let isChanged = true; isChanged; ) {
      isChanged = false;
      for (let at = 0; at < failed.length; at++) {
        if (this.sent[at]! < 0) continue;
        const row = this.#savings[this.sent[at]!]!;
        for (let other = 0; other < failed.length; other++) {
          const lost = row[failed[at]!]! - row[failed[other]!]! + loss[other]!;
          if (lost >= loss[at]!) continue;
          loss[at] = lost;
          this.#next[at] = other;
          isChanged = true;
        }
      }
    }
  }
}

/** About what one dispatch takes. */
export const stepsToDispatch = (
  { length: failures }: readonly number[],
  { length: spares }: readonly number[],
): number => 100 + 3 * spares * failures * Math.min(spares, failures);
