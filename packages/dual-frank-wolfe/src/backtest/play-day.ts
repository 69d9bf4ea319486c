import { type Cluster, createAssigner } from "@freightopt/contract-assignment/internal";
import { type Job, type Run, randomStream } from "@freightopt/foundation";
import { type Offer, type PostedLoad, roundCount } from "@freightopt/mdp-pricing";
import { type Day, prepareDay } from "../day.js";
import type { Prices } from "../post-prices.js";
import type { DeskProblem } from "../problem.js";
import { solveRestOfDay } from "../reprice.js";
import type { Settings } from "../solve-day.js";

export const POLICIES = ["lba", "dual", "best", "repriced"] as const;
export type Policy = (typeof POLICIES)[number];

export interface BacktestSetup {
  readonly problem: DeskProblem;
  readonly settings: Settings;
  /** By position. `repriced` starts from `best`. */
  readonly shadowPrices: Readonly<Record<Exclude<Policy, "repriced">, Float64Array>>;
  readonly fluidShadowPrices: Float64Array;
  /** By position, the first offers that `repriced` makes in place of those of `best`. */
  readonly openingOffers: ReadonlyMap<number, Offer>;
  /** What load bifurcation pays for the trucks it reserves. */
  readonly reservedRates: number;
}

export interface PlayedDay {
  readonly cost: number;
  /** By how much the carriers' choices fell against the desk. Its true mean is 0, whatever the policy. */
  readonly luck: number;
}

export type PlayedDays = Record<Policy, PlayedDay>[];

/** A day's bookings under one policy, round by round. */
class Board {
  readonly isOpen: Uint8Array;
  readonly bookedLoadIds: string[] = [];
  spend = 0;
  luck = 0;
  readonly #problem: DeskProblem;

  constructor(problem: DeskProblem) {
    this.#problem = problem;
    this.isOpen = new Uint8Array(problem.loads.length).fill(1);
  }

  /** `carriers[position]` is uniform: the lower, the cheaper the carrier who sees the load in this round. */
  play(round: number, { offers, shadowPrices }: Pick<Prices, "offers" | "shadowPrices">, carriers: Float64Array): void {
    for (const [position, { id }] of this.#problem.loads.entries()) {
      const [now, ...later] = this.isOpen[position] ? offers(position).filter((offer) => offer.round >= round) : [];
      if (!now || now.price === null) continue;
      const costIfOpen = later.reduceRight(
        (cost, { price, bookingProbability }: Offer) => cost + bookingProbability * ((price ?? 0) - cost),
        shadowPrices[position]!,
      );
      const isBooked = carriers[position]! < now.bookingProbability;
      this.luck += (now.bookingProbability - Number(isBooked)) * (costIfOpen - now.price);
      if (!isBooked) continue;
      this.isOpen[position] = 0;
      this.bookedLoadIds.push(id);
      this.spend += now.price;
    }
  }
}

async function coverCost(clusters: readonly Cluster[], isOpen: Uint8Array, run: Run): Promise<number> {
  let cost = 0;
  for (const cluster of clusters) {
    let member = 0;
    const open = cluster.copies.map((copies) => {
      member += copies;
      return cluster.members
        .subarray(member - copies, member)
        .reduce((count, position) => count + isOpen[position]!, 0);
    });
    const assigner = await createAssigner(cluster, "simulation");
    try {
      cost += assigner.assign(open, { run }).cost;
    } finally {
      assigner.dispose();
    }
  }
  return cost;
}

function morningPrices({ problem, oracle }: Day, setup: BacktestSetup, policy: Policy): Prices {
  const { fluidShadowPrices, openingOffers } = setup;
  const shadowPrices = setup.shadowPrices[policy === "repriced" ? "best" : policy];
  const offers = (position: number): Offer[] => {
    const planned = oracle.offers(position, shadowPrices[position]!);
    return policy === "repriced" && openingOffers.has(position)
      ? planned.with(0, openingOffers.get(position)!)
      : planned;
  };
  const postedPrice = (position: number, round: number): number | null => offers(position)[round - 1]?.price ?? null;
  return { problem, firstRound: 1, bookedLoadIds: [], shadowPrices, fluidShadowPrices, offers, postedPrice };
}

async function playDay(day: Day, setup: BacktestSetup, date: number, run: Run): Promise<Record<Policy, PlayedDay>> {
  const { problem, shadowPrices, settings } = setup;
  const { loads } = problem;
  const rounds = loads.reduce((most, load) => Math.max(most, roundCount(load as PostedLoad)), 0);
  const play = async (policy: Policy): Promise<PlayedDay> => {
    const board = new Board(problem);
    let prices = morningPrices(day, setup, policy);
    for (let round = 1; round <= rounds && !run.interruption; round++) {
      if (policy === "repriced" && round > 1) {
        ({ prices } = await solveRestOfDay(
          prices,
          { round, bookedLoadIds: board.bookedLoadIds },
          settings,
          run.quiet(),
        ));
      }
      const random = randomStream(run.seed, "backtest", date, round);
      board.play(round, prices, Float64Array.from(loads, random.next));
    }
    // Under load bifurcation no load changes channel: what was posted and not booked goes to the alternate channel.
    const rest =
      policy === "lba"
        ? loads.reduce(
            (sum, load, at) => sum + (board.isOpen[at] && shadowPrices.lba[at]! > 0 ? load.alternateCost : 0),
            setup.reservedRates,
          )
        : await coverCost(day.clusters, board.isOpen, run);
    return { cost: board.spend + rest, luck: board.luck };
  };
  const fixed = { lba: await play("lba"), dual: await play("dual"), best: await play("best") };
  return { ...fixed, repriced: rounds > 1 ? await play("repriced") : fixed.best };
}

/** A task is a list of days to play. All policies meet the same carriers on a day. */
export const backtestJob: Job<BacktestSetup, number[], PlayedDays> = {
  name: "dual-frank-wolfe/backtest",
  prepare(setup) {
    const day = prepareDay(setup.problem);
    return async (dates, run) => {
      const played: PlayedDays = [];
      for (const date of dates) {
        const outcomes = await playDay(day, setup, date, run);
        if (run.interruption) break;
        played.push(outcomes);
      }
      return played;
    };
  },
};
