import { InputError, type RunOptions, showValue } from "@freightopt/foundation";
import { dualBound, type Hindsight, hindsightOptimum } from "./hindsight.js";
import { Ledger } from "./ledger.js";
import type { Capacity, ListedRequest, Pacing } from "./problem.js";
import { Rationer } from "./rationer.js";

/** What other rules would have earned on the same requests. */
export interface RationingReview {
  readonly hindsight: Hindsight;
  /** Proved by the latest prices alone: no choice earns more. */
  readonly dualBound: number;
  /** Each request gets its most rewarding option that still fits. */
  readonly firstComeFirstServed: number;
  /** The same prices and updates, paced as if exactly `minRequests` would come. */
  readonly lowGuess: number;
  /** The same for `maxRequests`. */
  readonly highGuess: number;
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

function firstComeFirstServed(capacity: readonly Capacity[], requests: readonly ListedRequest[]): number {
  const ledger = new Ledger(capacity);
  const free = new Float64Array(capacity.length);
  for (const { options } of requests) {
    const best = ledger.best(
      options.filter((option) => option.reward > 0 && ledger.fits(option)),
      free,
    );
    if (best) ledger.take(best);
  }
  return ledger.reward;
}

/** Compares the requests answered so far with hindsight and with simpler rules. A limit cuts only hindsight short. */
export async function reviewRationing(rationer: Rationer, options: RunOptions = {}): Promise<RationingReview> {
  const { answered, problem } = rationer;
  const searched = answered.find(({ wasSearched }) => wasSearched);
  if (searched)
    throw new InputError(
      "rationer",
      `the options of ${showValue(searched.id)} were not listed, so none can be compared`,
    );
  const pacedBy = (pacing: Pacing): number => {
    const other = new Rationer(problem, { ...rationer.options, pacing });
    for (const request of answered) other.decide(request);
    return other.reward;
  };
  const { warnings, ...found } = await hindsightOptimum(problem.capacity, answered, options);
  const rules = {
    firstComeFirstServed: firstComeFirstServed(problem.capacity, answered),
    lowGuess: pacedBy("low-guess"),
    highGuess: pacedBy("high-guess"),
  };
  const prices = rationer.capacity.map(({ price }) => price);
  const byPrices = dualBound(problem.capacity, answered, prices);
  // A search that was cut short may have found less than one of the rules did.
  const reward = Math.max(found.reward, rationer.reward, ...Object.values(rules));
  const bound = Math.max(reward, Math.min(found.bound, byPrices));
  return {
    hindsight: { ...found, reward, bound },
    dualBound: byPrices,
    ...rules,
    warnings: [...rationer.warnings, ...warnings],
  };
}
