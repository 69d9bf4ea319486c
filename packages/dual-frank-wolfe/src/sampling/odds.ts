import type { Cluster } from "@freightopt/contract-assignment/internal";
import { binomialQuantile, type RandomStream } from "@freightopt/foundation";
import type { Offer } from "@freightopt/mdp-pricing";
import { type Market, sumOverCopies } from "../market.js";
import type { Posting } from "../posting.js";

/** Some copies of each load, and the chance that the board leaves one. */
interface Batch {
  readonly copies: Int32Array;
  readonly unbookedProbability: Float64Array;
  /** About what leaving a copy adds to the assignment's cost. */
  readonly terminalCost: Float64Array;
}

/** All that a simulation needs to know of a posting. Loads are booked independently, so rounds need not be played. */
export interface Odds {
  readonly batches: readonly Batch[];
  readonly expectedSpend: number;
}

function partsOf(cluster: Cluster, { terminalCost, split }: Posting): Omit<Batch, "unbookedProbability">[] {
  const main = { terminalCost, copies: cluster.copies.map((copies, load) => copies - (split?.otherCopies[load] ?? 0)) };
  return split ? [main, { terminalCost: split.otherCost, copies: split.otherCopies }] : [main];
}

export function oddsOf(market: Market, posting: Posting): Odds {
  const { cluster } = market;
  let expectedSpend = 0;
  const batches = partsOf(cluster, posting).map((part) => {
    const response = market.respond(part.terminalCost);
    expectedSpend += sumOverCopies({ ...cluster, copies: part.copies }, response.expectedSpend);
    return { ...part, unbookedProbability: response.unbookedProbability };
  });
  return { batches, expectedSpend };
}

/** What the load at a position is offered, round by round, under a terminal cost. */
export type OffersOf = (position: number, terminalCost: number) => Offer[];

/** The odds of a posting from the offers themselves, which may differ from the oracle's own. */
export function oddsOfOffers({ cluster }: Market, posting: Posting, offersOf: OffersOf): Odds {
  let expectedSpend = 0;
  const batches = partsOf(cluster, posting).map(({ copies, terminalCost }, part) => {
    let end = 0;
    const unbookedProbability = terminalCost.map((cost, load) => {
      end += cluster.copies[load]!;
      // The copies that a posting splits off come first in their group.
      const position = cluster.members[part === 0 ? end - 1 : end - cluster.copies[load]!]!;
      let unbooked = 1;
      for (const { price, bookingProbability } of copies[load] === 0 ? [] : offersOf(position, cost)) {
        expectedSpend += copies[load]! * unbooked * bookingProbability * (price ?? 0);
        unbooked *= 1 - bookingProbability;
      }
      return unbooked;
    });
    return { copies, terminalCost, unbookedProbability };
  });
  return { batches, expectedSpend };
}

/**
 * Draws how many copies of each load the board leaves. Postings drawn from equal streams meet the same carriers.
 * Returns the surprise: by how much the terminal costs of the loads left exceed their mean.
 */
export function drawOpenLoads(batches: readonly Batch[], random: RandomStream, open: Int32Array): number {
  let surprise = 0;
  for (let load = 0; load < open.length; load++) {
    let level = random.next();
    let isLevelUsed = false;
    open[load] = 0;
    for (let at = 0; at < batches.length; at++) {
      const { copies, unbookedProbability, terminalCost } = batches[at]!;
      if (copies[load] === 0) continue;
      // The later digits of a uniform number are a second one, as good as independent, which keeps streams in step.
      if (isLevelUsed) level = (level * 2 ** 26) % 1;
      isLevelUsed = true;
      const left = binomialQuantile(copies[load]!, unbookedProbability[load]!, level);
      open[load]! += left;
      surprise += terminalCost[load]! * (left - copies[load]! * unbookedProbability[load]!);
    }
  }
  return surprise;
}
