import { estimatePercentile, type Percentile, type Run, randomStream } from "@freightopt/foundation";
import type { Offer } from "@freightopt/mdp-pricing";
import { type Bifurcation, costOfReserved } from "./bifurcation.js";
import type { Day } from "./day.js";
import { hasTrucks, type Market, sumOverCopies } from "./market.js";
import {
  costWithoutTrucks,
  type DayName,
  drawBoard,
  drawTrucks,
  type Odds,
  type OffersOf,
  oddsOfOffers,
} from "./sampling/odds.js";
import type { Outcome } from "./sampling/outcome.js";
import { playBoard } from "./sampling/play-board.js";
import { DATES_PER_LEVEL, daysAtLevel, type Sampler } from "./sampling/sampler.js";
import { affordable, drawWork, lacksTimeForLevels } from "./sampling/workload.js";
import type { Settings, Solution } from "./solve-day.js";

/** In the microseconds of `dayWork`. */
const SIMULATION_BUDGET = { fixed: 400_000, perLoad: 300, most: 20e6 };
const [FEWEST_DAYS, MOST_DAYS] = [20, 2000];

/** How a solution's prices fare on fresh days. The lists are by cluster. */
export interface Evaluation {
  /** Also by market level. */
  readonly odds: readonly (readonly Odds[])[];
  readonly outcomes: readonly Outcome[];
  readonly costPercentile95: Percentile | null;
}

/** A user's own oracle may offer by market state, so its policy counts as one offer at its mean price. */
function meanOffer(market: Market, load: number, terminalCost: number): Offer[] {
  const { unbookedProbability, expectedSpend } = market.respondFor(Int32Array.of(load), Float64Array.of(terminalCost));
  const booked = market.goesAhead(load) - unbookedProbability[0]!;
  if (!(booked > 0)) return [];
  return [{ round: 1, price: expectedSpend[0]! / booked, bookingProbability: booked / market.goesAhead(load) }];
}

/** By level, some days of a cluster that needs no assignment: all that the board leaves costs its alternate cost. */
async function drawSplitDays(
  market: Market,
  cluster: number,
  odds: readonly Odds[],
  split: Bifurcation | undefined,
  days: number,
  run: Run,
): Promise<number[][]> {
  const open = new Int32Array(market.cluster.copies.length);
  const dayCosts = odds.map((): number[] => []);
  for (const [level, { probability, batches, script }] of odds.entries()) {
    for (let date = 0; date < daysAtLevel(days, probability) && !run.interruption; date++) {
      const name: DayName = [run.seed, "split", cluster, level, date];
      const posted = split ? batches.slice(0, 1) : batches;
      const shared: DayName = [run.seed, "evaluation", level * DATES_PER_LEVEL + date];
      const { spend } = script
        ? playBoard(market, posted, script, [name, shared], open)
        : drawBoard(posted, name, open);
      const random = randomStream(...name, "cancellations");
      const goesAhead = (load: number): boolean => random.next() < market.goesAhead(load);
      const reserved = split
        ? costOfReserved(market.cluster, split.routes, drawTrucks(market.cluster, name), goesAhead)
        : 0;
      dayCosts[level]!.push(
        spend + reserved + sumOverCopies({ ...market.cluster, copies: open }, market.cluster.alternateCost),
      );
      await run.breathe();
    }
  }
  return dayCosts;
}

/** At one market level clusters share only their lanes' levels, which go by the date. So one date of each is a whole day. */
function percentileOf({ levels }: Day, outcomes: readonly Outcome[]): Percentile | null {
  if (outcomes.length === 0) return { value: 0, standardError: 0 };
  const strata = levels.map(({ probability }, level) => {
    const length = outcomes.reduce((fewest, { dayCosts }) => Math.min(fewest, dayCosts[level]!.length), Infinity);
    const samples = Float64Array.from({ length }, (_, date) =>
      outcomes.reduce((sum, { dayCosts }) => sum + dayCosts[level]![date]!, 0),
    );
    return { probability, samples };
  });
  const days = strata.reduce((sum, { samples }) => sum + samples.length, 0);
  return days >= FEWEST_DAYS && strata.every(({ samples }) => samples.length >= 2)
    ? estimatePercentile(strata, 0.95)
    : null;
}

/**
 * Undefined if the run was interrupted before every cluster had an outcome. The mean is exact for clusters without
 * trucks, and under load bifurcation; their days are drawn only for the percentile.
 */
export async function evaluate(
  day: Day,
  { postings, bifurcations }: Solution,
  offersOf: OffersOf,
  settings: Settings,
  sampler: Sampler,
  run: Run,
): Promise<Evaluation | undefined> {
  const { markets, levels, clusters } = day;
  if (lacksTimeForLevels(day, run)) return undefined;
  const odds = markets.map((market, at) =>
    oddsOfOffers(
      market,
      postings[at]!,
      day.posted ? offersOf : (load, _, cost) => meanOffer(market, load, cost),
      levels,
      true,
    ),
  );
  const isSplit = settings.method === "lba";
  const isSampled = (at: number): boolean => !isSplit && hasTrucks(clusters[at]!);
  const sampled = [...clusters.keys()].filter(isSampled);
  const exact = [...clusters.keys()].filter((at) => !isSampled(at));
  const { fixed, perLoad, most } = SIMULATION_BUDGET;
  const budget = Math.min(most, fixed + perLoad * clusters.reduce((sum, { members }) => sum + members.length, 0));
  const daysFor = (some: readonly number[], workOf: (at: number) => number): number =>
    settings.samples ??
    affordable(
      budget,
      some.reduce((sum, at) => sum + workOf(at), 0),
      FEWEST_DAYS,
      MOST_DAYS,
    );

  const outcomes = clusters.map((): Outcome | undefined => undefined);
  const days = daysFor(sampled, (at) => sampler.work[at]!);
  const trials = sampled.map((cluster) => ({ cluster, odds: odds[cluster]!, days }));
  for (const [at, outcome] of (await sampler.simulate(trials, "evaluation", run.stage(0.9))).entries())
    outcomes[sampled[at]!] = outcome;

  const exactDays = Math.min(
    days,
    daysFor(exact, (at) => drawWork(clusters[at]!)),
  );
  for (const at of exact) {
    const market = markets[at]!;
    const split = isSplit ? bifurcations[at] : undefined;
    outcomes[at] = {
      days: Infinity,
      cost: {
        mean:
          split?.expectedCost ??
          odds[at]!.reduce((sum, each) => sum + each.probability * costWithoutTrucks(market.cluster, each), 0),
        standardError: 0,
      },
      dayCosts: await drawSplitDays(market, at, odds[at]!, split, exactDays, run),
      trucksUsed: split?.trucksUsed ?? market.cluster.fleets.map(() => 0),
      loadsCarried: split?.loadsCarried ?? 0,
      isProved: true,
      strata: [],
    };
  }
  if (!outcomes.every((outcome) => outcome !== undefined)) return undefined;
  return { odds, outcomes, costPercentile95: percentileOf(day, outcomes) };
}
