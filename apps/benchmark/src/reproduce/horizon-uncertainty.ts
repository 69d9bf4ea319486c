// The paper has no tables. The plans' shares are computed from its formulas, at the τ = 50 of its Figure 1.
import { type Forecast, guaranteedShare, pacingPlan, shareLimits } from "@freightopt/contract-assignment";
import { exactly, type Finding, type Paper, within } from "./finding.js";
import { laneFindings, safetyFindings, uniformFindings } from "./rationed-days.js";

const COLUMNS = ["proportional plan", "fixed plan", "Algorithm 2", "Lemma 6 limit", "Theorem 1 limit"];
/** By the ratio of the most requests to the fewest. */
const SHARES = new Map([
  [2, [0.5906, 0.7042, 0.74, 0.9192, 0.9289]],
  [3, [0.4765, 0.5747, 0.6433, 0.8792, 0.888]],
  [5, [0.3832, 0.4464, 0.556, 0.8347, 0.8426]],
  [10, [0.3028, 0.3145, 0.474, 0.7826, 0.7895]],
  [100, [0.1784, 0.1, 0.3224, 0.655, 0.6596]],
]);

function shareFindings(): Finding[] {
  return [...SHARES].flatMap(([ratio, expected]) => {
    const forecast = { minRequests: 50, maxRequests: 50 * ratio };
    const { exact, closedForm } = shareLimits(forecast);
    const plans = (["proportional", "fixed", "optimal"] as const).map((pacing) =>
      guaranteedShare(pacingPlan(forecast, pacing), forecast),
    );
    const published = [1 / (1 + Math.log(ratio)), 1 / (Math.sqrt(ratio) + 1 / 50)];
    return [...plans, exact, closedForm].map((share, at) => ({
      name: `Share, α = ${ratio}: ${COLUMNS[at]}`,
      published: published[at] === undefined ? undefined : `at least ${published[at].toFixed(4)}`,
      decimals: 4,
      ...within(exactly(share), expected[at]!, 0.0001),
    }));
  });
}

/** The best share over every set of requests at which the pace could drop, given those up to `last`. */
function bestByEnumeration(forecast: Forecast, last = forecast.minRequests, spend = 1, share = 1): number {
  let best = Math.min(share, 1 / spend, last / forecast.maxRequests);
  for (let next = last + 1; next <= forecast.maxRequests; next++)
    best = Math.max(
      best,
      bestByEnumeration(forecast, next, spend + 1 - last / next, Math.min(share, last / (next - 1))),
    );
  return best;
}

function enumerationFindings(): Finding[] {
  const errors: number[] = [];
  const shortfalls: number[] = [];
  for (let minRequests = 1; minRequests <= 5; minRequests++) {
    for (let maxRequests = minRequests; maxRequests <= minRequests + 10; maxRequests++) {
      const forecast = { minRequests, maxRequests };
      const steps = pacingPlan(forecast);
      const aimedAt = steps[0]!.share * minRequests;
      errors.push(Math.abs(aimedAt - bestByEnumeration(forecast)));
      shortfalls.push(aimedAt - guaranteedShare(steps, forecast));
    }
  }
  const worst = (name: string, gaps: number[], limit: number): Finding => ({
    name: `Algorithm 2, worst of ${gaps.length} cases: ${name}`,
    decimals: 10,
    ...within(exactly(Math.max(0, ...gaps)), 0, limit, `at most ${limit.toExponential()}`),
  });
  return [worst("off enumeration", errors, 1e-6), worst("c(λ) short of κ", shortfalls, 1e-9)];
}

export const horizonUncertainty: Paper = {
  citation: 'Balseiro, Kroer and Kumar, "Online Resource Allocation under Horizon Uncertainty"',
  reproduce: async (options) => [
    ...shareFindings(),
    ...enumerationFindings(),
    ...(await uniformFindings(options)),
    ...safetyFindings(options),
    ...(await laneFindings(options)),
  ],
};
