import { type InputCheck, showValue } from "@freightopt/foundation";
import { type BookingCurve, isList, isRecord, type PointsCurve, PRICE, PROBABILITY } from "./curve.js";
import { checkCarrierSupply, ROUNDS } from "./posted-load.js";
import { checkPriceRules, ONE_CENT, type PriceRules } from "./price-rules.js";

/** Probabilities by state name. They add up to 1; a state left out has 0. */
export type StateDistribution = Readonly<Record<string, number>>;

export interface MarketState {
  readonly name: string;
  /** One curve for all rounds, or one for each. */
  readonly curve: BookingCurve | readonly BookingCurve[];
  /** One for all rounds, or one for each. Default 1. */
  readonly arrivalProbability?: number | readonly number[];
  /** Where the market goes after a round that leaves the load open. Default: it stays. */
  readonly next?: StateDistribution;
  /**
   * Takes the place of `next` after a post of `fromPrice` or more, up to the following entry's; in rising order.
   * Unless there is a tick or a price menu, this state then posts whole cents, since no price is "just below" another.
   */
  readonly nextByPrice?: readonly { readonly fromPrice: number; readonly next: StateDistribution }[];
  /** Takes the place of the market's rules in this state. */
  readonly priceRules?: Omit<PriceRules, "neverFall">;
}

/** One load's market as a Markov decision process. The desk sees the state before it posts. */
export interface PricingMdp {
  readonly rounds: number;
  readonly states: readonly MarketState[];
  /** Default: the first state. */
  readonly start?: StateDistribution;
  /** The only prices to choose from, as far as the rules allow them. Default: any price. */
  readonly priceMenu?: readonly number[];
  readonly priceRules?: Omit<PriceRules, "neverFall">;
}

/** Each is an offer of the policy. */
const MAX_STATE_ROUNDS = 1_000_000;

function checkDistribution(check: InputCheck, field: string, chances: StateDistribution, names: Set<string>): void {
  if (!isRecord(chances)) {
    check.fail(field, `got ${showValue(chances)}, expected probabilities by state name`);
    return;
  }
  let total = 0;
  for (const [name, chance] of Object.entries(chances)) {
    if (!names.has(name)) check.fail(field, `no state is named ${showValue(name)}; mend the name or add the state`);
    total += check.number(`${field}.${name}`, chance, PROBABILITY) ? chance : Number.NaN;
  }
  if (Math.abs(total - 1) > 1e-9) check.fail(field, `the probabilities add up to ${total}, expected 1`);
}

function checkRules(check: InputCheck, rules: PriceRules | undefined): void {
  checkPriceRules(check, rules);
  if (rules?.neverFall === true) {
    check.fail(
      "priceRules.neverFall",
      "a policy here sees only the state; put the last price into the state with nextByPrice, and give each state a floor",
    );
  }
}

function checkTransitions(check: InputCheck, { next, nextByPrice = [] }: MarketState, names: Set<string>): void {
  if (next !== undefined) checkDistribution(check, "next", next, names);
  if (!isList(nextByPrice)) {
    check.fail("nextByPrice", `got ${showValue(nextByPrice)}, expected a list of { fromPrice, next }`);
    return;
  }
  let lastPrice = -1;
  for (const [at, band] of nextByPrice.entries()) {
    const field = `nextByPrice[${at}]`;
    if (check.number(`${field}.fromPrice`, band?.fromPrice, PRICE)) {
      if (band.fromPrice <= lastPrice) {
        check.fail(`${field}.fromPrice`, `got ${band.fromPrice} after ${lastPrice}; list the prices in rising order`);
      }
      lastPrice = band.fromPrice;
    }
    checkDistribution(check, `${field}.next`, band?.next, names);
  }
}

function checkMenu(check: InputCheck, priceMenu: readonly number[]): void {
  if (!isList(priceMenu) || priceMenu.length === 0) {
    check.fail("priceMenu", `got ${showValue(priceMenu)}, expected a list of one price or more`);
    return;
  }
  for (const [at, price] of priceMenu.entries()) check.number(`priceMenu[${at}]`, price, { ...PRICE, min: ONE_CENT });
}

export function checkMdp(check: InputCheck, place: string, market: PricingMdp, seenPoints: Set<PointsCurve>): void {
  check.within(place);
  if (!isRecord(market)) {
    check.fail("", `got ${showValue(market)}, expected a market with rounds and states`);
    return;
  }
  const { states, start, priceMenu } = market;
  const rounds = check.number("rounds", market.rounds, ROUNDS) ? market.rounds : undefined;
  checkRules(check, market.priceRules);
  if (priceMenu !== undefined) checkMenu(check, priceMenu);
  if (!isList(states) || states.length === 0) {
    check.fail("states", `got ${showValue(states)}, expected a list of one state or more`);
    return;
  }
  if (states.length * (rounds ?? 0) > MAX_STATE_ROUNDS) {
    check.fail(
      "states",
      `got ${states.length} over ${rounds} rounds, expected states × rounds up to ${MAX_STATE_ROUNDS}`,
    );
    return;
  }
  const names = new Set(states.map((state) => state?.name));
  if (start !== undefined) checkDistribution(check, "start", start, names);
  const earlierNames = new Set<string>();
  for (const [at, state] of states.entries()) {
    check.within(`${place}.states`, at);
    if (!isRecord(state)) {
      check.fail("", `got ${showValue(state)}, expected a state with a name and a curve`);
      continue;
    }
    if (typeof state.name !== "string" || state.name === "" || earlierNames.has(state.name)) {
      check.fail("name", `got ${showValue(state.name)}, expected text that names no other state`);
    }
    earlierNames.add(state.name);
    checkCarrierSupply(check, state, rounds, seenPoints);
    checkRules(check, state.priceRules);
    checkTransitions(check, state, names);
  }
}
