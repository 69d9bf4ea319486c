import { CurveTable } from "./curve-table.js";
import { inRound, rowCount } from "./posted-load.js";
import { ONE_CENT, PriceRange } from "./price-rules.js";
import type { MarketState, PricingMdp, StateDistribution } from "./pricing-mdp.js";

/** The states of a distribution that have a chance, by index. */
export interface Spread {
  readonly states: readonly number[];
  readonly chances: readonly number[];
}

/** Allowed prices after which the market moves alike. */
interface PriceBand {
  readonly ranges: readonly PriceRange[];
  readonly next: Spread;
}

export interface StateModel {
  readonly name: string;
  /** The curve table's row in a round is `firstRow + round * rowStep`. */
  readonly firstRow: number;
  readonly rowStep: number;
  readonly nextWithoutPost: Spread;
  /** In rising order of price. */
  readonly bands: readonly PriceBand[];
}

export interface MarketModel {
  readonly rounds: number;
  readonly start: Spread;
  readonly states: readonly StateModel[];
}

function spreadOf(distribution: StateDistribution, indexOf: ReadonlyMap<string, number>): Spread {
  const entries = Object.entries(distribution).filter(([, chance]) => chance > 0);
  return { states: entries.map(([name]) => indexOf.get(name)!), chances: entries.map(([, chance]) => chance) };
}

/** The prices from `from` up to, but without, `to` that the state may post. */
function allowedRanges(market: PricingMdp, state: MarketState, from: number, to: number): PriceRange[] {
  const rules = state.priceRules ?? market.priceRules ?? {};
  const { priceMenu } = market;
  const range = new PriceRange();
  range.obey(state.nextByPrice?.length && !priceMenu ? { ...rules, tick: rules.tick ?? ONE_CENT } : rules);
  const onTicks = range.tickUnits !== 0;
  if (priceMenu) {
    return priceMenu
      .filter((price) => price >= from && price < to && price >= range.lowest && price <= range.highest)
      .filter((price) => !onTicks || range.priceOfTick(range.tickAtOrBelow(price)) === price)
      .sort((lower, higher) => lower - higher)
      .map((price) => Object.assign(new PriceRange(), { lowest: price, highest: price }));
  }
  if (onTicks) {
    range.lowest = Math.max(range.lowest, range.priceOfTick(range.tickAtOrAbove(from)));
    range.highest = Math.min(range.highest, range.priceOfTick(range.tickAtOrAbove(to) - 1));
  }
  return range.lowest <= range.highest ? [range] : [];
}

/** Turns checked markets into indices and rows of one curve table. */
export function modelMarkets(markets: readonly PricingMdp[]): { curves: CurveTable; models: MarketModel[] } {
  let rowTotal = 0;
  for (const { states, rounds } of markets) for (const state of states) rowTotal += rowCount(state, rounds);
  const curves = new CurveTable(rowTotal);
  let row = 0;
  const models = markets.map((market) => {
    const indexOf = new Map(market.states.map(({ name }, index) => [name, index]));
    const states = market.states.map((state): StateModel => {
      const { name, curve, arrivalProbability = 1, nextByPrice = [] } = state;
      const firstRow = row;
      for (let round = 0; round < rowCount(state, market.rounds); round++) {
        curves.set(row++, inRound(curve, round), inRound(arrivalProbability, round));
      }
      const nextWithoutPost = spreadOf(state.next ?? { [name]: 1 }, indexOf);
      const bands = [{ fromPrice: 0, next: undefined }, ...nextByPrice].map(({ fromPrice, next }, at) => ({
        ranges: allowedRanges(market, state, fromPrice, nextByPrice[at]?.fromPrice ?? Infinity),
        next: next ? spreadOf(next, indexOf) : nextWithoutPost,
      }));
      return { name, firstRow, rowStep: row - firstRow > 1 ? 1 : 0, nextWithoutPost, bands };
    });
    const start = market.start ? spreadOf(market.start, indexOf) : { states: [0], chances: [1] };
    return { rounds: market.rounds, start, states };
  });
  return { curves, models };
}
