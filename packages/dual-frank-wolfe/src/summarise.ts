import { type Run, relativeGap, sumEstimates } from "@freightopt/foundation";
import type { Day } from "./day.js";
import { sumOverCopies } from "./market.js";
import type { ContractOutlook, PlanSummary } from "./plan.js";
import { type Odds, type OffersOf, oddsOf, oddsOfOffers } from "./sampling/odds.js";
import type { Outcome, Sampler } from "./sampling/sampler.js";
import { affordable } from "./sampling/workload.js";
import { sensitivityOf } from "./sensitivity.js";
import { type Checkpoint, isWithin, type Relaxation } from "./shadow-prices/relaxation.js";
import { extraTruckWorth } from "./shadow-prices/truck-worth.js";
import type { Settings, Solution } from "./solve-day.js";

/** In the microseconds of `dayWork`. */
const SIMULATION_BUDGET = { fixed: 400_000, perLoad: 300, most: 20e6 };
const CONVERGENCE_POINTS = 100;

const total = <Item>(items: readonly Item[], figure: (item: Item, at: number) => number): number =>
  items.reduce((sum, item, at) => sum + figure(item, at), 0);

const unbookedLoads = ({ batches }: Odds): number =>
  total(batches, ({ copies, unbookedProbability }) =>
    unbookedProbability.reduce((sum, chance, load) => sum + chance * copies[load]!, 0),
  );

/** What is known without sampling: clusters without trucks, and everything under load bifurcation. */
function exactOutcome(day: Day, { bifurcations }: Solution, isBifurcation: boolean, at: number): Outcome | undefined {
  const market = day.markets[at]!;
  const known = (mean: number, trucksUsed: number[], loadsCarried: number): Outcome => ({
    days: Infinity,
    cost: { mean, standardError: 0 },
    trucksUsed,
    loadsCarried,
    isProved: true,
  });
  if (isBifurcation) {
    const { expectedCost, trucksUsed, posting } = bifurcations[at]!;
    return known(
      expectedCost,
      [...trucksUsed],
      posting.split!.otherCopies.reduce((sum, held) => sum + held, 0),
    );
  }
  if (market.cluster.fleets.some(({ count }) => count > 0)) return undefined;
  return known(
    sumOverCopies(market.cluster, market.costWithoutContracts()),
    market.cluster.fleets.map(() => 0),
    0,
  );
}

/** By cluster; undefined unless every one has an outcome. */
async function evaluate(
  day: Day,
  solution: Solution,
  odds: readonly Odds[],
  settings: Settings,
  sampler: Sampler,
  run: Run,
): Promise<Outcome[] | undefined> {
  const outcomes = odds.map((_, at) => exactOutcome(day, solution, settings.method === "lba", at));
  const sampled = [...odds.keys()].filter((at) => !outcomes[at]);
  const { fixed, perLoad, most } = SIMULATION_BUDGET;
  const budget = Math.min(most, fixed + perLoad * total(day.clusters, ({ members }) => members.length));
  const days =
    settings.samples ??
    affordable(
      budget,
      total(sampled, (at) => sampler.work[at]!),
      20,
      2000,
    );
  const trials = sampled.map((cluster) => ({ cluster, odds: odds[cluster]!, days }));
  for (const [at, outcome] of (await sampler.simulate(trials, "evaluation", run)).entries())
    outcomes[sampled[at]!] = outcome;
  return outcomes.every((outcome) => outcome !== undefined) ? outcomes : undefined;
}

function channelsOf(
  day: Day,
  odds: readonly Odds[],
  outcomes: readonly Outcome[],
  expectedCost: number,
): PlanSummary["channels"] {
  const unbooked = total(odds, unbookedLoads);
  const spot = {
    loads: total(day.clusters, ({ members }) => members.length) - unbooked,
    cost: total(odds, (each) => each.expectedSpend),
  };
  const contract = {
    loads: Math.min(
      unbooked,
      total(outcomes, ({ loadsCarried }) => loadsCarried),
    ),
    cost: total(outcomes, ({ trucksUsed }, at) =>
      total(trucksUsed, (used, fleet) => used * day.clusters[at]!.fleets[fleet]!.rate),
    ),
  };
  return {
    spot,
    contract,
    alternate: { loads: unbooked - contract.loads, cost: Math.max(0, expectedCost - spot.cost - contract.cost) },
  };
}

