import { createAssigner, type TruckRoute } from "@freightopt/contract-assignment/internal";
import { type Job, type Run, randomStream } from "@freightopt/foundation";
import {
  type Offer,
  type PostedLoad,
  type PricingOracle,
  postedPriceOracle,
  roundCount,
} from "@freightopt/mdp-pricing";
import { costOfReserved } from "../bifurcation.js";
import { type Day, prepareDay } from "../day.js";
import { levelAt, marketOutlook } from "../levels/market-shock.js";
import { type DeskCluster, firstMembers } from "../market.js";
import type { Prices } from "../post-prices.js";
import type { DeskProblem } from "../problem.js";
import { solveRestOfDay } from "../reprice.js";
import { drawTrucks } from "../sampling/odds.js";
import type { Settings } from "../solve-day.js";
import { Board, type Fate } from "./board.js";

export const POLICIES = ["lba", "dual", "best", "repriced"] as const;
export type Policy = (typeof POLICIES)[number];
/** `unaware` is `best` as planned without rates, rejections, cancellations or a market shock. */
export type Player = Policy | "unaware";

export interface BacktestSetup {
  readonly problem: DeskProblem;
  readonly settings: Settings;
  /** By position. `repriced` starts from `best`. `unaware` is left out if the problem has nothing to be unaware of. */
  readonly shadowPrices: Readonly<Record<Exclude<Policy, "repriced">, Float64Array>> & {
    readonly unaware?: Float64Array;
  };
  readonly fluidShadowPrices: Float64Array;
  /** By position, the first offers that `repriced` makes in place of those of `best`. */
  readonly openingOffers: ReadonlyMap<number, Offer>;
  /** By cluster, the routes of load bifurcation. */
  readonly reserved: readonly (readonly TruckRoute[])[];
}

type PlayedDay = Pick<Board, "luck"> & { readonly cost: number };

export type PlayedDays = Record<Player, PlayedDay>[];

async function coverCost(
  cluster: DeskCluster,
  board: Board,
  trucks: Int32Array | undefined,
  run: Run,
): Promise<number> {
  const open = firstMembers(cluster).map(
    (first, load) =>
      cluster.members.subarray(first, first + cluster.copies[load]!).filter((position) => board.isLeft(position))
        .length,
  );
  const assigner = await createAssigner(cluster, "simulation");
  try {
    return assigner.assign(open, { trucks, run }).cost;
  } finally {
    assigner.dispose();
  }
}

/** Under load bifurcation no load changes channel: what was posted and not booked goes to the alternate channel. */
function splitCost(
  cluster: DeskCluster,
  board: Board,
  trucks: Int32Array | undefined,
  routes: readonly TruckRoute[],
): number {
  const first = firstMembers(cluster);
  const next = first.slice();
  let cost = costOfReserved(cluster, routes, trucks, (load) => board.isLeft(cluster.members[next[load]!++]!));
  for (const [load, copies] of cluster.copies.entries()) {
    for (const position of cluster.members.subarray(next[load], first[load]! + copies))
      if (board.isLeft(position)) cost += cluster.alternateCost[load]!;
  }
  return cost;
}

function morningPrices(setup: BacktestSetup, oracle: PricingOracle, player: Player): Prices {
  const { problem, fluidShadowPrices, openingOffers } = setup;
  const shadowPrices = setup.shadowPrices[player === "repriced" ? "best" : player]!;
  const offers = (position: number): Offer[] => {
    const planned = oracle.offers(position, shadowPrices[position]!);
    return player === "repriced" && openingOffers.has(position)
      ? planned.with(0, openingOffers.get(position)!)
      : planned;
  };
  const postedPrice = (position: number, round: number): number | null => offers(position)[round - 1]?.price ?? null;
  return { problem, firstRound: 1, bookedLoadIds: [], shadowPrices, fluidShadowPrices, offers, postedPrice };
}

function drawFate({ problem, levels }: Day, date: number, seed: number): Fate {
  const random = randomStream(seed, "backtest", date, "fate");
  return {
    priceLevel: marketOutlook(problem.marketShock).typicalLevel * levelAt(levels, random.next()).priceLevel,
    isCancelled: Uint8Array.from(problem.loads, ({ cancellationProbability = 0 }) =>
      Number(random.next() < cancellationProbability),
    ),
  };
}

async function playDay(
  day: Day,
  plainOracle: PricingOracle,
  setup: BacktestSetup,
  date: number,
  run: Run,
): Promise<PlayedDays[number]> {
  const { problem, settings, reserved } = setup;
  const { loads } = problem;
  const rounds = loads.reduce((most, load) => Math.max(most, roundCount(load as PostedLoad)), 0);
  const fate = drawFate(day, date, run.seed);
  const play = async (player: Player): Promise<PlayedDay> => {
    const board = new Board(problem, fate);
    let prices = morningPrices(setup, player === "unaware" ? plainOracle : day.oracle, player);
    for (let round = 1; round <= rounds && !run.interruption; round++) {
      if (player === "repriced" && round > 1)
        ({ prices } = await solveRestOfDay(
          prices,
          { round, bookedLoadIds: board.bookedLoadIds },
          settings,
          run.quiet(),
        ));
      const random = randomStream(run.seed, "backtest", date, round);
      board.play(round, prices, Float64Array.from(loads, random.next));
    }
    let cost = board.spend;
    for (const [at, cluster] of day.clusters.entries()) {
      const trucks = drawTrucks(cluster, [run.seed, "backtest", date, at]);
      cost +=
        player === "lba"
          ? splitCost(cluster, board, trucks, reserved[at]!)
          : await coverCost(cluster, board, trucks, run);
    }
    return { cost, luck: board.luck };
  };
  const fixed = { lba: await play("lba"), dual: await play("dual"), best: await play("best") };
  return {
    ...fixed,
    repriced: rounds > 1 ? await play("repriced") : fixed.best,
    unaware: setup.shadowPrices.unaware ? await play("unaware") : fixed.best,
  };
}

/** A task is a list of days to play. All policies meet the same carriers, cancellations and rejections on a day. */
export const backtestJob: Job<BacktestSetup, number[], PlayedDays> = {
  name: "dual-frank-wolfe/backtest",
  prepare(setup) {
    const day = prepareDay(setup.problem);
    const plainOracle =
      day.posted === setup.problem.loads ? day.oracle : postedPriceOracle(setup.problem.loads as readonly PostedLoad[]);
    return async (dates, run) => {
      const played: PlayedDays = [];
      for (const date of dates) {
        const outcomes = await playDay(day, plainOracle, setup, date, run);
        if (run.interruption) break;
        played.push(outcomes);
      }
      return played;
    };
  },
};
