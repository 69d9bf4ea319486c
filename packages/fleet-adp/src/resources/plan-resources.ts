import { InputCheck, InputError, type Interruption, Run, type RunOptions } from "@freightopt/foundation";
import { InputReader, Names } from "@freightopt/foundation/internal";
import { type Book, openBook } from "../exact/book.js";
import { boundSearch } from "../exact/first-plan.js";
import { Search } from "../exact/search.js";
import type { VehicleValue } from "../learning/saved-policy.js";
import { compile } from "../model/compile.js";
import { COST, MONEY } from "../model/compile-lanes.js";
import { gapIn } from "../model/money-unit.js";
import { type Network, NONE } from "../model/network.js";
import type { Vehicles } from "../model/problem.js";
import { proveBound } from "../queueing/bounds.js";
import { objectionToQueues } from "../queueing/plan-queues.js";
import type { Trip } from "../queueing/trips.js";
import { exactPlan } from "./exact-plan.js";
import { followPlan, type ResourceLeg } from "./follow-plan.js";
import { checkLearning, type LearningOptions, learnPlan } from "./learn-plan.js";
import {
  byIndices,
  checkRules,
  type ResourceLoad,
  type ResourceProblem,
  type ResourceRules,
  type Rules,
} from "./rules.js";
import type { Setting } from "./setting.js";
import { OPTIONS, PROBLEM, RULES } from "./shapes.js";
import { StateValues } from "./state-values.js";

/** Types times places times periods. */
const MOST_NODES = 1e7;

export interface ResourceOptions extends RunOptions, LearningOptions {
  /** The `values` of an earlier plan, to start from. Those of types, places and periods that are gone are ignored. */
  readonly start?: readonly VehicleValue[];
  /** Whether to go on to a proved optimum, by one integer program over all states that can be reached. For small cases. */
  readonly exact?: boolean;
}

export interface ResourceRoute<Attributes> {
  readonly vehicle: string;
  readonly type: string;
  /** Before late penalties. */
  readonly profit: number;
  /** What the passes took one more such resource to be worth at its start. It is a guide for ranking, and runs low. */
  readonly value: number;
  /** From its first period to the end of the horizon, without a gap. */
  readonly legs: readonly ResourceLeg<Attributes>[];
}

