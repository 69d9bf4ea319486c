// Algorithm 2 of Balseiro, Kroer and Kumar: bisection on the guaranteed share, around the dynamic program of eq. 8.
// That program takes the least of straight lines, so we solve it with lower envelopes in O(n log n) instead of O(n²).
// Symbols: κ = share, t_i = switches, ℓ(T) = spend[T].
import type { Forecast, PacingStep } from "./problem.js";

const SHARE_TOLERANCE = 1e-9;
/** The best share can sit exactly on a jump of a floor or a ceiling. */
const ROUNDING = 1e-9;

/** Finds the best next switch among those added, which must come in rising or in falling order. */
class NextSwitches {
  readonly #spend: Float64Array;
  readonly #hull: number[] = [];

  constructor(spend: Float64Array) {
    this.#spend = spend;
  }

  add(next: number): void {
    const hull = this.#hull;
    const spend = this.#spend;
    while (hull.length > 1) {
      const first = hull[hull.length - 2]!;
      const middle = hull[hull.length - 1]!;
      const along = ((middle - first) * next) / ((next - first) * middle);
      if (spend[middle]! < spend[first]! + along * (spend[next]! - spend[first]!)) break;
      hull.pop();
    }
    hull.push(next);
  }

  spendVia(from: number, next: number): number {
    return 1 - from / next + this.#spend[next]!;
  }

  bestFrom(from: number): number {
    const hull = this.#hull;
    let low = 0;
    let high = hull.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.spendVia(from, hull[middle]!) <= this.spendVia(from, hull[middle + 1]!)) high = middle;
      else low = middle + 1;
    }
    return hull[low]!;
  }
}

/** The requests at which the pace should drop, to guarantee `share` with the least capacity. */
function cheapestSwitches({ minRequests, maxRequests }: Forecast, share: number): number[] {
  const last = Math.max(minRequests, Math.ceil(share * maxRequests - ROUNDING));
  const reach = (from: number): number => Math.min(last, Math.floor(from / share + ROUNDING) + 1);
  const spend = new Float64Array(last + 1);
  const nextOf = new Int32Array(last + 1);
  // Each block holds the unsolved requests that reach the first solved one. Within it no candidate drops out of reach.
  for (let solved = last; solved > minRequests; ) {
    let first = solved - 1;
    while (first > minRequests && reach(first - 1) >= solved) first--;
    const beyond = new NextSwitches(spend);
    for (let from = first, next = solved; from < solved; from++) {
      for (const farthest = reach(from); next <= farthest; next++) beyond.add(next);
      nextOf[from] = beyond.bestFrom(from);
    }
    const within = new NextSwitches(spend);
    for (let from = solved - 1; from >= first; from--) {
      within.add(from + 1);
      const near = within.bestFrom(from);
      if (within.spendVia(from, near) < within.spendVia(from, nextOf[from]!)) nextOf[from] = near;
      spend[from] = within.spendVia(from, nextOf[from]!);
    }
    solved = first;
  }
  const switches = [minRequests];
  while (switches.at(-1)! < last) switches.push(nextOf[switches.at(-1)!]!);
  return switches;
}

/** The largest share whose plan on these switches stays within the capacity (eq. 7). */
const affordableShare = (switches: readonly number[]): number =>
  1 / switches.reduce((total, request, at) => total + 1 - (switches[at - 1] ?? 0) / request, 0);

export function optimalSteps(forecast: Forecast): PacingStep[] {
  let low = forecast.minRequests / forecast.maxRequests;
  let high = 1;
  let best = [forecast.minRequests];
  while (high - low > SHARE_TOLERANCE) {
    const share = (low + high) / 2;
    const switches = cheapestSwitches(forecast, share);
    if (share > affordableShare(switches)) high = share;
    else [low, best] = [share, switches];
  }
  // Lemma 2, at the most that these switches support, which removes the bisection's own error.
  const share = best.reduce(
    (least, request, at) => Math.min(least, request / ((best[at + 1] ?? forecast.maxRequests + 1) - 1)),
    affordableShare(best),
  );
  return best.map((lastRequest) => ({ lastRequest, share: share / lastRequest }));
}
