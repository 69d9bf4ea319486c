import { isInTime, type LoadIndex, type Rules } from "./load-index.js";

/** The loads that a round-trip truck could carry on each leg, and their times at the far end. */
export class RoundTripLegs {
  /** The loads that fit the leg out of the domicile. */
  readonly outbound: readonly number[];
  /** The loads that fit the leg into it. */
  readonly inbound: readonly number[];
  readonly #index: LoadIndex;
  readonly #rules: Rules;

  /**
   * A load fits a leg if the truck can run it, drive the other leg empty and be home within the shift. No load is
   * quicker than the empty leg, so either half of a round trip is a route by itself.
   */
  constructor(index: LoadIndex, rules: Rules) {
    this.#index = index;
    this.#rules = rules;
    const { origin, destination, shiftStart, shiftEnd } = rules;
    const hasShift = shiftStart !== -Infinity || shiftEnd !== Infinity;
    const fits = (load: number, homeAt: (emptyHours: number) => number): boolean =>
      index.fitsEquipment(load, rules) && (!hasShift || isInTime(homeAt(index.emptyHours(load)), shiftEnd));
    this.outbound = index
      .between(origin, destination)
      .filter((load) => fits(load, (empty) => this.freeAt(load) + empty));
    this.inbound = index
      .between(destination, origin)
      .filter((load) => fits(load, (empty) => index.freeAfter(load, shiftStart + empty)));
  }

  /** When the truck is free at the far end after an outbound load. */
  freeAt(load: number): number {
    return this.#index.freeAfter(load, this.#rules.shiftStart);
  }

  /** The last time at which the truck may be at the far end for an inbound load. */
  neededBy(load: number): number {
    const { pickupLatest = Infinity, transitHours = 0 } = this.#index.loads[load]!;
    return Math.min(pickupLatest, this.#rules.shiftEnd - transitHours);
  }
}
