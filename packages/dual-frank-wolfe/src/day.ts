import { type Cluster, splitIntoClusters } from "@freightopt/contract-assignment/internal";
import { InputCheck, InputError, type InputIssue } from "@freightopt/foundation";
import { type PostedLoad, type PricingOracle, roundCount } from "@freightopt/mdp-pricing";
import { oracleOfLoads } from "@freightopt/mdp-pricing/internal";
import { atPriceLevels } from "./levels/curves-at-level.js";
import { checkLaneLevels, hasLaneLevels, type Lanes, lanesOf, levelOfLane } from "./levels/lanes.js";
import { checkMarketShock, marketOutlook } from "./levels/market-shock.js";
import { checkedOracle, type DeskCluster, leadersOf, Market } from "./market.js";
import type { DeskProblem, MarketLevel } from "./problem.js";

/** The part of a day that is still to be planned, checked and ready for the solvers. */
export interface Day {
  readonly problem: DeskProblem;
  readonly clusters: readonly DeskCluster[];
  /** One for each cluster. */
  readonly markets: readonly Market[];
  readonly oracle: PricingOracle;
  /** What the oracle was built from, at each lane's typical level; absent when it is the user's own. */
  readonly posted: readonly PostedLoad[] | undefined;
  /** Where the market may be, as multiples of its typical level. */
  readonly levels: readonly MarketLevel[];
  /** Whether the level of the market, or of a lane, is in doubt. */
  readonly isShocked: boolean;
}

export interface DayState {
  readonly oracle?: PricingOracle;
  /** Cancelled loads are left out in the same way. */
  readonly bookedLoadIds?: readonly string[];
  /** The loads' curves for the rounds that are left. Default: the problem's own. */
  readonly posted?: readonly PostedLoad[];
}

export const lastRoundOf = ({ loads }: { readonly loads: readonly Partial<PostedLoad>[] }): number =>
  loads.reduce((most, load) => Math.max(most, roundCount(load as PostedLoad)), 0);

/** Gives equal text for loads that price alike. A curve of points may be long, so it counts as itself, not its content. */
function marketKeys(posted: readonly PostedLoad[]): (load: number) => string {
  const numberOf = new Map<unknown, number>();
  const shorten = (_: string, value: { kind?: string } | null): unknown => {
    if (value?.kind !== "points") return value;
    if (!numberOf.has(value)) numberOf.set(value, numberOf.size);
    return `points ${numberOf.get(value)}`;
  };
  return (load) => {
    const { curve, rounds, arrivalProbability, priceRules } = posted[load]!;
    return JSON.stringify([curve, rounds, arrivalProbability, priceRules], shorten);
  };
}

/** Loads are pooled if all of these agree. The first is quick, and tells most unequal curves apart. */
function marketTraits(posted: readonly PostedLoad[]): ((load: number) => unknown)[] {
  const spread = (load: number): unknown => (posted[load]!.curve as { priceSpread?: number }).priceSpread;
  return [spread, marketKeys(posted)];
}

const CHANCE = { min: 0, max: 1, optional: true, hint: "write 5% as 0.05" };

/** Checks what neither the curves' package nor the contracts' knows of. */
export function checkRisks(problem: DeskProblem, hasCurves: boolean): void {
  const { loads, marketShock } = problem;
  const check = new InputCheck();
  for (let at = 0; at < loads?.length; at++)
    check.within("loads", at).number("cancellationProbability", loads[at]?.cancellationProbability, CHANCE);
  checkMarketShock(check, marketShock);
  checkLaneLevels(check, problem);
  const shocks = { marketShock, laneShock: problem.laneShock, laneLevels: problem.laneLevels?.length };
  for (const [field, shock] of hasCurves ? [] : Object.entries(shocks)) {
    const clash = "scales the loads' curves, which an oracle of your own does not use; leave one of them out";
    if (shock) check.within("").fail(field, clash);
  }
  check.finish();
}

function withCancellations(cluster: Cluster, { loads }: DeskProblem): DeskCluster {
  if (!cluster.members.some((position) => loads[position]!.cancellationProbability)) return cluster;
  const goesAhead = Float64Array.from(
    leadersOf(cluster),
    (position) => 1 - (loads[position]!.cancellationProbability ?? 0),
  );
  return { ...cluster, goesAhead };
}

function withLanes(cluster: DeskCluster, lanes: Lanes | undefined): DeskCluster {
  if (!lanes) return cluster;
  const lane = leadersOf(cluster).map((position) => lanes.laneOf[position]!);
  const spread = Float64Array.from(lane, (at) => lanes.list[at]!.spread);
  const marketWeight = Float64Array.from(lane, (at) => lanes.list[at]!.marketWeight);
  return { ...cluster, lanes: { lane, spread, marketWeight } };
}

export function prepareDay(problem: DeskProblem, state: DayState = {}): Day {
  if (typeof problem !== "object" || problem === null) throw new InputError("problem", "expected { loads, contracts }");
  const stated = state.oracle ? undefined : (state.posted ?? (problem.loads as readonly PostedLoad[]));

  // The curves and the contracts are checked by different packages; the user should hear from both at once.
  const issues: InputIssue[] = [];
  let issueCount = 0;
  const checking = <Built>(build: () => Built): Built | undefined => {
    try {
      return build();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      issues.push(...error.issues);
      issueCount += error.issueCount;
      return undefined;
    }
  };
  const { bookedLoadIds } = state;
  const statedOracle = checking(() => (stated ? oracleOfLoads(stated) : checkedOracle(state.oracle!)));
  const cancellation = (load: number): number => problem.loads[load]!.cancellationProbability ?? 0;
  const traits = statedOracle && stated && [cancellation, ...marketTraits(stated)];
  const split = checking(() => splitIntoClusters(problem, { bookedLoadIds, marketTraits: traits }));
  checking(() => checkRisks(problem, stated !== undefined));
  if (!statedOracle || !split || issueCount > 0) throw new InputError(issues, issueCount);

  const { typicalLevel, levels } = marketOutlook(problem.marketShock);
  const lanes = hasLaneLevels(problem) ? lanesOf(problem) : undefined;
  const laneLevels = lanes?.list.map((lane) => levelOfLane(lane, typicalLevel)) ?? [typicalLevel];
  const posted = laneLevels.every((level) => level === 1)
    ? stated
    : atPriceLevels(stated!, (position) => laneLevels[lanes?.laneOf[position] ?? 0]!);
  const oracle = posted === stated ? statedOracle : oracleOfLoads(posted!);
  const clusters = split.map((cluster) => withLanes(withCancellations(cluster, problem), lanes));
  const markets = clusters.map((cluster) => new Market(cluster, oracle, posted));
  const isShocked = levels.length > 1 || lanes?.list.some(({ spread }) => spread > 0) === true;
  return { problem, clusters, markets, oracle, posted, levels, isShocked };
}
