import { type Run, randomStream } from "@freightopt/foundation";
import { chanceInRound, type PostedLoad, roundCount } from "@freightopt/mdp-pricing";
import type { Round } from "../live/round.js";
import type { PostedPlan } from "../plan.js";
import type { DeskProblem } from "../problem.js";
import type { Fate } from "./true-market.js";

/** A round's carriers, one for each load. */
export interface Carriers {
  /** By position, a uniform number: the lower, the cheaper the carrier. */
  readonly dearness: Float64Array;
  /** The positions, in the order in which their carriers come. */
  readonly order: Int32Array;
}

export function drawCarriers(loadCount: number, seed: number, date: number, round: number): Carriers {
  const random = randomStream(seed, "backtest", date, round);
  const [dearness, times] = [0, 1].map(() => Float64Array.from({ length: loadCount }, () => random.next()));
  return { dearness: dearness!, order: Int32Array.from(times!.keys()).sort((a, b) => times![a]! - times![b]!) };
}

/** A day's bookings under one policy, carrier by carrier. */
export class Board {
  readonly isOpen: Uint8Array;
  readonly bookedLoadIds: string[] = [];
  spend = 0;
  /** By how much the carriers' choices fell against the desk. Its true mean is 0, whatever the policy. */
  luck = 0;
  readonly #truth: DeskProblem;
  readonly #fate: Fate;

  constructor(truth: DeskProblem, fate: Fate) {
    this.#truth = truth;
    this.#fate = fate;
    this.isOpen = new Uint8Array(truth.loads.length).fill(1);
  }

  /** Plays a round at a plan's prices, and keeps to its booking limits. */
  play(round: number, { postedPrice, shadowPrices, bookingLimits = [] }: PostedPlan, carriers: Carriers): void {
    const booked = new Set(bookingLimits.length > 0 ? this.bookedLoadIds : []);
    const groupOf = new Map(
      bookingLimits.flatMap(({ loadIds, limit }) => {
        const group = { room: limit - loadIds.filter((id) => booked.has(id)).length };
        return loadIds.map((id) => [id, group] as const);
      }),
    );
    for (const position of carriers.order) {
      const load = this.#truth.loads[position]!;
      const group = groupOf.get(load.id);
      const price = this.isOpen[position] && (!group || group.room > 0) ? postedPrice(position, round) : null;
      if (price === null) continue;
      let costIfOpen = shadowPrices[position]!;
      for (let later = roundCount(load as PostedLoad); later > round; later--) {
        const laterPrice = postedPrice(position, later);
        if (laterPrice !== null) costIfOpen += this.#chance(position, later, laterPrice) * (laterPrice - costIfOpen);
      }
      if (this.#offer(position, round, price, costIfOpen, carriers) && group) group.room--;
    }
  }

  /** Plays a round with a desk that answers each booking. */
  playLive(desk: Round, carriers: Carriers, run: Run): void {
    for (const position of carriers.order) {
      if (run.interruption) return;
      const price = desk.price(position);
      if (price !== null && this.#offer(position, desk.standing.round, price, price, carriers))
        desk.book(position, price);
    }
  }

  /** Whether the load still needs a truck, now that the board has closed. */
  isLeft(position: number): boolean {
    return this.isOpen[position] === 1 && !this.#fate.isCancelled[position];
  }

  #chance(position: number, round: number, price: number): number {
    return chanceInRound(this.#truth.loads[position] as PostedLoad, round, price / this.#fate.priceLevels[position]!);
  }

  /** Returns whether the carrier books. `costIfOpen` need only be a guess, since it just weighs the luck. */
  #offer(position: number, round: number, price: number, costIfOpen: number, { dearness }: Carriers): boolean {
    const chance = this.#chance(position, round, price);
    const isBooked = dearness[position]! < chance;
    if (isBooked) {
      this.isOpen[position] = 0;
      this.bookedLoadIds.push(this.#truth.loads[position]!.id);
    }
    if (!this.#fate.isCancelled[position]) {
      this.luck += (chance - Number(isBooked)) * (costIfOpen - price);
      if (isBooked) this.spend += price;
    }
    return isBooked;
  }
}
