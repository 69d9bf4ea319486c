import { randomStream } from "@freightopt/foundation";
import { type DayLevel, drawLevels } from "../levels/level-response.js";
import type { Market } from "../market.js";
import type { GroupLimits, Schedule } from "../posting.js";
import type { Batch, DayName } from "./odds.js";

/** What it takes to play a day load by load, where loads are not booked independently. */
export interface Script {
  readonly level: DayLevel;
  /** By batch. */
  readonly schedules: readonly Schedule[];
  readonly limits?: GroupLimits;
}

interface Booking {
  readonly load: number;
  readonly price: number;
  /** The round from 0, and the share of it that had gone by. */
  readonly moment: number;
  readonly goesAhead: boolean;
}

export interface PlayedBoard {
  /** As in `drawBoard`. It is 0 under booking limits, where its mean is not known. */
  readonly surprise: number;
  readonly spend: number;
  /** Loads that were booked and went ahead. */
  readonly booked: number;
}

/**
 * Draws each lane's level, then the moment at which a carrier would book each copy, and writes how many copies the
 * board leaves. Postings played under one name meet the same carriers. `date` names the day without its cluster.
 */
export function playBoard(
  market: Market,
  batches: readonly Batch[],
  { level, schedules, limits }: Script,
  [name, date]: readonly [name: DayName, date: DayName],
  open: Int32Array,
): PlayedBoard {
  const random = randomStream(...name);
  const priceLevels = drawLevels(market, level, date);
  const wanted = Array.from(limits?.limit ?? [], (): Booking[] => []);
  const bookedBy: number[] = [];
  let [surprise, spend, booked] = [0, 0, 0];
  const book = ({ price, goesAhead }: Booking): void => {
    if (!goesAhead) return;
    spend += price;
    booked++;
  };
  open.fill(0);
  for (let load = 0; load < open.length; load++) {
    const chanceAhead = market.goesAhead(load);
    const group = wanted[limits?.groupOf[load] ?? -1];
    for (const [at, { copies, unbookedProbability, terminalCost }] of batches.entries()) {
      if (copies[load] === 0) continue;
      const prices = schedules[at]![load]!;
      for (let round = 0, unbooked = 1; round < prices.length; round++) {
        const price = prices[round]!;
        if (price !== null) unbooked *= 1 - market.chanceAt(load, round + 1, price / priceLevels[load]!);
        bookedBy[round] = 1 - unbooked;
      }
      let left = 0;
      for (let copy = 0; copy < copies[load]!; copy++) {
        const luck = random.next();
        const goesAhead = chanceAhead === 1 || random.next() < chanceAhead;
        let round = 0;
        while (round < prices.length && luck >= bookedBy[round]!) round++;
        if (round === prices.length) {
          left += Number(goesAhead);
          continue;
        }
        const before = round === 0 ? 0 : bookedBy[round - 1]!;
        const moment = round + (luck - before) / (bookedBy[round]! - before);
        const booking = { load, price: prices[round]!, moment, goesAhead };
        if (group) group.push(booking);
        else book(booking);
      }
      open[load]! += left;
      surprise += terminalCost[load]! * (left - copies[load]! * unbookedProbability[load]!);
    }
  }
  for (const [group, bookings] of wanted.entries()) {
    for (const [turn, booking] of bookings.sort((a, b) => a.moment - b.moment).entries()) {
      if (turn < limits!.limit[group]!) book(booking);
      else if (booking.goesAhead) open[booking.load]!++;
    }
  }
  return { surprise: limits ? 0 : surprise, spend, booked };
}
