/*
 * Static and multi-round posted pricing by backward induction (Kaminsky, Kumar and Lederman, §2): each round posts
 * the price that saves most against the expected cost of the rounds after it. O(rounds) for each load.
 */
import { InputCheck, InputError, showValue, type Warned } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { isList, type PointsCurve } from "./curve.js";
import { CurveTable } from "./curve-table.js";
import { NeverFallSearch } from "./never-fall.js";
import type { Offer, PricingOracle, PricingResponse } from "./oracle.js";
import { checkPostedLoad, inRound, type PostedLoad, roundCount, rowCount, unitOfLoad } from "./posted-load.js";
import type { PriceRules } from "./price-rules.js";
import { checkBatch, checkQuery } from "./query-check.js";
import { NO_POST, Round } from "./round.js";
import { POSTED_LOAD } from "./shapes.js";

// A set of rules starts at `rules[set * RULE_STRIDE]`. Set 0 is for loads without rules.
const LOWEST = 0;
const HIGHEST = 1;
const TICK_UNITS = 2;
const TICK_SCALE = 3;
const NEVER_FALL = 4;
const RULE_STRIDE = 5;

class PostedPricing {
  readonly #curves: CurveTable;
  /** Load `at` has the rows from `firstRow[at]` up to `firstRow[at + 1]`. */
  readonly #firstRow: Int32Array;
  readonly #rounds: Uint16Array;
  readonly #ruleSet: Int32Array;
  readonly #rules: Float64Array;
  readonly #round = new Round();
  readonly #search: NeverFallSearch;
  /** The policy of the load priced last, by round. */
  readonly #prices: Float64Array;
  readonly #chances: Float64Array;

  constructor(loads: readonly PostedLoad[]) {
    this.#firstRow = new Int32Array(loads.length + 1);
    this.#rounds = new Uint16Array(loads.length);
    this.#ruleSet = new Int32Array(loads.length);
    const ruleSets: { rules: PriceRules | undefined; unit: number }[] = [{ rules: undefined, unit: 1 }];
    let maxRounds = 0;
    for (let at = 0; at < loads.length; at++) {
      const load = loads[at]!;
      this.#rounds[at] = roundCount(load);
      maxRounds = Math.max(maxRounds, this.#rounds[at]!);
      this.#firstRow[at + 1] = this.#firstRow[at]! + rowCount(load, this.#rounds[at]!);
      const unit = unitOfLoad(load);
      if (load.priceRules === undefined && unit === 1) continue;
      const last = ruleSets.at(-1)!;
      if (load.priceRules !== last.rules || unit !== last.unit) ruleSets.push({ rules: load.priceRules, unit });
      this.#ruleSet[at] = ruleSets.length - 1;
    }
    this.#curves = new CurveTable(this.#firstRow[loads.length]!);
    for (let at = 0; at < loads.length; at++) {
      const { curve, arrivalProbability = 1 } = loads[at]!;
      for (let row = this.#firstRow[at]!, round = 0; row < this.#firstRow[at + 1]!; row++, round++) {
        this.#curves.set(row, inRound(curve, round), inRound(arrivalProbability, round));
      }
    }
    this.#rules = new Float64Array(ruleSets.length * RULE_STRIDE);
    for (const [set, { rules = {}, unit }] of ruleSets.entries()) this.#storeRules(set * RULE_STRIDE, rules, unit);
    this.#search = new NeverFallSearch(this.#curves, this.#round, maxRounds);
    this.#prices = this.#search.prices;
    this.#chances = new Float64Array(maxRounds);
  }

  #storeRules(at: number, priceRules: PriceRules, unit: number): void {
    const round = this.#round;
    round.obey(priceRules, unit);
    this.#rules[at + LOWEST] = round.lowest;
    this.#rules[at + HIGHEST] = round.highest;
    this.#rules[at + TICK_UNITS] = round.tickUnits;
    this.#rules[at + TICK_SCALE] = round.tickScale;
    this.#rules[at + NEVER_FALL] = priceRules.neverFall ? 1 : 0;
  }

