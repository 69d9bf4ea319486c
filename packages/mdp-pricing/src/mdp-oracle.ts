/*
 * Pricing in a market with states (Kaminsky, Kumar and Lederman, §2), by backward induction over (round, state).
 * Within a band of prices the cost to go is one number, so the closed forms of a single round apply.
 * O(rounds × (transitions + price ranges)) for each load.
 */

import { InputCheck, InputError, showValue, type Warned } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { isList, type PointsCurve } from "./curve.js";
import type { CurveTable } from "./curve-table.js";
import { type MarketModel, modelMarkets, type Spread, type StateModel } from "./mdp-model.js";
import type { Offer, PricingOracle, PricingResponse } from "./oracle.js";
import { checkMdp, type PricingMdp } from "./pricing-mdp.js";
import { checkBatch, checkQuery } from "./query-check.js";
import { NO_POST, Round } from "./round.js";
import { PRICING_MDP } from "./shapes.js";

/** Costs to go that differ by less than this share are equal but for rounding, which is no reason to post. */
const ROUNDING = 1e-14;

class MarketPricing {
  readonly #curves: CurveTable;
  readonly #models: readonly MarketModel[];
  readonly #round = new Round();
  /** `[2 * state]` is the chance of ending unbooked and `[2 * state + 1]` the spend, from the next round on. */
  #later: Float64Array;
  #current: Float64Array;
  // The load in hand. Doubles travel in fields for the reason given at `Round`.
  #terminalCost = 0.5;
  #meanUnbooked = 0.5;
  #meanSpend = 0.5;
  #bestPrice = 0.5;
  #bestChance = 0.5;

  constructor(markets: readonly PricingMdp[]) {
    const { curves, models } = modelMarkets(markets);
    this.#curves = curves;
    this.#models = models;
    const maxStates = models.reduce((most, { states }) => Math.max(most, states.length), 0);
    this.#later = new Float64Array(2 * maxStates);
    this.#current = new Float64Array(2 * maxStates);
  }

  respond(loads: Int32Array, terminalCost: Float64Array, response: PricingResponse): void {
    checkBatch(loads, terminalCost, response);
    for (let at = 0; at < loads.length; at++) {
      const model = this.#models[loads[at]!];
      this.#terminalCost = terminalCost[at]!;
      if (!model || !Number.isFinite(this.#terminalCost))
        checkQuery(loads[at]!, this.#models.length, terminalCost[at]!);
      this.#induct(model!);
      response.unbookedProbability[at] = this.#meanUnbooked;
      response.expectedSpend[at] = this.#meanSpend;
    }
  }

  offers(load: number, terminalCost: number): Offer[] {
    checkQuery(load, this.#models.length, terminalCost);
    const offers: Offer[] = [];
    this.#terminalCost = terminalCost;
    this.#induct(this.#models[load]!, offers);
    return offers.reverse();
  }

  /** Leaves the answer in the means, and adds the policy to `offers` from the last round and state to the first. */
  #induct({ rounds, start, states }: MarketModel, offers?: Offer[]): void {
    for (let state = 0; state < states.length; state++) {
      this.#later[2 * state] = 1;
      this.#later[2 * state + 1] = 0;
    }
    for (let round = rounds - 1; round >= 0; round--) {
      const current = this.#current;
      for (let state = states.length - 1; state >= 0; state--) {
        this.#average(this.#choosePrice(states[state]!, round));
        const chance = this.#bestChance;
        current[2 * state] = (1 - chance) * this.#meanUnbooked;
        current[2 * state + 1] = chance * this.#bestPrice + (1 - chance) * this.#meanSpend;
        offers?.push({
          round: round + 1,
          price: this.#bestPrice === NO_POST ? null : this.#bestPrice,
          bookingProbability: chance,
          state: states[state]!.name,
        });
      }
      this.#current = this.#later;
      this.#later = current;
    }
    this.#average(start);
  }

  /** Dividing by the total keeps the chance exactly 1 where nothing is posted. */
  #average({ states, chances }: Spread): void {
    let unbooked = 0;
    let spend = 0;
    let total = 0;
    for (let at = 0; at < states.length; at++) {
      unbooked += chances[at]! * this.#later[2 * states[at]!]!;
      spend += chances[at]! * this.#later[2 * states[at]! + 1]!;
      total += chances[at]!;
    }
    this.#meanUnbooked = unbooked / total;
    this.#meanSpend = spend / total;
  }

  /** Sets the best price and its chance, and returns where the market goes after it. */
  #choosePrice({ firstRow, rowStep, nextWithoutPost, bands }: StateModel, roundIndex: number): Spread {
    const round = this.#round;
    const row = firstRow + roundIndex * rowStep;
    const arrival = this.#curves.arrivalProbability[row]!;
    this.#average(nextWithoutPost);
    const costWithoutPost = this.#meanSpend + this.#meanUnbooked * this.#terminalCost;
    let bestSaving = 0;
    let bestNext = nextWithoutPost;
    this.#bestPrice = NO_POST;
    this.#bestChance = 0;
    for (let band = 0; band < bands.length; band++) {
      const { ranges, next } = bands[band]!;
      if (band > 0) this.#average(next);
      round.costToGo = this.#meanSpend + this.#meanUnbooked * this.#terminalCost;
      const shift = costWithoutPost - round.costToGo;
      const savingByMoving = Math.abs(shift) > ROUNDING * Math.abs(costWithoutPost) ? shift : 0;
      for (let range = 0; range < ranges.length; range++) {
        round.copy(ranges[range]!);
        this.#curves.solve(row, round);
        if (!(round.saving > 0)) {
          // A post that gains nothing by being booked may still move the market. The lowest price loses least.
          round.price = round.lowest;
          this.#curves.evaluate(row, round);
        }
        const saving = savingByMoving + arrival * round.saving;
        if (saving > bestSaving) {
          bestSaving = saving;
          bestNext = next;
          this.#bestPrice = round.price;
          this.#bestChance = arrival * round.chance;
        }
      }
    }
    return bestNext;
  }
}

/** The oracle for markets with states, one for each load. It gives an offer for every round and state. */
export function mdpOracle(unread: readonly PricingMdp[]): PricingOracle & Warned {
  const reader = new InputReader();
  const markets = reader.read("markets", unread, PRICING_MDP);
  if (!isList(markets)) throw new InputError("markets", `got ${showValue(markets)}, expected a list of markets`);
  const check = new InputCheck();
  const seenPoints = new Set<PointsCurve>();
  for (const [at, market] of markets.entries()) checkMdp(check, `markets[${at}]`, market, seenPoints);
  check.finish();
  const pricing = new MarketPricing(markets);
  return {
    respond: (loads, terminalCost, response) => pricing.respond(loads, terminalCost, response),
    offers: (load, terminalCost) => pricing.offers(load, terminalCost),
    warnings: reader.warnings,
  };
}
