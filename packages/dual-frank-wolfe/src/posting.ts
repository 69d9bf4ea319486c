import type { Cluster } from "@freightopt/contract-assignment/internal";
import type { Market } from "./market.js";

/** By load and round, the price to post; `null` for none. */
export type Schedule = readonly (readonly (number | null)[])[];

/** Groups of a cluster's postings, each of which comes down after a number of bookings. */
export interface GroupLimits {
  /** By load; -1 for one that stays up. */
  readonly groupOf: Int32Array;
  /** By group. */
  readonly limit: Int32Array;
}

/**
 * How a cluster's loads are put on the board: each follows its best policy for a terminal cost, and 0 holds it back.
 * `otherCopies[load]` of a group of identical loads use `otherCost` instead.
 */
export interface Posting {
  readonly terminalCost: Float64Array;
  readonly split?: { readonly otherCost: Float64Array; readonly otherCopies: Int32Array };
  /** Prices in place of that policy's, for the copies that are not split off. */
  readonly schedule?: Schedule;
  readonly limits?: GroupLimits;
}

/** A load that carriers would book this seldom is held back, rather than posted at a price that looks like a mistake. */
export const LEAST_BOOKING_CHANCE = 0.001;

/** Some copies of each load, and their terminal cost. */
export interface Part {
  readonly copies: Int32Array;
  readonly terminalCost: Float64Array;
}

export function partsOf(cluster: Cluster, { terminalCost, split }: Posting): Part[] {
  const main = { terminalCost, copies: cluster.copies.map((copies, load) => copies - (split?.otherCopies[load] ?? 0)) };
  return split ? [main, { terminalCost: split.otherCost, copies: split.otherCopies }] : [main];
}

/** A response that differs by less than this from one terminal cost to the next does not count as a jump. */
const LEAST_JUMP = 0.005;
/** How far, as a share of the terminal cost, to look for a jump. */
const REACH = 0.02;
const HALVINGS = 16;

/**
 * The posting at these terminal costs that leaves about `unbookedShare` of each load. The two differ where a response
 * jumps, as with price ticks, and the share lies between its sides. Such loads are dealt to the two sides so that the
 * rounding errors cancel: putting them all on one side would overfill the trucks or leave them idle.
 */
export function postingFor(
  market: Market,
  terminalCost: Float64Array,
  unbookedShare: Float64Array | undefined,
): Posting {
  if (!unbookedShare) return { terminalCost };
  const { copies, alternateCost } = market.cluster;
  const { unbookedProbability } = market.respond(terminalCost);
  const loads = copies
    .map((_, load) => load)
    .filter((load) => Math.abs(unbookedProbability[load]! - unbookedShare[load]!) > LEAST_JUMP);
  if (loads.length === 0) return { terminalCost };

  const low = Float64Array.from(loads, (load) => terminalCost[load]! * (1 - REACH));
  const high = Float64Array.from(loads, (load) => Math.min(alternateCost[load]!, terminalCost[load]! * (1 + REACH)));
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = low.map((cost, at) => (cost + high[at]!) / 2);
    const left = market.respondFor(loads, middle).unbookedProbability;
    for (const [at, load] of loads.entries()) (left[at]! > unbookedShare[load]! ? low : high)[at] = middle[at]!;
  }

  const leftAtLow = market.respondFor(loads, low).unbookedProbability;
  const leftAtHigh = market.respondFor(loads, high).unbookedProbability;
  const mainCost = terminalCost.slice();
  const split = { otherCost: terminalCost.slice(), otherCopies: new Int32Array(copies.length) };
  let owed = 0;
  for (const [at, load] of loads.entries()) {
    const jump = leftAtLow[at]! - leftAtHigh[at]!;
    if (jump < LEAST_JUMP) continue;
    owed += copies[load]! * (unbookedShare[load]! - leftAtHigh[at]!);
    split.otherCopies[load] = Math.max(0, Math.min(copies[load]!, Math.round(owed / jump)));
    owed -= split.otherCopies[load]! * jump;
    mainCost[load] = high[at]!;
    split.otherCost[load] = low[at]!;
  }
  return { terminalCost: mainCost, split };
}

/** Calls `visit` for each of the cluster's loads, with its position in the problem. */
export function forEachPosted(
  market: Market,
  posting: Posting,
  visit: (position: number, terminalCost: number, load: number, isSplitOff: boolean) => void,
): void {
  const { copies, members } = market.cluster;
  let member = 0;
  for (let load = 0; load < copies.length; load++) {
    for (let copy = 0; copy < copies[load]!; copy++) {
      const isOther = copy < (posting.split?.otherCopies[load] ?? 0);
      visit(members[member++]!, isOther ? posting.split!.otherCost[load]! : posting.terminalCost[load]!, load, isOther);
    }
  }
}
