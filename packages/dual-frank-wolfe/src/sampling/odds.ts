import type { Cluster } from "@freightopt/contract-assignment/internal";
import { binomialQuantile, type RandomStream, randomStream } from "@freightopt/foundation";
import type { Offer } from "@freightopt/mdp-pricing";
import { type DayLevel, type LevelResponse, type Payments, respondByLevel } from "../levels/level-response.js";
import { firstMembers, type Market, sumOverCopies } from "../market.js";
import { type Part, type Posting, partsOf } from "../posting.js";
import type { Script } from "./play-board.js";

/** Some copies of each load, and the chance that one goes ahead and the board leaves it. */
export interface Batch {
  readonly copies: Int32Array;
  readonly unbookedProbability: Float64Array;
  /** About what leaving a copy adds to the assignment's cost. */
  readonly terminalCost: Float64Array;
  /** Only where each day's own spend is wanted. */
  readonly payments?: Payments;
}

/**
 * All that a simulation needs to know of a posting at one market level. At a given level loads are booked
 * independently, so rounds need not be played, unless lanes have levels of their own or there are booking limits.
 */
export interface Odds {
  /** Of the level. */
  readonly probability: number;
  readonly batches: readonly Batch[];
  /** This and the batches' chances are as if there were no booking limits. */
  readonly expectedSpend: number;
  /** Present where the rounds must be played. */
  readonly script?: Script;
}

function oddsFrom(
  cluster: Cluster,
  probability: number,
  parts: readonly Part[],
  responses: readonly LevelResponse[],
): Odds {
  let expectedSpend = 0;
  const batches = parts.map((part, at) => {
    const { unbookedProbability, payments } = responses[at]!;
    expectedSpend += sumOverCopies({ ...cluster, copies: part.copies }, responses[at]!.expectedSpend);
    return { ...part, unbookedProbability, payments };
  });
  return { probability, batches, expectedSpend };
}

/** By level, the odds of a posting under its schedule, or else the oracle's own policies. */
export function oddsOf(market: Market, posting: Posting, levels: readonly DayLevel[]): Odds[] {
  const { schedule } = posting;
  if (levels.length > 1 || market.cluster.lanes || schedule) {
    const offersOf: OffersOf = (load, _, cost, part) =>
      schedule && part === 0 ? market.offersAt(load, schedule[load]!) : market.offers(load, cost);
    return oddsOfOffers(market, posting, offersOf, levels);
  }
  const parts = partsOf(market.cluster, posting);
  return [
    oddsFrom(
      market.cluster,
      1,
      parts,
      parts.map(({ terminalCost }) => market.respond(terminalCost)),
    ),
  ];
}

/** What is offered, round by round, for a group's load at a position, under a terminal cost and in a part. */
export type OffersOf = (load: number, position: number, terminalCost: number, part: number) => readonly Offer[];

/** By level, the odds of a posting from the offers themselves, which may differ from the oracle's own. */
export function oddsOfOffers(
  market: Market,
  posting: Posting,
  offersOf: OffersOf,
  levels: readonly DayLevel[],
  keepsPayments = false,
): Odds[] {
  const { cluster } = market;
  const parts = partsOf(cluster, posting);
  const first = firstMembers(cluster);
  const { limits } = posting;
  const isPlayed = cluster.lanes !== undefined || limits !== undefined;
  const schedules = parts.map((): (number | null)[][] => []);
  const responses = parts.map(({ copies, terminalCost }, part) => {
    const offersFor = (load: number): readonly Offer[] => {
      // The copies that a posting splits off come first in their group.
      const position = cluster.members[first[load]! + (part === 0 ? cluster.copies[load]! - 1 : 0)]!;
      const offers = copies[load] === 0 ? [] : offersOf(load, position, terminalCost[load]!, part);
      if (isPlayed) schedules[part]![load] = offers.map(({ price }) => price);
      return offers;
    };
    return respondByLevel(market, offersFor, levels, keepsPayments && !isPlayed);
  });
  return levels.map((level, at) => {
    const atLevel = responses.map((byLevel) => byLevel[at]!);
    return {
      ...oddsFrom(cluster, level.probability, parts, atLevel),
      ...(isPlayed && { script: { level, schedules, limits } }),
    };
  });
}

/** The exact cost of a posting's first part, if all that the board leaves of it goes to the alternate channel. */
export const costWithoutTrucks = ({ alternateCost }: Cluster, { expectedSpend, batches: [main] }: Odds): number =>
  alternateCost.reduce(
    (sum, cost, load) => sum + main!.copies[load]! * main!.unbookedProbability[load]! * cost,
    expectedSpend,
  );

function drawSpend({ first, price, chance }: Payments, load: number, copies: number, random: RandomStream): number {
  let spend = 0;
  for (let at = first[load]!, rest = copies; rest > 0 && at < first[load + 1]!; at++) {
    const paid = binomialQuantile(rest, chance[at]!, random.next());
    spend += paid * price[at]!;
    rest -= paid;
  }
  return spend;
}

/** Names a day's random streams. */
export type DayName = readonly [seed: number, ...keys: (string | number)[]];

/**
 * Draws how many copies of each load the board leaves. Postings drawn under one name meet the same carriers.
 * The surprise is by how much the terminal costs of the loads left exceed their mean. The spend needs payments.
 */
export function drawBoard(
  batches: readonly Batch[],
  name: DayName,
  open: Int32Array,
): { surprise: number; spend: number } {
  const random = randomStream(...name);
  const paying = batches[0]!.payments && randomStream(...name, "payments");
  let [surprise, spend] = [0, 0];
  for (let load = 0; load < open.length; load++) {
    let level = random.next();
    let isLevelUsed = false;
    open[load] = 0;
    for (let at = 0; at < batches.length; at++) {
      const { copies, unbookedProbability, terminalCost, payments } = batches[at]!;
      if (copies[load] === 0) continue;
      // The later digits of a uniform number are a second one, as good as independent, which keeps streams in step.
      if (isLevelUsed) level = (level * 2 ** 26) % 1;
      isLevelUsed = true;
      const left = binomialQuantile(copies[load]!, unbookedProbability[load]!, level);
      open[load]! += left;
      surprise += terminalCost[load]! * (left - copies[load]! * unbookedProbability[load]!);
      if (paying) spend += drawSpend(payments!, load, copies[load]! - left, paying);
    }
  }
  return { surprise, spend };
}

export const mayReject = ({ fleets }: Cluster): boolean => fleets.some((fleet) => fleet.rejectionProbability > 0);

/** By fleet, the trucks that accept their tenders. Undefined if none can reject. */
export function drawTrucks(cluster: Cluster, name: DayName): Int32Array | undefined {
  if (!mayReject(cluster)) return undefined;
  const random = randomStream(...name, "tenders");
  return Int32Array.from(cluster.fleets, ({ count, rejectionProbability }) =>
    binomialQuantile(count, 1 - rejectionProbability, random.next()),
  );
}
