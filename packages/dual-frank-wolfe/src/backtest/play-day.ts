import { createAssigner, type TruckRoute } from "@freightopt/contract-assignment/internal";
import type { Job, Run } from "@freightopt/foundation";
import { costOfReserved } from "../bifurcation.js";
import { type Day, lastRoundOf, prepareDay } from "../day.js";
import { lanesOf } from "../levels/lanes.js";
import { firstOpening, type Opening, Round } from "../live/round.js";
import { LIVE, RULE_OF_THUMB, type Strategy } from "../live/strategies.js";
import { type DeskCluster, firstMembers } from "../market.js";
import type { DeskProblem } from "../problem.js";
import { solveRestOfDay } from "../reprice.js";
import { drawTrucks } from "../sampling/odds.js";
import type { Settings } from "../solve-day.js";
import { Board, type Carriers, drawCarriers } from "./board.js";
import { type PriceTable, planOf } from "./price-table.js";
import { drawFate } from "./true-market.js";

/** A way to run the day. */
export type Player =
  /** Load bifurcation. `reserved` holds its routes, by cluster. */
  | { readonly kind: "split"; readonly table: PriceTable; readonly reserved: readonly (readonly TruckRoute[])[] }
  | { readonly kind: "posted"; readonly table: PriceTable }
  | { readonly kind: "repriced"; readonly table: PriceTable; readonly settings: Settings }
  | { readonly kind: "live" | "rule-of-thumb" };

export interface BacktestSetup {
  readonly problem: DeskProblem;
  /** The same loads and contracts, with the curves and shocks that the carriers follow. */
  readonly truth: DeskProblem;
  readonly players: readonly Player[];
}

/** By day and player. */
export type PlayedDays = (Pick<Board, "luck"> & { readonly cost: number })[][];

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

/** Plays a day's rounds on a board. */
type Routine = (board: Board, rounds: readonly Carriers[], run: Run) => Promise<void>;

function liveRoutine(problem: DeskProblem, strategy: Strategy): Routine {
  let morning: Opening | undefined;
  return async (board, rounds, run) => {
    const rules = { strategy, run };
    let opening = morning ?? (await firstOpening(problem, rules));
    if (!run.interruption) morning = opening;
    for (const carriers of rounds) {
      if (run.interruption) return;
      const desk = await Round.begin(opening, rules);
      try {
        board.playLive(desk, carriers, run);
        if (carriers !== rounds.at(-1) && !run.interruption) opening = await desk.next();
      } finally {
        desk.dispose();
      }
    }
  };
}

function routineOf(problem: DeskProblem, player: Player): Routine {
  if (!("table" in player)) return liveRoutine(problem, player.kind === "live" ? LIVE : RULE_OF_THUMB);
  return async (board, rounds, run) => {
    let plan = planOf(problem, player.table);
    for (let round = 1; round <= rounds.length && !run.interruption; round++) {
      if (player.kind === "repriced" && round > 1)
        plan = (await solveRestOfDay(plan, { round, bookedLoadIds: board.bookedLoadIds }, player.settings, run)).prices;
      board.play(round, plan, rounds[round - 1]!);
    }
  };
}

async function closingCost({ clusters }: Day, player: Player, board: Board, date: number, run: Run): Promise<number> {
  let cost = 0;
  for (const [at, cluster] of clusters.entries()) {
    const trucks = drawTrucks(cluster, [run.seed, "backtest", date, at]);
    cost +=
      player.kind === "split"
        ? splitCost(cluster, board, trucks, player.reserved[at]!)
        : await coverCost(cluster, board, trucks, run);
  }
  return cost;
}

/** A task is a list of days to play. All players meet the same carriers, cancellations and rejections on a day. */
export const backtestJob: Job<BacktestSetup, number[], PlayedDays> = {
  name: "dual-frank-wolfe/backtest",
  prepare({ problem, truth, players }) {
    const day = prepareDay(problem);
    const lanes = lanesOf(truth);
    const routines = players.map((player) => routineOf(problem, player));
    return async (dates, run) => {
      const played: PlayedDays = [];
      for (const date of dates) {
        const fate = drawFate(truth, lanes, date, run.seed);
        const rounds = Array.from({ length: lastRoundOf(problem) }, (_, before) =>
          drawCarriers(problem.loads.length, run.seed, date, before + 1),
        );
        const outcomes: PlayedDays[number] = [];
        for (const [at, player] of players.entries()) {
          if (run.interruption) break;
          const board = new Board(truth, fate);
          await routines[at]!(board, rounds, run.quiet());
          outcomes.push({ cost: board.spend + (await closingCost(day, player, board, date, run)), luck: board.luck });
        }
        if (run.interruption) break;
        played.push(outcomes);
      }
      return played;
    };
  },
};
