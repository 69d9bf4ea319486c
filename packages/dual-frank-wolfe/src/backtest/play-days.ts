import {
  type Estimate,
  type Executor,
  estimatePercentile,
  estimateWithControl,
  InputError,
  type Interruption,
  inlineExecutor,
  type Percentile,
  type Run,
  runTasks,
} from "@freightopt/foundation";
import { type Bifurcation, bifurcate } from "../bifurcation.js";
import { type Day, lastRoundOf } from "../day.js";
import { guardWork } from "../live/guard.js";
import { hasTrucks } from "../market.js";
import { postPrices } from "../post-prices.js";
import type { DeskProblem } from "../problem.js";
import { backtestJob, type Player } from "./play-day.js";
import { tableOf } from "./price-table.js";

/** Loads × rounds in one task. */
const TASK_WORK = 1000;
/** Microseconds that a live desk takes to price a load for a round, and the more if trucks could take it. */
const PRICING_WORK = { any: 10, contested: 90 };

export interface PolicyResult {
  /** Of a day, on average. */
  readonly cost: Estimate;
  /** What one day in 20 costs more than. `null` with fewer than 20 days. */
  readonly costPercentile95: Percentile | null;
  /** Over load bifurcation, on the same days. */
  readonly saving: Estimate;
  /** What each day cost. */
  readonly dayCosts: number[];
}

export interface Played<Name extends string> {
  readonly common: { readonly seed: number; readonly stoppedBy: "completed" | Interruption; readonly days: number };
  resultOf(policy: Name): PolicyResult;
  /** What `policy` saves over `other`. */
  gainOf(policy: Name, other: Name): Estimate;
}

/** With few days, the interval must be Student's. */
const estimateOf = (costs: readonly number[], luck: readonly number[]): Estimate => ({
  ...estimateWithControl(costs, luck),
  ...(costs.length < 20 && { degreesOfFreedom: costs.length - 1 }),
});

export function checkDays(samples: number | undefined): void {
  if (samples === 0) throw new InputError("samples", "got 0, but a backtest needs 2 days or more");
}

/** The part of `liveDayWork` that is known before the clusters are found. */
export const leastLiveDayWork = (problem: DeskProblem): number =>
  problem.loads.length * lastRoundOf(problem) * PRICING_WORK.any;

/** About how many microseconds the live desk and the rule of thumb take for a day. It is a count, and no timing. */
export const liveDayWork = ({ problem, clusters }: Day): number =>
  clusters.reduce((sum, cluster) => {
    const pricing = hasTrucks(cluster) ? cluster.copies.length * PRICING_WORK.contested : 0;
    return sum + lastRoundOf(problem) * (pricing + 1000) + guardWork(cluster) * cluster.members.length;
  }, leastLiveDayWork(problem));

/** Load bifurcation. `found` holds the first clusters' splits, where they are known already. */
export async function splitPlayer(day: Day, run: Run, found: readonly Bifurcation[] = []): Promise<Player> {
  const bifurcations = [...found];
  for (const market of day.markets.slice(found.length)) bifurcations.push(await bifurcate(market, day.levels, run));
  const table = tableOf(postPrices(day, { postings: bifurcations.map(({ posting }) => posting) }));
  return { kind: "split", table, reserved: bifurcations.map(({ routes }) => routes) };
}

/** Plays the same days under each player that is given. */
export async function playDays<Name extends string>(
  problem: DeskProblem,
  truth: DeskProblem,
  players: Record<Name, Player | undefined> & { readonly lba: Player },
  { days, executor = inlineExecutor, run }: { days: number; executor: Executor | undefined; run: Run },
): Promise<Played<Name>> {
  const given = Object.entries<Player | undefined>(players).filter(([, player]) => player);
  const perTask = Math.ceil(TASK_WORK / (1 + problem.loads.length * lastRoundOf(problem)));
  const tasks = Array.from({ length: Math.ceil(days / perTask) }, (_, task) =>
    Array.from({ length: Math.min(perTask, days - task * perTask) }, (_, date) => task * perTask + date),
  );
  const where = tasks.length > 1 ? executor : inlineExecutor;
  const onDone = (fraction: number): void =>
    run.report({ stage: "playing days", iteration: Math.round(fraction * days), fraction });
  const session = where.open(backtestJob, { problem, truth, players: given.map(([, player]) => player!) });
  const played = (await runTasks(session, tasks, { run, concurrency: where.concurrency, onDone })).flat();

  const figuresOf = (policy: string, figure: "cost" | "luck"): number[] => {
    const at = given.findIndex(([name]) => name === policy);
    return played.map((outcomes) => outcomes[at]![figure]);
  };
  const gainOf = (policy: string, other: string): Estimate => {
    const [cost, luck] = (["cost", "luck"] as const).map((figure) => {
      const own = figuresOf(policy, figure);
      return figuresOf(other, figure).map((value, date) => value - own[date]!);
    });
    return estimateOf(cost!, luck!);
  };
  const stoppedBy = (played.length < days && run.interruption) || run.cutShortBy || "completed";
  return {
    common: { seed: run.seed, stoppedBy, days: played.length },
    gainOf,
    resultOf(policy) {
      const dayCosts = figuresOf(policy, "cost");
      return {
        cost: estimateOf(dayCosts, figuresOf(policy, "luck")),
        costPercentile95: played.length < 20 ? null : estimatePercentile([{ probability: 1, samples: dayCosts }], 0.95),
        saving: gainOf(policy, "lba"),
        dayCosts,
      };
    },
  };
}
