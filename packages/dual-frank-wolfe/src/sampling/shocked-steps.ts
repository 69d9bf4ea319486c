import type { PricingResponse } from "@freightopt/mdp-pricing";
import { addOutcome, drawLevels } from "../levels/level-response.js";
import { levelAt } from "../levels/market-shock.js";
import { emptyResponse, type Market } from "../market.js";
import type { MarketLevel } from "../problem.js";
import type { DayName } from "./odds.js";

/** Slopes are taken this share of the alternate cost to either side, which also smooths over price ticks. */
const REACH = 0.02;
/** Multiples of this fill the unit interval evenly, so that any run of steps meets each level about as often as is due. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Each load's usual slope is a mean over about this many steps. */
const MEMORY = 30;

/**
 * Refinement steps under a shock. Prices are best for their terminal cost only at the typical level, so a load's
 * marginal is no longer the point to move toward. A step follows the slope of spend + marginal × unbooked chance at a
 * drawn level instead, divided by the usual slope of the unbooked chance. Without a shock the two steps are the same.
 */
export class ShockedSteps {
  readonly #market: Market;
  readonly #levels: readonly MarketLevel[];
  readonly #usualFall: Float64Array;
  #sides: PricingResponse[] = [];

  /** `usualFall` is by load, starts at 0, and is kept up to date. */
  constructor(market: Market, levels: readonly MarketLevel[], usualFall: Float64Array) {
    this.#market = market;
    this.#levels = levels;
    this.#usualFall = usualFall;
  }

  /** Picks the step's levels, and returns each load's unbooked chance at its own. */
  begin(step: number, name: DayName, terminalCost: Float64Array): Float64Array {
    const market = this.#market;
    const { alternateCost } = market.cluster;
    const priceLevels = drawLevels(market, levelAt(this.#levels, (0.5 + step * GOLDEN) % 1), name);
    this.#sides = [-REACH, REACH].map((side) => {
      const response = emptyResponse(priceLevels.length);
      for (let load = 0; load < priceLevels.length; load++) {
        const offers = market.offers(load, Math.max(0, terminalCost[load]! + side * alternateCost[load]!));
        addOutcome(market, load, offers, priceLevels[load]!, 1, response);
      }
      return response;
    });
    const [low, high] = this.#sides as [PricingResponse, PricingResponse];
    return low.unbookedProbability.map((chance, load) => (chance + high.unbookedProbability[load]!) / 2);
  }

  /** How far a whole step would move the load's terminal cost. */
  move(step: number, load: number, terminalCost: number, marginal: number): number {
    const [low, high] = this.#sides as [PricingResponse, PricingResponse];
    const fall = low.unbookedProbability[load]! - high.unbookedProbability[load]!;
    this.#usualFall[load]! += (Math.abs(fall) - this.#usualFall[load]!) / Math.min(step + 1, MEMORY);
    const usual = this.#usualFall[load]!;
    if (usual < 1e-9) return marginal - terminalCost;
    return (marginal * fall - (high.expectedSpend[load]! - low.expectedSpend[load]!)) / usual;
  }
}