function contractOutlooks(
  day: Day,
  { relaxations }: Solution,
  worth: readonly Float64Array[],
  outcomes?: readonly Outcome[],
): ContractOutlook[] {
  const unused = { matchesLoads: false, shadowPrice: 0, extraTruckWorth: 0, trucksUsed: outcomes ? 0 : null };
  const outlooks = day.problem.contracts.map(({ id }): ContractOutlook => ({ contractId: id, ...unused }));
  for (const [at, { fleets }] of day.clusters.entries()) {
    for (const [fleet, { contract }] of fleets.entries()) {
      outlooks[contract] = {
        contractId: outlooks[contract]!.contractId,
        matchesLoads: true,
        shadowPrice: relaxations[at]!.truckPrice[fleet]!,
        extraTruckWorth: worth[at]![fleet]!,
        trucksUsed: outcomes?.[at]?.trucksUsed[fleet] ?? null,
      };
    }
  }
  return outlooks;
}

/** The clusters' brackets added up, as if they had been solved side by side. */
function convergenceOf(relaxations: readonly Relaxation[]): Checkpoint[] {
  const from = relaxations.reduce((latest, { history }) => Math.max(latest, history[0]?.iteration ?? 0), 0);
  const all = [...new Set(relaxations.flatMap(({ history }) => history.map(({ iteration }) => iteration)))];
  const iterations = all.filter((iteration) => iteration >= from).sort((a, b) => a - b);
  const stride = Math.ceil(iterations.length / CONVERGENCE_POINTS);
  return iterations
    .filter((_, at) => (iterations.length - 1 - at) % stride === 0)
    .map((iteration) => {
      const brackets = relaxations.map(
        (each) => each.history.findLast((point) => point.iteration <= iteration) ?? each,
      );
      return {
        iteration,
        bound: total(brackets, ({ bound }) => bound),
        objective: total(brackets, ({ objective }) => objective),
      };
    })
    .filter(({ objective }) => objective < Infinity);
}

/** Simulates the chosen prices on fresh days, and gathers the plan's figures. */
export async function summarise(
  day: Day,
  solution: Solution,
  offersOf: OffersOf,
  settings: Settings,
  sampler: Sampler,
  run: Run,
): Promise<PlanSummary> {
  const { relaxations, bifurcations } = solution;
  const odds =
    settings.samples === 0
      ? undefined
      : day.markets.map((market, at) =>
          // A user's own oracle may offer by market state, and then its offers do not add up to its answers.
          day.posted ? oddsOfOffers(market, solution.postings[at]!, offersOf) : oddsOf(market, solution.postings[at]!),
        );
  const outcomes = odds && (await evaluate(day, solution, odds, settings, sampler, run.stage(0.95)));
  const worth = await extraTruckWorth(day, relaxations, run);

  const expectedCost = outcomes ? sumEstimates(outcomes.map(({ cost }) => cost)) : null;
  const days = outcomes?.reduce((fewest, outcome) => Math.min(fewest, outcome.days), Infinity) ?? Infinity;
  const lowerBound = total(relaxations, ({ bound }) => bound);
  const objective = total(relaxations, (relaxation) => relaxation.objective);
  const hasBaseline = bifurcations.length === day.clusters.length;
  const bifurcationCost = hasBaseline ? total(bifurcations, (each) => each.expectedCost) : null;
  const sensitivity =
    days < Infinity && hasBaseline
      ? await sensitivityOf(day, solution, offersOf, Math.max(4, Math.round(days / 8)), sampler, run)
      : [];
  const hitsLimit = relaxations.some(({ iterations }) => iterations >= settings.maxIterations);
  return {
    method: settings.method,
    seed: run.seed,
    stoppedBy:
      run.interruption ??
      run.cutShortBy ??
      (hitsLimit && !isWithin(settings.gap, lowerBound, objective) ? "iteration-limit" : "completed"),
    expectedCost,
    samples: days === Infinity ? 0 : days,
    lowerBound,
    relaxationGap: objective === Infinity ? null : relativeGap(objective, lowerBound),
    iterations: relaxations.reduce((most, { iterations }) => Math.max(most, iterations), 0),
    bifurcationCost,
    saving:
      expectedCost && bifurcationCost !== null ? { ...expectedCost, mean: bifurcationCost - expectedCost.mean } : null,
    assignmentsProved: [...bifurcations, ...(outcomes ?? [])].every(({ isProved }) => isProved),
    channels: odds && outcomes && expectedCost ? channelsOf(day, odds, outcomes, expectedCost.mean) : null,
    sensitivity,
    contracts: contractOutlooks(day, solution, worth, outcomes),
    convergence: convergenceOf(relaxations),
  };
}
