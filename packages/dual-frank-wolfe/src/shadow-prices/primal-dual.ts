import { RouteMix } from "@freightopt/contract-assignment/internal";
import { type Market, sumOverCopies } from "../market.js";
import { Certificate } from "./certificate.js";
import { LoadPrices, SHARE_FLOOR } from "./load-prices.js";
import { type Checkpoint, isWithin, type Relaxation, type RelaxationOptions } from "./relaxation.js";

const CHECK_INTERVAL = 10;
/** The route step times the typical shadow price: where it starts, and the range it may move in. */
const FIRST_EAGERNESS = 3;
const LEAST_EAGERNESS = 0.02;
const MOST_EAGERNESS = 200;
/** Price steps are as long as the average route allows. If a restart keeps this share of the gap, they are shortened. */
const STALL = 0.95;
const MOST_CAUTION = 4;

/** The iterates since the last restart. Their mean converges where they circle, and their drift sets the step ratio. */
class Window {
  length = 0;
  rateSpend = 0;
  readonly cover: Float64Array;
  readonly loadPrice: Float64Array;
  readonly routeValue: Float64Array;
  readonly #firstCover: Float64Array;
  readonly #firstPrice: Float64Array;
  #firstRateSpend = 0;

  constructor(mix: RouteMix) {
    this.cover = mix.cover.slice();
    this.loadPrice = mix.cover.slice();
    this.routeValue = mix.routeValue.slice();
    this.#firstCover = mix.cover.slice();
    this.#firstPrice = mix.cover.slice();
  }

  add(mix: RouteMix, price: Float64Array): void {
    const weight = 1 / ++this.length;
    const blend = (mean: Float64Array, next: Float64Array): void => {
      for (let at = 0; at < mean.length; at++) mean[at]! += weight * (next[at]! - mean[at]!);
    };
    blend(this.cover, mix.cover);
    blend(this.loadPrice, price);
    blend(this.routeValue, mix.routeValue);
    this.rateSpend += weight * (mix.rateSpend - this.rateSpend);
  }

  restart(mix: RouteMix, price: Float64Array): void {
    this.length = 0;
    this.#firstCover.set(mix.cover);
    this.#firstPrice.set(price);
    this.#firstRateSpend = mix.rateSpend;
  }

  /**
   * The route step, as a multiple of the one in use, at which routes and prices would have moved equally far, each in
   * its own measure (the primal weight of Applegate et al., "Practical Large-Scale Linear Programming using
   * Primal-Dual Hybrid Gradient"). The routes' distance is their symmetric relative entropy, which follows from the
   * covers alone.
   */
  balance(mix: RouteMix, price: Float64Array, copies: Int32Array, routeStep: number, loadsPerTruck: number): number {
    let gain = this.#firstRateSpend - mix.rateSpend;
    let priceDistance = 0;
    for (let load = 0; load < price.length; load++) {
      gain += (mix.cover[load]! - this.#firstCover[load]!) * this.loadPrice[load]!;
      priceDistance += (mix.cover[load]! + SHARE_FLOOR * copies[load]!) * (price[load]! - this.#firstPrice[load]!) ** 2;
    }
    if (!(gain > 0 && priceDistance > 0)) return 1;
    return Math.sqrt((2 * gain * this.length) / (routeStep * loadsPerTruck * priceDistance));
  }
}

/**
 * Solves a cluster's relaxation by a primal-dual method (Chambolle and Pock, "On the Ergodic Convergence Rates of a
 * First-Order Primal-Dual Algorithm") with an entropy step on the routes. An iteration takes time in proportion to the
 * arcs, asks the oracle once, and lists no route. The step sizes are tuned as it goes and promise nothing: the answer
 * rests on the certificate alone.
 */
export async function solvePrimalDual(market: Market, options: RelaxationOptions): Promise<Relaxation> {
  const { cluster } = market;
  const { copies } = cluster;
  const atAlternateCost = market.respond(cluster.alternateCost);
  const costWithoutContracts = market.costWithoutContracts(atAlternateCost);
  const leastScale = 1e-3 * (sumOverCopies(cluster, costWithoutContracts) / cluster.members.length || 1e-6);
  const prices = new LoadPrices(market, options.start ?? costWithoutContracts);
  const mix = new RouteMix(cluster);
  mix.step(prices.price, 0);
  const certificate = new Certificate(market, atAlternateCost);
  const window = new Window(mix);
  const earlierCover = mix.cover.slice();
  const history: Checkpoint[] = [];

  let eagerness = FIRST_EAGERNESS;
  let caution = 1;
  let gapAtRestart = Infinity;
  for (let iteration = 1; ; iteration++) {
    const { price, response } = prices;
    let unbooked = 0;
    let unbookedWorth = 0;
    for (let load = 0; load < copies.length; load++) {
      const share = copies[load]! * response.unbookedProbability[load]!;
      unbooked += share;
      unbookedWorth += share * price[load]!;
    }
    const typicalPrice = Math.max(leastScale, unbookedWorth / Math.max(1e-9, unbooked));
    earlierCover.set(mix.cover);
    const routeStep = mix.step(price, eagerness / typicalPrice);
    window.add(mix, price);
    const loadsPerTruck = caution * mix.loadsPerTruck;

    const isLast = iteration >= options.maxIterations || options.run.interruption !== undefined;
    if (iteration % CHECK_INTERVAL === 0 || isLast) {
      certificate.offerPrices(price, mix.routeValue);
      certificate.offerCover(mix.cover, mix.rateSpend, prices);
      const isRestart = window.length >= iteration / 4;
      if (isRestart && iteration > 3 * CHECK_INTERVAL) {
        certificate.offerPrices(window.loadPrice, window.routeValue);
        certificate.offerCover(window.cover, window.rateSpend, prices);
      }
      const { bound, objective, loadPrice, truckPrice, cover } = certificate;
      history.push({ iteration, bound, objective });
      options.onCheckpoint?.(history.at(-1)!);
      const isClosed = isWithin(options.gap, bound, objective, market.cluster);
      if (isLast && !isClosed && bound === 0) {
        // The prices of 0 that prove this bound would post nothing at all, so the iterate is the better plan.
        return { loadPrice: price, truckPrice, bound, objective, iterations: iteration, history };
      }
      if (isLast || isClosed) {
        const unbookedShare = cover.map((trucks, load) => Math.min(1, trucks / copies[load]!));
        return { loadPrice, truckPrice, unbookedShare, bound, objective, iterations: iteration, history };
      }
      if (isRestart) {
        const balance = iteration === CHECK_INTERVAL ? 1 : window.balance(mix, price, copies, routeStep, loadsPerTruck);
        eagerness *= Math.max(0.5, Math.min(2, Math.sqrt(balance)));
        eagerness = Math.max(LEAST_EAGERNESS, Math.min(MOST_EAGERNESS, eagerness));
        window.restart(mix, price);
        if (objective - bound > STALL * gapAtRestart) caution = Math.min(MOST_CAUTION, 1.5 * caution);
        gapAtRestart = objective - bound;
      }
    }
    prices.step(mix.cover, earlierCover, 1 / (routeStep * loadsPerTruck));
    if (copies.length > 1000 || iteration % CHECK_INTERVAL === 0) await options.run.breathe();
  }
}
