// What no algorithm can guarantee: Balseiro, Kroer and Kumar, §3 and Appendix B. Their hard days are like requests that
// earn use^r, and every r between 0 and 1 gives a limit. Symbols: r = power.
import { checkForecast } from "./check.js";
import type { Forecast } from "./problem.js";

export interface ShareLimits {
  /** The best share that any algorithm reaches on the hardest of those days (Lemma 6). */
  readonly exact: number;
  /** Theorem 1's formula, which is a little higher. */
  readonly closedForm: number;
  /** The formula as both counts grow in proportion (Corollary 1). */
  readonly asymptotic: number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const NARROWINGS = 20;
/** From this count on, a term is (1 − r)^(1/r) / (count − ½) to eight digits, and never less. */
const LARGE_COUNT = 10_000;

/** A golden-section search. Since every power gives a limit, stopping early cannot make the result wrong. */
function leastOverPowers(limitAt: (power: number) => number): number {
  let [low, high] = [0, 1];
  let best = GOLDEN;
  let least = limitAt(best);
  for (let round = 0; round < NARROWINGS; round++) {
    let other = low + high - best;
    const limit = limitAt(other);
    if (limit < least) [best, other, least] = [other, best, limit];
    if (other < best) low = other;
    else high = other;
  }
  return Math.min(1, least);
}

/** Upper limits on the share of the hindsight optimum that any algorithm can guarantee for this forecast. */
export function shareLimits(forecast: Forecast): ShareLimits {
  checkForecast(forecast);
  const { minRequests, maxRequests } = forecast;
  const formula = (offset: number): number =>
    leastOverPowers(
      (power) => (1 + (1 - power) ** (1 / power) * Math.log(maxRequests / minRequests) + offset) ** -power,
    );
  const exact = leastOverPowers((power) => {
    let needed = 1;
    let before = minRequests ** (1 - power);
    const last = Math.min(maxRequests, Math.max(minRequests, LARGE_COUNT));
    for (let count = minRequests + 1; count <= last; count++) {
      const optimum = count ** (1 - power);
      needed += (optimum - before) ** (1 / power);
      before = optimum;
    }
    // The logarithm less its largest error is below the sum of the rest, so the result is still an upper limit.
    const rest = Math.log(maxRequests / last) - (1 / last ** 2 - 1 / maxRequests ** 2) / 24;
    return (needed + (1 - power) ** (1 / power) * rest) ** -power;
  });
  return { exact, closedForm: formula(Math.log(minRequests / (minRequests + 1))), asymptotic: formula(0) };
}
