import { dot } from "@freightopt/foundation/internal";
import type { Cut } from "../engine/cuts.js";
import type { Solved } from "../engine/node-solver.js";
import type { Branch } from "../model/outcomes.js";
import type { Target } from "../model/program.js";

/** By how much the stage's cost rises with a target, at the duals of a solve. */
export function priceOf(target: Target, { rowDuals, reducedCosts }: Solved): number {
  if (target.kind === "offset") return 1;
  if (target.kind === "cost" || target.kind === "entry") return 0;
  const dual = "row" in target ? rowDuals![target.row]! : reducedCosts![target.column]!;
  return target.kind === "lower" || target.kind === "rowLower" ? Math.max(0, dual) : Math.min(0, dual);
}

/**
 * The duals met so far at a node where chance changes only bounds. Each is feasible for every outcome and state, so it
 * gives a cut for all the outcomes. Keeping it as those cuts covers bounded columns and cuts since dropped.
 */
export class DualPool {
  readonly #targets: readonly Target[];
  readonly #branches: readonly Branch[];
  readonly #duals: { readonly slopes: Float64Array; readonly intercepts: Float64Array }[] = [];
  readonly #seen = new Set<string>();

  constructor(targets: readonly Target[], branches: readonly Branch[]) {
    this.#targets = targets;
    this.#branches = branches;
  }

  add({ values }: Branch, solved: Solved): void {
    if (!solved.cut) return;
    const { intercept, slopes } = solved.cut;
    const prices = this.#targets.map((target, at) => (Number.isFinite(values[at]) ? priceOf(target, solved) : 0));
    const interceptFor = (other: Branch): number =>
      prices.reduce(
        (total, price, at) => (price === 0 ? total : total + price * (other.values[at]! - values[at]!)),
        intercept,
      );
    const key = [interceptFor(this.#branches[0]!), ...slopes, ...prices].map((value) => value.toPrecision(11)).join();
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    this.#duals.push({ slopes, intercepts: Float64Array.from(this.#branches, interceptFor) });
  }

  /** For each outcome, the pool's highest cut at a state. */
  tangentsAt(state: Float64Array): (Cut | undefined)[] {
    const highest = new Float64Array(this.#branches.length).fill(-Infinity);
    const chosen = new Int32Array(highest.length).fill(-1);
    for (const [dual, { slopes, intercepts }] of this.#duals.entries()) {
      const rise = dot(slopes, state);
      for (let branch = 0; branch < highest.length; branch++) {
        if (intercepts[branch]! + rise <= highest[branch]!) continue;
        highest[branch] = intercepts[branch]! + rise;
        chosen[branch] = dual;
      }
    }
    return Array.from(
      chosen,
      (dual, branch) =>
        this.#duals[dual] && { intercept: this.#duals[dual].intercepts[branch]!, slopes: this.#duals[dual].slopes },
    );
  }
}
