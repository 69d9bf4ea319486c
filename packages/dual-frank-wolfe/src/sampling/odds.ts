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

export function oddsOf(market: Market, { terminalCost, split }: Posting): Odds {
  const { cluster } = market;
  const parts = [
    { terminalCost, copies: cluster.copies.map((copies, load) => copies - (split?.otherCopies[load] ?? 0)) },
  ];
  if (split) parts.push({ terminalCost: split.otherCost, copies: split.otherCopies.slice() });
  let expectedSpend = 0;
  const batches = parts.map((part) => {
    const response = market.respond(part.terminalCost);
    expectedSpend += sumOverCopies({ ...cluster, copies: part.copies }, response.expectedSpend);
    return { ...part, unbookedProbability: response.unbookedProbability };
  });
  return { batches, expectedSpend };
}

/** The odds of a cluster of one group whose offers are not simply its posting's. */
export function oddsOfOffers(market: Market, posting: Posting, offersOf: (position: number) => Offer[]): Odds {
  const { members } = market.cluster;
  let expectedSpend = 0;
  const batches = oddsOf(market, posting).batches.map((batch, at) => {
    let unbooked = 1;
    // The copies that a posting splits off come first.
    for (const { price, bookingProbability } of offersOf(members.at(at === 0 ? -1 : 0)!)) {
      expectedSpend += batch.copies[0]! * unbooked * bookingProbability * (price ?? 0);
      unbooked *= 1 - bookingProbability;
    }
    return { ...batch, unbookedProbability: Float64Array.of(unbooked) };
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
