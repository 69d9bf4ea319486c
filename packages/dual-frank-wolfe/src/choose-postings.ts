import { hasTours } from "@freightopt/contract-assignment/internal";
import type { Run } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import type { Bifurcation } from "./bifurcation.js";
import type { Day } from "./day.js";
import { hedgedPrices } from "./levels/hedged-prices.js";
import type { Market } from "./market.js";
import { LEAST_BOOKING_CHANCE, type Posting } from "./posting.js";
import type { MarketLevel } from "./problem.js";
import { oddsOf } from "./sampling/odds.js";
import { postingOf, type Search, startSearch } from "./sampling/refine.js";
import type { Sampler } from "./sampling/sampler.js";
import { affordable, dayWork } from "./sampling/workload.js";

/** Budgets are in the microseconds of `dayWork`, at an effort of 1. */
const BUDGET_PER_LOAD = 3000;
const BASE_BUDGET = 200_000;
const MOST_BUDGET = 100e6;
const SEARCH_SHARE = 0.7;
/** A step with tours solves a linear program, so they get a larger budget, and enough steps in a row to keep it warm. */
const TOUR_SEARCH = { budgetFactor: 8, stepsInARow: 15 };
/** Of pricing one load in one step. */
const PRICING_WORK = 0.2;
const SHOCKED_PRICING_WORK = 1.5;
/** A search shorter than this is more noise than correction, and is not started. */
const FEWEST_STEPS = 20;
/** Steps beyond these gain little, unless they are so cheap that many more fit in `SPARE_WORK`. */
const MOST_STEPS = 1500;
const SPARE_WORK = 30_000;
/** Searches stop for progress and for a fair cut under a time limit this often. */
const ROUND_WORK = 500_000;

const SMALLER_SPLIT = 0.7;

export interface Starts {
  readonly fluid: Posting;
  readonly bifurcation: Bifurcation | undefined;
  /** Prices for booking limits, if the desk will keep to them. */
  readonly limited: Posting | undefined;
  /** The terminal costs of an earlier plan, and a guess from them at what is right now. */
  readonly earlier?: { readonly kept: Float64Array; readonly adjusted: Float64Array };
}

interface Lead {
  readonly cluster: number;
  readonly plannedSteps: number;
  readonly levels: readonly MarketLevel[];
  search: Search;
}

function searchesFrom({ cluster }: Market, { fluid, bifurcation, earlier }: Starts): Search[] {
  const { copies, alternateCost } = cluster;
  const searches = [startSearch("fluid", cluster, { terminalCost: earlier?.adjusted ?? fluid.terminalCost })];
  const held = bifurcation?.posting.split?.otherCopies;
  if (!held) return searches;
  // On sparse networks, and under a market shock, the best plan looks more like a split than like the relaxation.
  const terminalCost = alternateCost.map((cost, load) => (held[load] === copies[load] ? 0 : cost));
  const partlyHeld = held.map((count, load) => (count < copies[load]! ? count : 0));
  const holding = (name: string, otherCopies: Int32Array): Search => {
    const split = sum(otherCopies) > 0 ? { otherCost: new Float64Array(copies.length), otherCopies } : undefined;
    return startSearch(name, cluster, { terminalCost, split });
  };
  searches.push(holding("split", partlyHeld));
  // No step changes how many of some identical loads are held, so where they matter another number is tried.
  if (2 * sum(partlyHeld) > sum(held))
    searches.push(
      holding(
        "smaller split",
        partlyHeld.map((count) => Math.floor(SMALLER_SPLIT * count)),
      ),
    );
  return searches;
}

async function runSearches(leads: readonly Lead[], rounds: number, sampler: Sampler, run: Run): Promise<void> {
  for (let round = 0; round < rounds && !run.interruption; round++) {
    const steps = leads.map(({ cluster, search, plannedSteps, levels }) => {
      const count = Math.round((plannedSteps * (round + 1)) / rounds) - search.steps;
      return { kind: "refine" as const, cluster, search, plannedSteps, levels, steps: count };
    });
    const report = (done: number): void =>
      run.report({ stage: "refining", iteration: round, fraction: (round + done) / rounds });
    for (const [at, search] of (await sampler.refine(steps, run, report)).entries()) leads[at]!.search = search;
  }
}

