// Lane pricing beside answers that are found by brute force.

import { type PricingProblem, priceLanes } from "@freightopt/fleet-adp";
import { pricing, simulate } from "@freightopt/fleet-adp/internal";
import { poissonChances, Run, randomStream } from "@freightopt/foundation";
import { mean } from "@freightopt/foundation/internal";
import { pricedFleet } from "../instances/priced-fleets.js";

const MOST_LOADS = 9;
const NUDGE = 1e-6;

/** Three places, three periods and three streams of loads, of which two share a rate. */
function tinyMarket(seed: number): pricing.Market {
  const random = randomStream(seed, "tiny market");
  const { lanes } = pricedFleet({ demand: seed % 2 ? "linear" : "power", trucks: 1, locations: 3 }, seed);
  const row = (origin: string, destination: string, period: number) => ({
    origin,
    destination,
    period,
    meanCount: random.between(0.3, 0.8),
  });
  return pricing.compileMarket({
    periods: 3,
    lanes,
    fleet: [{ location: "P1", count: 1 + (seed % 3) }],
    forecast: [row("P1", "P2", 1), row("P2", "P3", 2), row("P1", "P2", 3)],
  });
}

/** Every outcome of the streams, with its chance. */
function outcomes(means: Float64Array): { counts: number[]; chance: number }[] {
  let found = [{ counts: [] as number[], chance: 1 }];
  for (const own of means)
    found = found.flatMap(({ counts, chance }) =>
      poissonChances(own, MOST_LOADS).map((next, count) => ({ counts: [...counts, count], chance: chance * next })),
    );
  return found;
}

/** How far the exact means of the derivatives lie from a finite difference of the exact profit, relative to it. */
export async function derivativeErrors(seed: number): Promise<number[]> {
  const [market, run] = [tinyMarket(seed), new Run({ seed })];
  const name = { seed, purpose: "evaluation", number: 0 } as const;
  const rates = Float64Array.from(market.quotes, ({ curve }) => curve.currentRate);
  const [dispatcher, offer] = [new pricing.Dispatcher(market), pricing.offerAt(market, rates)];
  await dispatcher.trainUpTo(30, offer, run);
  const profitAt = async (quote: number, change: number): Promise<number> => {
    const nudged = pricing.offerAt(
      market,
      rates.map((rate, at) => rate + (at === quote ? change : 0)),
    );
    let profit = 0;
    for (const { counts, chance } of outcomes(nudged.means)) {
      const sample = pricing.sampleWith(market, nudged, name, Int32Array.from(counts));
      profit += chance * (await simulate(market.network, dispatcher.policy, sample, run))!.profit;
    }
    return profit;
  };
  const means = market.quotes.map(() => ({ left: 0, right: 0, smoothed: 0 }));
  for (const { counts, chance } of outcomes(offer.means)) {
    const sample = pricing.sampleWith(market, offer, name, Int32Array.from(counts));
    const impacts = await pricing.impactsOf(market, dispatcher, offer, sample, "resimulation", run);
    const derivatives = pricing.derivativesOf(market, offer, sample.counts, impacts!);
    for (const [quote, sums] of means.entries())
      for (const kind of ["left", "right", "smoothed"] as const) sums[kind] += chance * derivatives[kind][quote]!;
  }
  const errors: number[] = [];
  for (const [quote, sums] of means.entries()) {
    const slope = ((await profitAt(quote, NUDGE)) - (await profitAt(quote, -NUDGE))) / (2 * NUDGE);
    errors.push(...Object.values(sums).map((sum) => (sum === slope ? 0 : Math.abs(sum / slope - 1))));
  }
  return errors;
}

/** A network so small that its three busiest lanes matter. All the others keep their rates. */
function threeLanes(seed: number): PricingProblem {
  const problem = pricedFleet({ demand: "linear", trucks: 6, locations: 4, loadsPerPeriod: 10 }, seed);
  const loads = problem.forecast!.map(({ meanCount }) => meanCount!);
  const least = [...loads].sort((a, b) => b - a)[2]!;
  const lanes = problem.lanes.map((lane, at) =>
    loads[at]! >= least ? lane : { ...lane, minRate: lane.currentRate, maxRate: lane.currentRate },
  );
  return { ...problem, lanes, blocks: "horizon" };
}

/**
 * The profit of the search and of the current rates, by sample, beside that of the best point of a grid. The search's policy
 * ranks the points, and the winner then has the better of that policy and one trained for it.
 */
export async function besideGrid(
  points: number,
  seed: number,
): Promise<{ ours: readonly number[]; grid: readonly number[]; currentMean: number }> {
  const problem = threeLanes(seed);
  const { evaluation, policy, passes } = await priceLanes(problem, { seed, samples: 2000 });
  const [market, run] = [pricing.compileMarket(problem), new Run({ seed })];
  let grid: number[][] = [[]];
  for (const { curve } of market.quotes) {
    const { lowest, highest, costPerMile } = curve;
    const from = Math.max(lowest, costPerMile);
    const own = Array.from({ length: lowest < highest ? points : 1 }, (_, at) => at + 0.5);
    grid = grid.flatMap((rates) => own.map((at) => [...rates, from + ((highest - from) * at) / points]));
  }
  const [ranker, trained] = [new pricing.Dispatcher(market, policy), new pricing.Dispatcher(market)];
  const offers = grid.map((rates) => pricing.offerAt(market, Float64Array.from(rates)));
  const narrowed = async (kept: typeof offers, samples: number, count: number): Promise<typeof offers> => {
    const scored = [];
    for (const offer of kept)
      scored.push({ offer, profit: mean((await ranker.profits(offer, "trial", samples, run))!) });
    return scored
      .sort((a, b) => b.profit - a.profit)
      .slice(0, count)
      .map(({ offer }) => offer);
  };
  const winner = (await narrowed(await narrowed(offers, 30, 30), 500, 1))[0]!;
  await trained.trainUpTo(passes, winner, run);
  const played = [];
  for (const each of [ranker, trained]) played.push((await each.profits(winner, "evaluation", 2000, run))!);
  const best = played.sort((a, b) => mean(b) - mean(a))[0]!;
  return { ours: evaluation!.profits, grid: best, currentMean: evaluation!.currentProfit.mean };
}
