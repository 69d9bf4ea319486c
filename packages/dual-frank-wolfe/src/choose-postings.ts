import type { Run } from "@freightopt/foundation";
import type { Bifurcation } from "./bifurcation.js";
import type { Day } from "./day.js";
import type { Market } from "./market.js";
import { type Posting, postingFor } from "./posting.js";
import { oddsOf } from "./sampling/odds.js";
import { type Search, startSearch } from "./sampling/refine.js";
import type { Sampler } from "./sampling/sampler.js";
import { affordable, dayWork } from "./sampling/workload.js";

/** Budgets are in the microseconds of `dayWork`, at an effort of 1. */
const BUDGET_PER_LOAD = 3000;
const BASE_BUDGET = 200_000;
const MOST_BUDGET = 100e6;
const SEARCH_SHARE = 0.7;
/** A search shorter than this is more noise than correction, and is not started. */
const FEWEST_STEPS = 20;
/** Steps beyond these gain little, unless they are so cheap that many more fit in `SPARE_WORK`. */
const MOST_STEPS = 1500;
const SPARE_WORK = 30_000;
/** Searches stop for progress and for a fair cut under a time limit this often. */
const ROUND_WORK = 500_000;
/** A load that carriers would book this seldom is held back, rather than posted at a price that looks like a mistake. */
const LEAST_BOOKING_CHANCE = 0.001;

export interface Starts {
  readonly fluid: Posting;
  readonly bifurcation: Bifurcation | undefined;
  /** The terminal costs of an earlier plan, and a guess from them at what is right now. */
  readonly earlier?: { readonly kept: Float64Array; readonly adjusted: Float64Array };
}

interface Lead {
  readonly cluster: number;
  readonly plannedSteps: number;
  search: Search;
}

function searchesFrom(market: Market, { fluid, bifurcation, earlier }: Starts): Search[] {
  const { copies, alternateCost } = market.cluster;
  const searches = [startSearch("fluid", earlier?.adjusted ?? fluid.terminalCost)];
  const held = bifurcation?.posting.split?.otherCopies;
  // On sparse networks the best plan looks more like a split than like the relaxation.
  if (held)
    searches.push(
      startSearch(
        "split",
        alternateCost.map((cost, load) => (2 * held[load]! > copies[load]! ? 0 : cost)),
      ),
    );
  return searches;
}

async function runSearches(leads: readonly Lead[], totalWork: number, sampler: Sampler, run: Run): Promise<void> {
  const rounds = affordable(totalWork, ROUND_WORK, 1, FEWEST_STEPS);
  for (let round = 0; round < rounds && !run.interruption; round++) {
    const steps = leads.map(({ cluster, search, plannedSteps }) => {
      const count = Math.round((plannedSteps * (round + 1)) / rounds) - search.steps;
      return { kind: "refine" as const, cluster, search, plannedSteps, steps: count };
    });
    const report = (done: number): void =>
      run.report({ stage: "refining", iteration: round, fraction: (round + done) / rounds });
    for (const [at, search] of (await sampler.refine(steps, run, report)).entries()) leads[at]!.search = search;
  }
}

function withoutLongShots(market: Market, posting: Posting): Posting {
  const { unbookedProbability } = market.respond(posting.terminalCost);
  const isLongShot = (load: number): boolean =>
    unbookedProbability[load]! > 1 - LEAST_BOOKING_CHANCE && unbookedProbability[load]! < 1;
  const isCarried = (load: number): boolean => posting.terminalCost[load]! < market.cluster.alternateCost[load]!;
  return {
    ...posting,
    terminalCost: posting.terminalCost.map((cost, load) => (isLongShot(load) && isCarried(load) ? 0 : cost)),
  };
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
  const loadCount = day.clusters.reduce((sum, { members, pools }) => sum + (pools.length > 0 ? members.length : 0), 0);
  const budgetPerLoad = effort * Math.min(BUDGET_PER_LOAD + BASE_BUDGET / loadCount, MOST_BUDGET / loadCount);
  const budgets = day.clusters.map(({ members, fleets }) =>
    fleets.some(({ count }) => count > 0) ? budgetPerLoad * members.length : 0,
  );

  let searchWork = 0;
  const leads = day.markets.flatMap((market, cluster): Lead[] => {
    const searches = searchesFrom(market, starts[cluster]!);
    const work = dayWork(market.cluster, "marginals") + 0.2 * market.cluster.copies.length;
    const plannedSteps = affordable(
      SEARCH_SHARE * budgets[cluster]!,
      searches.length * work,
      0,
      effort * Math.max(MOST_STEPS, SPARE_WORK / work),
    );
    if (plannedSteps < FEWEST_STEPS) return [];
    searchWork += searches.length * plannedSteps * work;
    return searches.map((search) => ({ cluster, plannedSteps, search }));
  });
  sampler.expect(searchWork);
  await runSearches(leads, searchWork, sampler, run.stage(SEARCH_SHARE));

  // In order of preference, for when there is no time to compare them.
  const candidates = day.markets.map((): Posting[] => []);
  for (const { cluster, search } of leads.filter((lead) => lead.search.steps >= FEWEST_STEPS)) {
    candidates[cluster]!.push(postingFor(day.markets[cluster]!, search.meanCost, search.meanUnbooked));
  }
  for (const [cluster, { fluid, bifurcation, earlier }] of starts.entries()) {
    const market = day.markets[cluster]!;
    candidates[cluster] = [...candidates[cluster]!, fluid].map((posting) => withoutLongShots(market, posting));
    if (budgets[cluster] === 0) continue;
    if (bifurcation) candidates[cluster].push(bifurcation.posting);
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
      : postings.map((posting) => ({ cluster, posting, days, odds: oddsOf(day.markets[cluster]!, posting) }));
  });
  const outcomes = await sampler.simulate(trials, "selection", run);
  const chosen = candidates.map(([posting]) => ({ posting: posting!, cost: Infinity }));
  for (const [at, { cluster, posting }] of trials.entries()) {
    const cost = outcomes[at]?.cost.mean ?? Infinity;
    if (cost < chosen[cluster]!.cost) chosen[cluster] = { posting, cost };
  }
  return chosen.map(({ posting }) => posting);
}