function withoutLongShots(market: Market, { terminalCost, split }: Posting): Posting {
  const cleaned = (costs: Float64Array): Float64Array => {
    const { unbookedProbability } = market.respond(costs);
    return costs.map((cost, load) => {
      const bookingChance = 1 - unbookedProbability[load]! / market.goesAhead(load);
      const isCarried = cost < market.cluster.alternateCost[load]!;
      return isCarried && bookingChance > 0 && bookingChance < LEAST_BOOKING_CHANCE ? 0 : cost;
    });
  };
  return { terminalCost: cleaned(terminalCost), split: split && { ...split, otherCost: cleaned(split.otherCost) } };
}

/**
 * Refines each cluster's posting, then takes the cheapest of the refined ones, the relaxation's and load
 * bifurcation's, on days that they all meet and that none was refined on.
 */
export async function choosePostings(
  day: Day,
  starts: readonly Starts[],
  effort: number,
  sampler: Sampler,
  run: Run,
): Promise<Posting[]> {
  const loadCount = day.clusters.reduce(
    (count, { members, pools }) => count + (pools.length > 0 ? members.length : 0),
    0,
  );
  const budgetPerLoad = effort * Math.min(BUDGET_PER_LOAD + BASE_BUDGET / loadCount, MOST_BUDGET / loadCount);
  const budgets = day.clusters.map(({ members, fleets }) =>
    fleets.some(({ count }) => count > 0) ? budgetPerLoad * members.length : 0,
  );

  const { levels } = day;
  const pricingWork = day.isShocked ? SHOCKED_PRICING_WORK : PRICING_WORK;
  let searchWork = 0;
  const leads = day.markets.flatMap((market, cluster): Lead[] => {
    const searches = searchesFrom(market, starts[cluster]!);
    const work = dayWork(market.cluster, "marginals") + pricingWork * market.cluster.copies.length;
    const plannedSteps = affordable(
      SEARCH_SHARE * budgets[cluster]! * (hasTours(market.cluster) ? TOUR_SEARCH.budgetFactor : 1),
      searches.length * work,
      0,
      effort * Math.max(MOST_STEPS, SPARE_WORK / work),
    );
    if (plannedSteps < FEWEST_STEPS) return [];
    searchWork += searches.length * plannedSteps * work;
    return searches.map((search) => ({ cluster, plannedSteps, levels, search }));
  });
  sampler.expect(searchWork);
  const mostRounds = leads
    .filter(({ cluster }) => hasTours(day.clusters[cluster]!))
    .reduce((most, { plannedSteps }) => Math.min(most, plannedSteps / TOUR_SEARCH.stepsInARow), FEWEST_STEPS);
  await runSearches(leads, affordable(searchWork, ROUND_WORK, 1, mostRounds), sampler, run.stage(SEARCH_SHARE));

  // In order of preference, for when there is no time to compare them.
  const candidates = day.markets.map((): Posting[] => []);
  for (const { cluster, search } of leads.filter((lead) => lead.search.steps >= FEWEST_STEPS)) {
    candidates[cluster]!.push(postingOf(day.markets[cluster]!, search));
  }
  for (const [cluster, { fluid, bifurcation, earlier, limited }] of starts.entries()) {
    const market = day.markets[cluster]!;
    candidates[cluster] = [...candidates[cluster]!, fluid].map((posting) => withoutLongShots(market, posting));
    const schedule = day.isShocked && !run.interruption ? hedgedPrices(market, levels, run) : undefined;
    if (budgets[cluster] === 0) {
      if (schedule) candidates[cluster] = [{ terminalCost: market.cluster.alternateCost, schedule }];
      continue;
    }
    // Where levels are in doubt, the split is the safest plan to fall back on.
    if (bifurcation && schedule) candidates[cluster].unshift({ ...bifurcation.posting, schedule });
    else if (bifurcation) candidates[cluster].push(bifurcation.posting);
    if (limited) candidates[cluster].unshift(limited);
    if (earlier) candidates[cluster].push({ terminalCost: earlier.kept });
  }

  const trials = candidates.flatMap((postings, cluster) => {
    const days = affordable(
      (1 - SEARCH_SHARE) * budgets[cluster]!,
      postings.length * sampler.work[cluster]!,
      4,
      4000 * effort,
    );
    return postings.length < 2
      ? []
      : postings.map((posting) => ({ cluster, posting, days, odds: oddsOf(day.markets[cluster]!, posting, levels) }));
  });
  const outcomes = await sampler.simulate(trials, "selection", run);
  const chosen = candidates.map(([posting]) => ({ posting: posting!, cost: Infinity }));
  for (const [at, { cluster, posting }] of trials.entries()) {
    const cost = outcomes[at]?.cost.mean ?? Infinity;
    if (cost < chosen[cluster]!.cost) chosen[cluster] = { posting, cost };
  }
  return chosen.map(({ posting }) => posting);
}
