import type { Run } from "@freightopt/foundation";
import { mean, sum } from "@freightopt/foundation/internal";
import type { Compath, CompathFinder } from "./cheapest-compath.js";
import { Loading } from "./greedy.js";
import type { Routing } from "./routing.js";

const ROUNDS = 25;
const SETTLE_EVERY = 5;
/** A commodity is split into at most this many lots, each of which keeps to one compath. */
const MOST_LOTS = 4;
/** The first surcharge for one lot too many, as a share of the usual price; and its growth from round to round. */
const FIRST_SURCHARGE = 0.02;
const GROWTH = 1.2;
/** The share of a surcharge or discount that stays in the price after a round. */
const KEPT = 0.5;

interface Lot {
  readonly commodity: number;
  readonly units: number;
  compath?: Compath;
}

function lotsOf({ commodities }: Routing, order: readonly number[]): Lot[] {
  return order.flatMap((commodity) => {
    const { quantity } = commodities[commodity]!;
    const count = Math.min(quantity, MOST_LOTS);
    return Array.from({ length: count }, (_, at) => ({ commodity, units: Math.floor((quantity + at) / count) }));
  });
}

/** Keeps the lots that fit, and sends the others greedily. */
function settle({ capacity }: Routing, finder: CompathFinder, lots: readonly Lot[]): Loading | undefined {
  const loading = new Loading(finder, capacity);
  const left = lots.map(({ commodity, units, compath }) => units - loading.place(commodity, compath!, units));
  if (!lots.every(({ commodity }, at) => loading.send(commodity, left[at]!))) return undefined;
  loading.polish();
  return loading;
}

/**
 * A whole plan from good prices. At the best prices many compaths tie, and a greedy loading picks among them blindly. Here
 * each lot in turn takes the compath that is cheapest given all the others, under a surcharge on crowded rows and a discount on
 * those with room. That is an augmented Lagrangian; as its weight grows, the crowding dies out.
 */
export async function negotiate(
  routing: Routing,
  finder: CompathFinder,
  order: readonly number[],
  start: Float64Array,
  run: Run,
): Promise<Loading | undefined> {
  const { capacity, rowProbability } = routing;
  const lots = lotsOf(routing, order);
  const lotSize = mean(lots.map(({ units }) => units));
  const prices = start.slice();
  const usualPrice = sum(prices) / sum(rowProbability.filter((_, row) => prices[row]! > 0));
  if (!(usualPrice > 0 && lotSize > 0)) return undefined;
  let weight = (FIRST_SURCHARGE * usualPrice) / lotSize;
  const excess = capacity.map((room) => -room);
  const charges = new Float64Array(capacity.length);
  const recharge = (row: number): void => {
    charges[row] =
      capacity[row] === 0
        ? Infinity
        : Math.max(0, prices[row]! + weight * rowProbability[row]! * (excess[row]! + lotSize / 2));
  };
  const occupy = (compath: Compath | undefined, units: number): void => {
    for (const row of compath?.rows ?? []) {
      excess[row]! += units;
      recharge(row);
    }
  };
  let best: Loading | undefined;
  for (let round = 1; round <= ROUNDS; round++, weight *= GROWTH) {
    for (let row = 0; row < charges.length; row++) recharge(row);
    for (const lot of lots) {
      await run.breathe();
      occupy(lot.compath, -lot.units);
      lot.compath = run.interruption ? undefined : finder.cheapest(lot.commodity, charges);
      if (!lot.compath) return best;
      occupy(lot.compath, lot.units);
    }
    for (let row = 0; row < prices.length; row++)
      prices[row] = Math.max(0, prices[row]! + KEPT * weight * rowProbability[row]! * excess[row]!);
    const settled = round % SETTLE_EVERY === 0 ? settle(routing, finder, lots) : undefined;
    if (settled && settled.cost < (best?.cost ?? Infinity)) best = settled;
  }
  return best;
}
