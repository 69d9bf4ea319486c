/*
 * A dynamic program for one group, whose state is only how many of its loads are booked. In a round the open loads are
 * taken to be alike, so the bookings are binomial, cut off at the limit. Costs are the spend less the savings.
 */
import { binomialWeights } from "@freightopt/foundation/internal";

/** One way to post a group for a round. */
export interface Terms {
  /** That an open load is booked, on average. */
  readonly chance: number;
  /** Of a booking, on average. */
  readonly price: number;
}

/** A larger group is solved at evenly spaced counts, with straight lines between them. */
const MOST_STATES = 24;
/** Terms are tried at this many steps from each of those given to the next. */
const STEPS_BETWEEN = 3;

export class CountProgram {
  readonly #savings: Float64Array;
  /** The most bookings that can pay. */
  readonly #most: number;
  /** The counts that are solved, from 0 to `#most`. */
  readonly #states: Int32Array;
  /** By count of bookings, the cost once the board has closed. */
  readonly closingCost: Float64Array;

  /** `savings` are a `Group`'s. No booking is to be had for less than `leastPrice`. */
  constructor(savings: Float64Array, leastPrice: number) {
    this.#savings = savings;
    this.#most = this.limitAt(leastPrice);
    const gaps = Math.min(this.#most, MOST_STATES);
    this.#states = Int32Array.from({ length: gaps + 1 }, (_, at) => Math.round((at * this.#most) / (gaps || 1)));
    this.closingCost = new Float64Array(this.#most + 1);
    for (let booked = 0; booked < this.#most; booked++)
      this.closingCost[booked + 1] = this.closingCost[booked]! - savings[booked]!;
  }

  /** How many bookings save more than this price. */
  limitAt(price: number): number {
    let [low, high] = [0, this.#savings.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#savings[middle]! > price) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The expected cost of a round and all after it, where `later` is the cost by count when it ends. */
  costOfRound(booked: number, chance: number, price: number, later: Float64Array, limit = this.limitAt(price)): number {
    const room = Math.min(limit, this.#most) - booked;
    if (room <= 0 || chance <= 0) return later[booked]!;
    const { low, high, total, weights } = binomialWeights(this.#savings.length - booked, Math.min(1, chance));
    let cost = 0;
    for (let wanted = low; wanted <= high; wanted++) {
      const taken = Math.min(wanted, room);
      cost += weights[wanted]! * (taken * price + later[booked + taken]!);
    }
    return cost / total;
  }

  /** By count, the least cost from the start of a round. `choices` go from the lowest prices to the highest. */
  solveRound(choices: readonly Terms[], later: Float64Array): Float64Array {
    const top = (choices.length - 1) * STEPS_BETWEEN;
    const costAt = (booked: number, step: number): number => {
      const [below, above] = [choices[Math.floor(step / STEPS_BETWEEN)]!, choices[Math.ceil(step / STEPS_BETWEEN)]!];
      const share = (step % STEPS_BETWEEN) / STEPS_BETWEEN;
      const chance = below.chance + share * (above.chance - below.chance);
      const price = below.chance > 0 ? below.price + share * (above.price - below.price) : above.price;
      return this.costOfRound(booked, chance, price, later);
    };
    const cost = new Float64Array(later.length);
    let best = top;
    for (const [at, booked] of this.#states.entries()) {
      // The best price falls as bookings mount, so each search starts from the last one's answer.
      let least = booked < this.#most ? costAt(booked, best) : later[booked]!;
      for (const direction of booked < this.#most ? [-1, 1] : []) {
        const from = best;
        for (let step = best + direction; step >= 0 && step <= top; step += direction) {
          const tried = costAt(booked, step);
          if (direction < 0 ? tried > least + 1e-9 * Math.abs(least) : tried >= least) break;
          [best, least] = [step, tried];
        }
        if (best !== from) break;
      }
      cost[booked] = Math.min(least, later[booked]!);
      const before = this.#states[at - 1] ?? booked;
      for (let between = before + 1; between < booked; between++)
        cost[between] = cost[before]! + ((cost[booked]! - cost[before]!) * (between - before)) / (booked - before);
    }
    return cost;
  }

  /** Before any booking: all the chance is on the count 0. */
  noBookings(): Float64Array {
    return new Float64Array(this.#most + 1).fill(1, 0, 1);
  }

  /** The chance of each count after a round, from those before it. Counts below the limit go to the states around them. */
  afterRound(before: Float64Array, chance: number, limit: number): Float64Array {
    const full = Math.min(limit, this.#most);
    const after = new Float64Array(before.length);
    for (const [booked, share] of before.entries()) {
      if (share === 0) continue;
      const { low, high, total, weights } = binomialWeights(this.#savings.length - booked, Math.min(1, chance));
      for (let wanted = low; wanted <= high; wanted++)
        after[Math.min(full, booked + wanted)]! += (share * weights[wanted]!) / total;
    }
    for (let at = 1; at < this.#states.length; at++) {
      const [below, above] = [this.#states[at - 1]!, Math.min(full, this.#states[at]!)];
      for (let between = below + 1; between < above; between++) {
        const upper = (after[between]! * (between - below)) / (above - below);
        after[above]! += upper;
        after[below]! += after[between]! - upper;
        after[between] = 0;
      }
    }
    return after;
  }
}
