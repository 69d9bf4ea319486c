import { chanceInRound, type PostedLoad } from "@freightopt/mdp-pricing";
import type { Sighting } from "../levels/evidence.js";
import { lanesOf } from "../levels/lanes.js";
import type { DeskProblem } from "../problem.js";

/** A time that a load was up at one price. Times count the round's bookings, since events carry no clock. */
interface Spell {
  readonly price: number;
  readonly from: number;
  until?: number;
}

/** What was up in one round and what was booked, from which the levels are learnt. */
export class RoundLog {
  readonly #spells = new Map<number, Spell[]>();
  readonly #bookings: { readonly position: number; readonly price: number }[] = [];

  /** What is up now. */
  price(position: number): number | null {
    const spell = this.#spells.get(position)?.at(-1);
    return spell && spell.until === undefined ? spell.price : null;
  }

  /** Returns whether the posting changed. */
  post(position: number, price: number | null): boolean {
    if (price === this.price(position)) return false;
    const spells = this.#spells.get(position) ?? [];
    const now = this.#bookings.length;
    if (spells.length === 0) this.#spells.set(position, spells);
    else spells.at(-1)!.until ??= now;
    if (price !== null) spells.push({ price, from: now });
    return true;
  }

  /** A load that was not up in this round was booked by other means, which says nothing of the board. */
  book(position: number, price: number): void {
    if (this.#spells.has(position)) this.#bookings.push({ position, price });
  }

  /** The bookings are taken to be evenly spread over the round, which gives each spell its share of it. */
  sightings(problem: DeskProblem, round: number): Sighting[] {
    const { laneOf } = lanesOf(problem);
    const end = this.#bookings.length + 1;
    const lastOfLane = new Map(this.#bookings.map(({ position }, at) => [laneOf[position]!, at + 1]));
    const bookedAt = new Map(this.#bookings.map(({ position, price }) => [position, price]));
    return [...this.#spells].map(([position, spells]): Sighting => {
      const chance = (price: number, priceLevel: number): number =>
        chanceInRound(problem.loads[position] as PostedLoad, round, price / priceLevel);
      const paid = bookedAt.get(position);
      if (paid !== undefined) return { position, outcome: "booked", chanceAt: (level) => chance(paid, level) };
      const last = spells.at(-1)!;
      if (last.from === 0 && last.until === lastOfLane.get(laneOf[position]!) && last.until !== undefined)
        return { position, outcome: "taken-down", chanceAt: (level) => chance(last.price, level) };
      const chanceAt = (level: number): number =>
        spells.reduce((sum, { price, from, until = end }) => sum + ((until - from) / end) * chance(price, level), 0);
      return { position, outcome: "left", chanceAt };
    });
  }
}
