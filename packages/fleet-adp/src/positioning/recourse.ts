import type { Run } from "@freightopt/foundation";
import { ConcaveFunction } from "@freightopt/value-functions";

/** A chance this small cannot change a sum of doubles. */
const NEGLIGIBLE = 1e-18;
/** Adding up more terms than this takes longer than a look at the clock. */
const LONG_SUM = 1000;

/** Loads that may be on offer: `mean` of them for sure, one with the chance `mean`, or a Poisson number. */
export interface Offer {
  readonly profit: number;
  readonly mean: number;
  readonly law: "certain" | "single" | "poisson";
}

/** One place in one later period. Its vehicles take the best loads on offer there, and nothing after that counts. */
export interface Market {
  /** By falling profit, all above `unused`. */
  readonly offers: readonly Offer[];
  /** What a vehicle without a load earns. */
  readonly unused: number;
  /** The vehicles that are on their way here already. */
  readonly inbound: number;
}

/** By count below `limit`, its chance. */
function chancesOf({ mean, law }: Offer, limit: number): number[] {
  if (law === "single") return [1 - mean, mean];
  if (law === "certain") return mean < limit ? [...Array<number>(mean).fill(0), 1] : [];
  const chances: number[] = [];
  // In logarithms, since exp(-mean) is 0 from a mean of 746.
  for (let log = -mean; chances.length < limit; log += Math.log(mean / chances.length)) {
    if (chances.length > mean && Math.exp(log) < NEGLIGIBLE) break;
    chances.push(Math.exp(log));
  }
  return chances;
}

/**
 * The exact expected earnings of up to `most` vehicles in a market whose offers are independent: the nodal recourse of
 * Godfrey and Powell (§3, equations 28 to 30). The s-th vehicle earns Σ (r_n − r_n+1) P(Z_n ≥ s), where r_n is the n-th
 * best profit and Z_n the number of loads among the best n offers. An interruption leaves it unfinished.
 */
export function expectedRecourse({ offers, unused }: Market, most: number, run?: Run): ConcaveFunction {
  const limit = Math.max(1, most);
  const chances = offers.map((offer) => (run?.interruption ? [1] : chancesOf(offer, limit)));
  // Vehicles beyond the most loads that can come all earn the same.
  const mostLoads = chances.reduce((loads, { length }) => loads + (length > 0 ? length - 1 : limit), 0);
  const slopes = new Float64Array(Math.min(limit, mostLoads + 1)).fill(unused);
  let total = [1];
  for (const [at, offer] of offers.entries()) {
    const own = chances[at]!;
    const sum = Array<number>(Math.max(0, Math.min(slopes.length, total.length + own.length - 1))).fill(0);
    for (const [count, chance] of own.entries()) {
      if (chance === 0) continue;
      if (total.length > LONG_SUM && run?.interruption) break;
      for (let before = 0; before < total.length && before + count < sum.length; before++)
        sum[before + count]! += chance * total[before]!;
    }
    while (sum.at(-1)! < NEGLIGIBLE) sum.pop();
    total = sum;
    const drop = offer.profit - (offers[at + 1]?.profit ?? unused);
    for (let vehicle = 0, enough = 1; vehicle < slopes.length; vehicle++) {
      enough -= total[vehicle] ?? 0;
      if (enough < 1e-14) break;
      slopes[vehicle]! += drop * enough;
    }
  }
  return ConcaveFunction.fromSegments({ breakpoints: [...slopes.keys()], slopes });
}

/** What the `rank`-th vehicle, from 1, earns when `counts` loads of the offers have come. */
export function earningsOfRank({ offers, unused }: Market, counts: ArrayLike<number>, rank: number): number {
  for (let at = 0, loads = 0; at < offers.length; at++) {
    loads += counts[at]!;
    if (loads >= rank) return offers[at]!.profit;
  }
  return unused;
}
