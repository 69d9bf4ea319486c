// Most lanes have a handful of loads. Both estimates here lean on all lanes as far as the data say that lanes are alike.
import { mean, sum } from "@freightopt/foundation/internal";

/** How many loads the common weekly pattern may count for, beside a lane's own. */
const PRIOR_LOADS = [0.5, 1, 2, 4, 8, 16, 32, 64, 128, 256, 1024, 4096];

/** The logarithm of `base × (base + 1) × …`, with `count` factors. */
function logRising(base: number, count: number): number {
  let total = 0;
  for (let at = 0; at < count; at++) total += Math.log(base + at);
  return total;
}

/**
 * Spreads each lane's loads over the periods of a week, between its own pattern and that of all lanes, and keeps its total.
 * The weight of the common pattern maximises the Dirichlet-multinomial likelihood. Layout: `counts[lane][period]`.
 */
export function smoothWeeks(counts: readonly (readonly number[])[]): number[][] {
  const totals = counts.map(sum);
  const common = counts[0]!.map((_, period) => sum(counts.map((own) => own[period]!)) / sum(totals));
  const likelihoods = PRIOR_LOADS.map((prior) =>
    sum(
      counts.map(
        (own, lane) =>
          sum(own.map((count, period) => logRising(prior * common[period]!, count))) - logRising(prior, totals[lane]!),
      ),
    ),
  );
  // Lanes of one load fit every weight alike, and then the common pattern is the safer one.
  const best = Math.max(...likelihoods);
  const prior = PRIOR_LOADS[likelihoods.findLastIndex((likelihood) => likelihood > best - 1e-6)]!;
  return counts.map((own, lane) =>
    own.map((count, period) => (totals[lane]! * (count + prior * common[period]!)) / (totals[lane]! + prior)),
  );
}

/**
 * Each lane's mean profit, drawn toward a straight line in its miles by Bühlmann and Straub's credibility weight:
 * the fewer its loads, and the more that loads vary within lanes rather than between them, the further.
 */
export function credibleProfits(lanes: readonly { readonly miles: number; readonly profits: number[] }[]): number[] {
  const means = lanes.map(({ profits }) => mean(profits));
  const counts = lanes.map(({ profits }) => profits.length);
  const loadCount = sum(counts);
  if (lanes.length < 3 || loadCount === lanes.length) return means;
  const [meanMiles, meanProfit] = [mean(lanes.map(({ miles }) => miles)), mean(means)];
  const offsets = lanes.map(({ miles }) => miles - meanMiles);
  const slope =
    sum(offsets.map((offset, at) => offset * means[at]!)) / (sum(offsets.map((offset) => offset ** 2)) || 1);
  const line = offsets.map((offset) => meanProfit + slope * offset);
  const squares = lanes.map(({ profits }, at) => sum(profits.map((profit) => (profit - means[at]!) ** 2)));
  const within = sum(squares) / (loadCount - lanes.length);
  const aboutLine = sum(means.map((mean, at) => (mean - line[at]!) ** 2)) / (lanes.length - 2);
  const between = Math.max(0, aboutLine - within * mean(counts.map((count) => 1 / count)));
  return means.map((mean, at) => {
    const weight = within === 0 ? 1 : between / (between + within / counts[at]!);
    return weight * mean + (1 - weight) * line[at]!;
  });
}

const LOADS_PER_BAND = 10;
const MOST_BANDS = 4;

/**
 * A busy lane's loads in bands of profit, each with its share and its distance from the lane's mean. A truck that can
 * choose among loads earns more than their mean, which one profit for the lane would hide.
 */
export function profitBands(profits: readonly number[]): { share: number; offset: number }[] {
  const sorted = profits.toSorted((a, b) => a - b);
  const count =
    sorted[0] === sorted.at(-1) ? 1 : Math.max(1, Math.min(MOST_BANDS, Math.floor(sorted.length / LOADS_PER_BAND)));
  const edge = (band: number): number => Math.round((band * sorted.length) / count);
  return Array.from({ length: count }, (_, band) => {
    const own = sorted.slice(edge(band), edge(band + 1));
    return { share: own.length / sorted.length, offset: mean(own) - mean(sorted) };
  });
}