  respond(loads: Int32Array, terminalCost: Float64Array, response: PricingResponse): void {
    checkBatch(loads, terminalCost, response);
    const { unbookedProbability, expectedSpend } = response;
    const curves = this.#curves;
    const arrivalProbability = curves.arrivalProbability;
    const round = this.#round;
    const rules = this.#rules;
    const prices = this.#prices;
    const chances = this.#chances;
    const loadCount = this.#rounds.length;
    for (let at = 0; at < loads.length; at++) {
      const load = loads[at]!;
      let costToGo = terminalCost[at]!;
      if (!(load >= 0 && load < loadCount && Number.isFinite(costToGo))) checkQuery(load, loadCount, costToGo);
      const ruleAt = this.#ruleSet[load]! * RULE_STRIDE;
      round.lowest = rules[ruleAt + LOWEST]!;
      round.highest = rules[ruleAt + HIGHEST]!;
      round.tickUnits = rules[ruleAt + TICK_UNITS]!;
      round.tickScale = rules[ruleAt + TICK_SCALE]!;
      const rounds = this.#rounds[load]!;
      const firstRow = this.#firstRow[load]!;
      const rowStep = this.#firstRow[load + 1]! - firstRow > 1 ? 1 : 0;
      let unbooked = 1;
      let spend = 0;
      for (let index = rounds - 1; index >= 0; index--) {
        const row = firstRow + index * rowStep;
        round.costToGo = costToGo;
        curves.solve(row, round);
        const saving = arrivalProbability[row]! * round.saving;
        if (saving > 0) {
          const chance = arrivalProbability[row]! * round.chance;
          costToGo -= saving;
          spend = chance * round.price + (1 - chance) * spend;
          unbooked *= 1 - chance;
          prices[index] = round.price;
          chances[index] = chance;
        } else prices[index] = NO_POST;
      }
      if (rules[ruleAt + NEVER_FALL] === 1 && this.#pricesFall(rounds)) {
        for (let index = 0; index < rounds; index++) this.#search.rows[index] = firstRow + index * rowStep;
        this.#search.run(rounds, terminalCost[at]!);
        this.#reportSearch(rounds, response, at);
      } else {
        unbookedProbability[at] = unbooked;
        expectedSpend[at] = spend;
      }
    }
  }

  #pricesFall(rounds: number): boolean {
    let highest = 0;
    for (let index = 0; index < rounds; index++) {
      const price = this.#prices[index]!;
      if (price >= highest) highest = price;
      else if (price !== NO_POST) return true;
    }
    return false;
  }

  #reportSearch(rounds: number, response: PricingResponse, at: number): void {
    const round = this.#round;
    let unbooked = 1;
    let spend = 0;
    for (let index = 0; index < rounds; index++) {
      const row = this.#search.rows[index]!;
      round.price = this.#prices[index]!;
      if (round.price === NO_POST) continue;
      this.#curves.evaluate(row, round);
      const chance = this.#curves.arrivalProbability[row]! * round.chance;
      this.#chances[index] = chance;
      spend += unbooked * chance * round.price;
      unbooked *= 1 - chance;
    }
    response.unbookedProbability[at] = unbooked;
    response.expectedSpend[at] = spend;
  }

  price(load: number, terminalCost: number): LoadPricing {
    checkQuery(load, this.#rounds.length, terminalCost);
    oneLoad[0] = load;
    oneCost[0] = terminalCost;
    this.respond(oneLoad, oneCost, oneResponse);
    const offers: Offer[] = [];
    for (let index = 0; index < this.#rounds[load]!; index++) {
      const posts = this.#prices[index] !== NO_POST;
      const price = posts ? this.#prices[index]! : null;
      offers.push({ round: index + 1, price, bookingProbability: posts ? this.#chances[index]! : 0 });
    }
    const unbookedProbability = oneResponse.unbookedProbability[0]!;
    const expectedSpend = oneResponse.expectedSpend[0]!;
    const expectedCost = expectedSpend + unbookedProbability * terminalCost;
    return { offers, unbookedProbability, expectedSpend, expectedCost };
  }
}

const oneLoad = new Int32Array(1);
const oneCost = new Float64Array(1);
const oneResponse: PricingResponse = { unbookedProbability: new Float64Array(1), expectedSpend: new Float64Array(1) };

export interface LoadPricing {
  /** One for each round. */
  readonly offers: Offer[];
  readonly unbookedProbability: number;
  /** The expected payment to spot carriers. */
  readonly expectedSpend: number;
  /** `expectedSpend + terminalCost × unbookedProbability`. */
  readonly expectedCost: number;
}

/** The oracle for loads posted at one price a round. It copies what it needs, so later edits to them do nothing. */
export function postedPriceOracle(loads: readonly PostedLoad[]): PricingOracle & Warned {
  const reader = new InputReader();
  return { ...oracleOfLoads(reader.read("loads", loads, POSTED_LOAD)), warnings: reader.warnings };
}

/** The same for loads that have been read already. */
export function oracleOfLoads(loads: readonly PostedLoad[]): PricingOracle {
  if (!isList(loads)) throw new InputError("loads", `got ${showValue(loads)}, expected a list of loads`);
  const check = new InputCheck();
  const seenPoints = new Set<PointsCurve>();
  for (let at = 0; at < loads.length; at++) checkPostedLoad(check.within("loads", at), loads[at]!, seenPoints);
  check.finish();
  const pricing = new PostedPricing(loads);
  return {
    respond: (batch, terminalCost, response) => pricing.respond(batch, terminalCost, response),
    offers: (load, terminalCost) => pricing.price(load, terminalCost).offers,
  };
}

/** The best prices for one load that costs `terminalCost` if nobody books it. For many calls, build an oracle. */
export function priceLoad(unread: PostedLoad, terminalCost: number): LoadPricing & Warned {
  const reader = new InputReader();
  const load = reader.read("load", unread, POSTED_LOAD);
  const check = new InputCheck();
  checkPostedLoad(check.within("load"), load, new Set());
  check.within("").number("terminalCost", terminalCost);
  check.finish();
  return { ...new PostedPricing([load]).price(0, terminalCost), warnings: reader.warnings };
}
