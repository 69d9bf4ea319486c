import type { PricingResponse } from "@freightopt/mdp-pricing";
import { emptyResponse, type Market } from "../market.js";

/** Added to shares before their ratio is taken, so that a share of 0 gives a finite step. */
export const SHARE_FLOOR = 0.02;

/**
 * The load side of the primal-dual method: shadow prices that rise where the board leaves more than the trucks cover.
 *
 * A step is implicit, but needs no derivative. Each load remembers two of its policies: the current one, and the
 * nearest seen on the side toward which it is being pulled. A step that would pass the price at which they cost the
 * same goes on by the other's response, or stops there. That settles on a jump and damps a steep curve.
 */
export class LoadPrices {
  readonly price: Float64Array;
  readonly other: PricingResponse;
  response: PricingResponse;
  #previous: PricingResponse;
  readonly #market: Market;
  /** The unbooked share that would have made the last step exact. */
  readonly #wanted: Float64Array;

  constructor(market: Market, start: Float64Array) {
    this.#market = market;
    this.price = start.slice();
    this.response = market.respond(start);
    this.#previous = emptyResponse(start.length);
    this.other = emptyResponse(start.length);
    this.other.unbookedProbability.fill(1);
    this.#wanted = new Float64Array(start.length);
  }

  /** Steps against the cover as it is about to be, judging by how it last changed. `size` is in money. */
  step(cover: Float64Array, earlierCover: Float64Array, size: number): void {
    const { alternateCost, copies } = this.#market.cluster;
    const { price } = this;
    const { unbookedProbability: unbooked, expectedSpend: spend } = this.response;
    const { unbookedProbability: otherUnbooked, expectedSpend: otherSpend } = this.other;
    const wanted = this.#wanted;
    for (let load = 0; load < price.length; load++) {
      const floor = SHARE_FLOOR * copies[load]!;
      const coming = (cover[load]! + floor) ** 2 / ((earlierCover[load]! + floor) * copies[load]!);
      const from = price[load]!;
      const plain = from + size * Math.log((unbooked[load]! + SHARE_FLOOR) / coming);
      let to = plain;
      const drop = unbooked[load]! - otherUnbooked[load]!;
      if ((plain - from) * drop > 0) {
        const tie = (otherSpend[load]! - spend[load]!) / drop;
        if ((plain - tie) * (plain - from) > 0) {
          const beyond = from + size * Math.log((otherUnbooked[load]! + SHARE_FLOOR) / coming);
          to = plain > from ? Math.max(tie, beyond) : Math.min(tie, beyond);
        }
      }
      to = Math.max(0, Math.min(alternateCost[load]!, to));
      wanted[load] = to === plain ? unbooked[load]! : coming * Math.exp((to - from) / size) - SHARE_FLOOR;
      price[load] = to;
    }
    [this.#previous, this.response] = [this.response, this.#market.respond(price, this.#previous)];
    this.#rememberOther();
  }

  #rememberOther(): void {
    const unbooked = this.response.unbookedProbability;
    const { unbookedProbability: lastUnbooked, expectedSpend: lastSpend } = this.#previous;
    const { unbookedProbability: otherUnbooked, expectedSpend: otherSpend } = this.other;
    const wanted = this.#wanted;
    for (let load = 0; load < unbooked.length; load++) {
      const toLast = lastUnbooked[load]! - unbooked[load]!;
      if (toLast === 0) continue;
      const toOther = otherUnbooked[load]! - unbooked[load]!;
      const pull = wanted[load]! - unbooked[load]!;
      const lastIsAhead = toLast * pull > 0;
      const isSameSide = lastIsAhead === toOther * pull > 0;
      if (toOther === 0 || (isSameSide ? Math.abs(toLast) < Math.abs(toOther) : lastIsAhead)) {
        otherUnbooked[load] = lastUnbooked[load]!;
        otherSpend[load] = lastSpend[load]!;
      }
    }
  }
}
