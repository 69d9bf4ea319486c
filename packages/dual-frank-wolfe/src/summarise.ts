import { type Run, relativeGap } from "@freightopt/foundation";
import { type Bound, proveBound } from "./bound.js";
import type { Day } from "./day.js";
import { type Evaluation, evaluate } from "./evaluate.js";
import type { ContractOutlook, Plan, PlanSummary } from "./plan.js";
import type { Odds, OffersOf } from "./sampling/odds.js";
import { type Outcome, totalCost } from "./sampling/outcome.js";
import type { Sampler } from "./sampling/sampler.js";
import { sensitivityOf } from "./sensitivity.js";
import { isWithin } from "./shadow-prices/relaxation.js";
import type { Settings, Solution } from "./solve-day.js";

const total = <Item>(items: readonly Item[], figure: (item: Item, at: number) => number): number =>
  items.reduce((sum, item, at) => sum + figure(item, at), 0);

const unbookedLoads = ({ batches }: Odds): number =>
  total(batches, ({ copies, unbookedProbability }) =>
    unbookedProbability.reduce((sum, chance, load) => sum + chance * copies[load]!, 0),
  );

function channelsOf(day: Day, { odds, outcomes }: Evaluation, expectedCost: number): PlanSummary["channels"] {
  const meanOf = (at: number, figure: (odds: Odds) => number): number =>
    total(odds[at]!, (each) => each.probability * figure(each));
  const goingAhead = day.markets.map((market) =>
    market.cluster.copies.reduce((sum, copies, load) => sum + copies * market.goesAhead(load), 0),
  );
  const spot = {
    loads: total(outcomes, ({ board }, at) => board?.loads ?? Math.max(0, goingAhead[at]! - meanOf(at, unbookedLoads))),
    cost: total(outcomes, ({ board }, at) => board?.cost ?? meanOf(at, ({ expectedSpend }) => expectedSpend)),
  };
  const unbooked = Math.max(0, total(goingAhead, (loads) => loads) - spot.loads);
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
  { truckPrice, truckWorth }: Bound,
  outcomes?: readonly Outcome[],
): ContractOutlook[] {
  const unused = { matchesLoads: false, shadowPrice: 0, extraTruckWorth: 0, trucksUsed: outcomes ? 0 : null };
  const outlooks = day.problem.contracts.map(({ id }): ContractOutlook => ({ contractId: id, ...unused }));
  for (const [at, { fleets }] of day.clusters.entries()) {
    for (const [fleet, { contract }] of fleets.entries()) {
      outlooks[contract] = {
        contractId: outlooks[contract]!.contractId,
        matchesLoads: true,
        shadowPrice: truckPrice[at]![fleet]!,
        extraTruckWorth: truckWorth[at]![fleet]!,
        trucksUsed: outcomes?.[at]?.trucksUsed[fleet] ?? null,
      };
    }
  }
  return outlooks;
}

/** Simulates the chosen prices on fresh days, and gathers the plan's figures. */
export async function summarise(
  day: Day,
  solution: Solution,
  offers: Plan["offers"],
  settings: Settings,
  sampler: Sampler,
  run: Run,
): Promise<PlanSummary> {
  const { relaxations, bifurcations } = solution;
  const offersOf: OffersOf = (_, position) => offers(position);
  const simulationShare = day.isShocked ? 0.5 : 0.95;
  const evaluation =
    settings.samples === 0
      ? undefined
      : await evaluate(day, solution, offersOf, settings, sampler, run.stage(simulationShare));
  const outcomes = evaluation?.outcomes;
  const bound = await proveBound(day, relaxations, settings, run);
  const { lowerBound, objective, iterations } = bound;

  const expectedCost = outcomes ? totalCost(day, outcomes) : null;
  const days = outcomes?.reduce((fewest, outcome) => Math.min(fewest, outcome.days), Infinity) ?? Infinity;
  const hasBaseline = bifurcations.length === day.clusters.length;
  const bifurcationCost = hasBaseline ? total(bifurcations, (each) => each.expectedCost) : null;
  const sensitivity =
    days < Infinity && hasBaseline
      ? await sensitivityOf(day, solution, offersOf, Math.max(4, Math.round(days / 8)), sampler, run)
      : [];
  const hitsLimit =
    iterations >= settings.maxIterations &&
    !day.clusters.some((cluster) => isWithin(settings.gap, lowerBound, objective, cluster));
  return {
    method: settings.method,
    seed: run.seed,
    stoppedBy: run.interruption ?? run.cutShortBy ?? (hitsLimit ? "iteration-limit" : "completed"),
    expectedCost,
    costPercentile95: evaluation?.costPercentile95 ?? null,
    samples: days === Infinity ? 0 : days,
    lowerBound,
    relaxationGap: objective === Infinity ? null : relativeGap(objective, lowerBound),
    iterations,
    bifurcationCost,
    saving:
      expectedCost && bifurcationCost !== null ? { ...expectedCost, mean: bifurcationCost - expectedCost.mean } : null,
    assignmentsProved: [...bifurcations, ...(outcomes ?? [])].every(({ isProved }) => isProved),
    channels: evaluation && expectedCost ? channelsOf(day, evaluation, expectedCost.mean) : null,
    sensitivity,
    contracts: contractOutlooks(day, bound, outcomes),
    convergence: bound.convergence,
  };
}
