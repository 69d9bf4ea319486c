import { poissonChances, randomStream } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import type { AllocationProblem, RandomQuantity } from "@freightopt/inventory-adp";

export interface AllocationRecipe {
  readonly periods: number;
  /** How many of the nearest plants serve a market. */
  readonly nearest: number;
  readonly meanSalvage: number;
  /** Expected, over all plants and 14 periods. */
  readonly production: number;
  /** The coefficient of variation that a plant's production comes nearest to. */
  readonly variation: number;
}

const BASE_RECIPE: AllocationRecipe = {
  periods: 14,
  nearest: 4,
  meanSalvage: -200,
  production: 2000,
  variation: 0.97,
};
const [PLANTS, MARKETS, MOST_DEMAND] = [9, 41, 12];

/** An even mix of a low and a high uniform range, with a mean of `mean` rounded. */
function outputOf(mean: number, variation: number): RandomQuantity {
  const middle = Math.round(mean);
  const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, at) => from + at);
  const mixes = range(0, Math.floor(middle / 2)).map((lowTop) => {
    const spread = Math.floor(middle / 8) + (lowTop % 2) / 2;
    const centre = 2 * middle - lowTop / 2;
    const rows = [range(0, lowTop), range(centre - spread, centre + spread)].flatMap((part) =>
      part.map((quantity) => ({ quantity, probability: 0.5 / part.length })),
    );
    const deviation = Math.sqrt(sum(rows.map(({ quantity, probability }) => probability * (quantity - middle) ** 2)));
    return { rows, miss: Math.abs(deviation / middle - variation) };
  });
  return { kind: "table", rows: mixes.sort((a, b) => a.miss - b.miss)[0]!.rows };
}

function cappedPoisson(mean: number): RandomQuantity {
  const rows = poissonChances(mean).map((probability, count) => ({
    quantity: Math.min(count, MOST_DEMAND),
    probability,
  }));
  return { kind: "table", rows };
}

/** Synthetic, after §5.1 of Topaloglu and Kunnumkal (2006), which leaves demand, storage and the mixtures open. */
export function plantsAndMarkets(seed: number, changes: Partial<AllocationRecipe> = {}): AllocationProblem {
  const { periods, nearest, meanSalvage, production, variation } = { ...BASE_RECIPE, ...changes };
  const random = randomStream(seed, "plants and markets");
  const places = (count: number, kind: string) =>
    Array.from({ length: count }, (_, at) => ({
      name: `${kind} ${at + 1}`,
      x: random.between(0, 1000),
      y: random.between(0, 1000),
    }));
  const [plants, markets] = [places(PLANTS, "plant"), places(MARKETS, "market")];
  const around = (mean: number): number => mean * random.between(0.5, 1.5);
  const each = <Row>(list: typeof plants, make: (name: string) => Row) =>
    Array.from({ length: periods }, (_, at) => list.map(({ name }) => ({ period: at + 1, ...make(name) }))).flat();
  const output = outputOf(production / PLANTS / BASE_RECIPE.periods, variation);
  const lanesTo = ({ name: market, x, y }: (typeof markets)[number]) =>
    plants
      .map((own) => ({ plant: own.name, market, cost: 1.6 * Math.hypot(own.x - x, own.y - y) }))
      .sort((a, b) => a.cost - b.cost);
  const lanes = markets.flatMap((market) => lanesTo(market).slice(0, nearest));
  // A plant that is among the nearest of no market still needs a way out.
  for (const lane of markets.flatMap(lanesTo).sort((a, b) => a.cost - b.cost))
    if (!lanes.some(({ plant }) => plant === lane.plant)) lanes.push(lane);
  return {
    periods,
    plants: each(plants, (plant) => ({ plant, storageLimit: 60, stock: output, holdingCost: around(20) })),
    production: plants.map(({ name: plant }) => ({ plant, quantity: output })),
    markets: each(markets, (market) => ({ market, price: around(1000), salvage: around(meanSalvage) })),
    demand: each(markets, (market) => ({ market, quantity: cappedPoisson(random.between(2, 6)) })),
    lanes,
  };
}
