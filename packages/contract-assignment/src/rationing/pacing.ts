// Pacing plans and their guarantees: Balseiro, Kroer and Kumar, §4.3 and §5.
// Symbols: τ = minRequests, ατ = maxRequests, λ_t = share × capacity, c(λ) = guaranteedShare.
import { InputCheck } from "@freightopt/foundation";
import { checkForecast, checkSteps } from "./check.js";
import { optimalSteps } from "./optimal-pacing.js";
import { type Forecast, PACINGS, type Pacing, type PacingStep } from "./problem.js";

const evenlyOver = (lastRequest: number): PacingStep[] => [{ lastRequest, share: 1 / lastRequest }];

const PLANNERS: Readonly<Record<Pacing, (forecast: Forecast) => PacingStep[]>> = {
  optimal: optimalSteps,
  proportional({ minRequests, maxRequests }) {
    const scale = 1 / (1 + Math.log(maxRequests / minRequests));
    return Array.from({ length: maxRequests - minRequests + 1 }, (_, at) => ({
      lastRequest: minRequests + at,
      share: scale / (minRequests + at),
    }));
  },
  fixed: ({ minRequests, maxRequests }) => evenlyOver(Math.ceil(Math.sqrt(minRequests * maxRequests))),
  "low-guess": ({ minRequests }) => evenlyOver(minRequests),
  "high-guess": ({ maxRequests }) => evenlyOver(maxRequests),
};

/** How fast to use capacity. After the last step the pace is 0, so prices no longer fall. */
export function pacingPlan(forecast: Forecast, pacing: Pacing = "optimal"): PacingStep[] {
  checkForecast(forecast);
  const check = new InputCheck();
  check.oneOf("pacing", pacing, PACINGS);
  check.finish();
  return PLANNERS[pacing](forecast);
}

/** The share of capacity meant for the request at `position`, counted from 1. */
export function paceAt(steps: readonly PacingStep[], position: number): number {
  let low = 0;
  let high = steps.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (steps[middle]!.lastRequest < position) low = middle + 1;
    else high = middle;
  }
  return steps[low]?.share ?? 0;
}

/**
 * The share of the hindsight optimum that a plan guarantees at the worst count of the forecast (eq. 4).
 * It holds on average over days of independent, like requests, and up to an additive term: see `Rationer.guarantee`.
 */
export function guaranteedShare(steps: readonly PacingStep[], forecast: Forecast): number {
  checkSteps(steps);
  checkForecast(forecast);
  const pace = Float64Array.from({ length: forecast.maxRequests + 1 }, (_, position) => paceAt(steps, position));
  const spent = (position: number): number => position * pace[position]!;
  // The first `brisk` requests are paced at least as fast as the count calls for. Of the later ones, `leaders` from
  // `head` on are those that no still later one beats.
  const leaders: number[] = [];
  let head = 0;
  let brisk = 0;
  let worst = 1;
  for (let count = 1; count <= forecast.maxRequests; count++) {
    while (leaders.length > head && spent(leaders.at(-1)!) <= spent(count)) leaders.pop();
    leaders.push(count);
    while (brisk < count && pace[brisk + 1]! >= 1 / count) brisk++;
    while (head < leaders.length && leaders[head]! <= brisk) head++;
    if (count >= forecast.minRequests) worst = Math.min(worst, Math.max(brisk / count, spent(leaders[head] ?? 0)));
  }
  return worst;
}