export interface ResourcePlan<Attributes> {
  readonly stoppedBy: "completed" | Interruption;
  /** The profit of the routes, less `latePenalties`. */
  readonly objective: number;
  /** Proved: no plan earns more. Unless `exact` is set, it holds without any rules or late penalties, so it can be far off. */
  readonly bound: number;
  readonly gap: number;
  readonly latePenalties: number;
  /** One for each vehicle, in the order of the fleet. */
  readonly routes: readonly ResourceRoute<Attributes>[];
  readonly declined: readonly { readonly loadId: string; readonly count: number }[];
  readonly loadsHauledShare: number;
  readonly emptyMilesShare: number;
  /** The profit of each pass. The first has learned nothing. */
  readonly learningCurve: readonly number[];
  /** The finest buckets that were priced, over all places and periods. */
  readonly statesSeen: number;
  /** For the types, places and periods that some resource came near. */
  readonly values: readonly VehicleValue[];
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

/** Checks a problem, and lets the loads that can be late wait. */
export function compileResources(problem: ResourceProblem): Network {
  const mayWait = (load: ResourceLoad): boolean =>
    (load?.duePeriod ?? load?.latePenalty) !== undefined && load.latestPeriod === undefined;
  const loads = Array.isArray(problem?.loads)
    ? problem.loads.map((load) =>
        mayWait(load) && load.period <= problem.periods ? { ...load, latestPeriod: problem.periods } : load,
      )
    : (problem?.loads ?? null);
  const network = compile({ ...problem, loads });
  const check = new InputCheck();
  for (const [at, { period, duePeriod, latePenalty }] of problem.loads.entries()) {
    check.within("loads", at).number("duePeriod", duePeriod, { whole: true, min: period, optional: true });
    check.number("latePenalty", latePenalty, COST);
  }
  check.finish();
  const objection = objectionToQueues(network);
  if (objection) throw new InputError("problem", `cannot be planned place by place, since ${objection}`);
  if (network.periods * network.waitingCost.length > MOST_NODES)
    throw new InputError("periods", `the periods, places and types multiply to over ${MOST_NODES}; use fewer of them`);
  return network;
}

function startFrom<Attributes>(
  values: StateValues<Attributes>,
  network: Network,
  start: readonly VehicleValue[],
): void {
  if (!Array.isArray(start)) throw new InputError("start", "expected the values of an earlier plan");
  const check = new InputCheck();
  const [types, locations] = [new Names(), new Names()];
  for (const type of network.types) types.add(check, "type", type);
  for (const location of network.locations) locations.add(check, "location", location);
  for (const [at, row] of start.entries()) {
    check.within("start", at);
    if (!check.number("period", row?.period, { whole: true }) || !check.number("value", row.value, MONEY)) continue;
    const [type, location] = [types.get(String(row.type)), locations.get(String(row.location))];
    if (type !== undefined && location !== undefined && row.period >= 1 && row.period <= network.periods)
      values.set(values.nodeOf(type, location, row.period), row.value);
  }
  check.finish();
}

function listValues<Attributes>(
  values: StateValues<Attributes>,
  { types, locations, periods }: Network,
): VehicleValue[] {
  const listed: VehicleValue[] = [];
  for (const [typeAt, type] of types.entries()) {
    for (const [locationAt, location] of locations.entries()) {
      for (let period = 1; period <= periods; period++) {
        const node = values.nodeOf(typeAt, locationAt, period);
        if (values.isPriced(node)) listed.push({ type, location, period, value: values.byNode[node]! });
      }
    }
  }
  return listed;
}

function sharesOf(
  { lanes, loads }: Network,
  trips: readonly Trip[],
): { loadsHauledShare: number; emptyMilesShare: number } {
  const milesOf = (some: readonly Trip[]): number => some.reduce((sum, { lane }) => sum + lanes.miles[lane]!, 0);
  const empties = trips.filter(({ load }) => load === NONE);
  return {
    loadsHauledShare: (trips.length - empties.length) / loads.reduce((sum, { count }) => sum + count, 0) || 0,
    emptyMilesShare: milesOf(empties) / milesOf(trips) || 0,
  };
}

async function boundWithoutRules(book: Book, run: Run): Promise<number> {
  const search = new Search(run, 0, book.network.moneyUnit);
  boundSearch(book, search);
  await proveBound(book, "auto", search, run);
  return search.bound;
}

/** `attributes` are by row of the fleet. Beside the plan it gives the trips, by indices. */
export async function planByRules<Attributes>(
  problem: ResourceProblem,
  stated: Network,
  rules: Rules<Attributes>,
  attributes: readonly Attributes[],
  options: ResourceOptions,
  run: Run,
): Promise<{ plan: Omit<ResourcePlan<Attributes>, "warnings">; setting: Setting<Attributes>; trips: readonly Trip[] }> {
  checkLearning(options);
  const book = openBook(problem, stated);
  const { network } = book;
  const setting: Setting<Attributes> = {
    network,
    rules,
    first: 1,
    loads: network.loads,
    lateness: problem.loads.map(({ period, duePeriod = period, latePenalty }) =>
      latePenalty ? { duePeriod, penalty: latePenalty } : undefined,
    ),
    resources: network.fleet.flatMap(({ type, location, due, count }, row) =>
      Array.from({ length: count }, () => ({ type, location, period: due!, attributes: attributes[row]! })),
    ),
  };
  const values = new StateValues(setting);
  startFrom(values, network, options.start ?? []);
  const learned = await learnPlan(setting, options, run.stage(options.exact ? 0.3 : 0.85), values);
  const exact = options.exact && !run.interruption ? await exactPlan(setting, run) : undefined;
  const best = exact && exact.profit > learned.profit ? exact : learned;
  const bound = Math.max(best.profit, Math.min(exact?.bound ?? Infinity, await boundWithoutRules(book, run)));
  const { legs, ...followed } = await followPlan(stated, book, setting, best);
  const routes = setting.resources.map(({ type, location, period, attributes: own }, resource) => ({
    vehicle: book.vehicles[resource]!.name,
    type: network.types[type]!,
    profit: legs[resource]!.reduce((sum, { profit }) => sum + profit, 0),
    value: values.valueOf(values.nodeOf(type, location, period), own),
    legs: legs[resource]!,
  }));
  const plan: Omit<ResourcePlan<Attributes>, "warnings"> = {
    stoppedBy: run.cutShortBy ?? "completed",
    objective: best.profit,
    bound,
    gap: gapIn(network.moneyUnit, best.profit, bound),
    ...followed,
    ...sharesOf(network, best.trips),
    routes,
    learningCurve: learned.profitByPass,
    statesSeen: values.statesSeen,
    values: listValues(values, network),
  };
  return { plan, setting, trips: best.trips };
}

/** Plans known loads for resources whose attributes change with every move, under your own rules. A forecast is ignored. */
export async function planResources<
  Attributes,
  Row extends Vehicles = Vehicles,
  Freight extends ResourceLoad = ResourceLoad,
>(
  problem: ResourceProblem<Row, Freight>,
  rules: ResourceRules<Attributes, Row, Freight>,
  options: ResourceOptions = {},
): Promise<ResourcePlan<Attributes>> {
  const input = new InputReader();
  problem = input.read("", problem, PROBLEM);
  options = input.options(options, OPTIONS);
  rules = input.read("rules", rules, RULES);
  const run = new Run(options);
  const network = compileResources(problem);
  checkRules(rules);
  const attributes = problem.fleet.map((row) => rules.start(row));
  const { plan } = await planByRules(
    problem,
    network,
    byIndices(rules, network, problem.loads),
    attributes,
    options,
    run,
  );
  return { ...plan, warnings: input.warnings };
}
