import { RoutePricer } from "@freightopt/contract-assignment/internal";
import type { PricingResponse } from "@freightopt/mdp-pricing";
import { emptyResponse, type Market } from "../market.js";
import type { LoadPrices } from "./load-prices.js";
import { dualValue } from "./relaxation.js";

/** The best bracket so far round a cluster's relaxation. Both ends hold whatever the iterates they came from. */
export class Certificate {
  /** Prices of 0 are feasible, and prove a bound of 0. */
  bound = 0;
  loadPrice: Float64Array;
  truckPrice: Float64Array;
  objective = Infinity;
  readonly cover: Float64Array;
  readonly #market: Market;
  readonly #atAlternateCost: PricingResponse;
  readonly #pricer: RoutePricer;
  readonly #trial: PricingResponse;
  #trialPrice: Float64Array;

  constructor(market: Market, atAlternateCost: PricingResponse) {
    const { copies, fleets } = market.cluster;
    this.#market = market;
    this.#atAlternateCost = atAlternateCost;
    this.#pricer = new RoutePricer(market.cluster);
    this.#trial = emptyResponse(copies.length);
    this.#trialPrice = new Float64Array(copies.length);
    this.loadPrice = new Float64Array(copies.length);
    this.truckPrice = new Float64Array(fleets.length);
    this.cover = new Float64Array(copies.length);
  }

  /** Repairs load prices to feasibility, and keeps them if they prove a better bound. */
  offerPrices(loadPrice: Float64Array, routeValue: Float64Array): void {
    const price = this.#trialPrice;
    price.set(loadPrice);
    this.#pricer.fitToRoutes(price, routeValue);
    const truckPrice = this.#pricer.truckPrices(price);
    const value = dualValue(this.#market.cluster, price, this.#market.respond(price, this.#trial), truckPrice);
    if (!(value > this.bound)) return;
    this.bound = value;
    this.truckPrice = truckPrice;
    [this.#trialPrice, this.loadPrice] = [this.loadPrice, price];
  }

  /**
   * Prices a feasible cover. Each load mixes the two known policies that leave the shares nearest to its cover, or
   * sends the rest to the alternate channel. One more policy is asked for, a little way toward the cover.
   */
  offerCover(cover: Float64Array, rateSpend: number, prices: LoadPrices): void {
    const { alternateCost, copies } = this.#market.cluster;
    const probe = this.#trialPrice;
    const { price, response } = prices;
    for (let load = 0; load < probe.length; load++) {
      const shortfall = response.unbookedProbability[load]! - cover[load]! / copies[load]!;
      probe[load] = Math.max(0, Math.min(alternateCost[load]!, price[load]! * (1 + 2 * shortfall)));
    }
    const known = [response, prices.other, this.#market.respond(probe, this.#trial), this.#atAlternateCost];
    const unbookedOf = known.map(({ unbookedProbability }) => unbookedProbability);
    const spendOf = known.map(({ expectedSpend }) => expectedSpend);

    let cost = rateSpend;
    for (let load = 0; load < probe.length; load++) {
      const share = Math.min(1, cover[load]! / copies[load]!);
      let above = 1; // not posting at all
      let spendAbove = 0;
      let below = -1;
      let spendBelow = 0;
      for (let policy = 0; policy < known.length; policy++) {
        const unbooked = unbookedOf[policy]![load]!;
        if (unbooked >= share && unbooked < above) {
          above = unbooked;
          spendAbove = spendOf[policy]![load]!;
        } else if (unbooked < share && unbooked > below) {
          below = unbooked;
          spendBelow = spendOf[policy]![load]!;
        }
      }
      const perShare = below < 0 ? Infinity : (spendBelow - spendAbove) / (above - below);
      cost += copies[load]! * (spendAbove + Math.min(alternateCost[load]!, perShare) * (above - share));
    }
    if (!(cost < this.objective)) return;
    this.objective = cost;
    this.cover.set(cover);
  }
}
