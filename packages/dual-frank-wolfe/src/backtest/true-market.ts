import { InputCheck, InputError, randomStream, showValue } from "@freightopt/foundation";
import { shapeOf } from "@freightopt/foundation/internal";
import type { PostedLoad } from "@freightopt/mdp-pricing";
import { atPriceLevels } from "../levels/curves-at-level.js";
import { drawDeviation, type Lanes, levelOfLane } from "../levels/lanes.js";
import { checkMarketShock, levelAt, marketOutlook, PRICE_LEVEL, SPREAD } from "../levels/market-shock.js";
import type { DeskLoad, DeskProblem, MarketShock } from "../problem.js";

/** What carriers really ask, in place of all that the problem says of levels. `{}` means that the curves are right. */
export interface TrueMarket {
  /** A multiple of every curve. Default 1. */
  readonly priceLevel?: number;
  /** Default 0. */
  readonly marketShock?: MarketShock;
  /** Default 0. */
  readonly laneShock?: number;
  /** By load id, a further multiple of its curve. */
  readonly loadLevels?: Readonly<Record<string, number>>;
}

export const TRUE_MARKET = shapeOf<TrueMarket>(
  { priceLevel: true, marketShock: true, laneShock: true, loadLevels: true },
  { meant: { level: "priceLevel" } },
);

/** The problem as it would be stated by someone who knew the true market. */
export function trueProblem(problem: DeskProblem, market: TrueMarket | undefined): DeskProblem {
  if (market === undefined) return problem;
  if (typeof market !== "object" || market === null)
    throw new InputError("trueMarket", `got ${showValue(market)}, expected an object such as { priceLevel: 0.9 }`);
  const { priceLevel = 1, marketShock, laneShock } = market;
  const loadLevels = new Map(Object.entries(market.loadLevels ?? {}));
  const ids = new Set(problem.loads.map(({ id }) => id));
  const check = new InputCheck().within("trueMarket");
  check.number("priceLevel", priceLevel, PRICE_LEVEL);
  check.number("laneShock", laneShock, { ...SPREAD, optional: true });
  checkMarketShock(check, marketShock, "trueMarket");
  for (const [id, level] of loadLevels) {
    check.within("trueMarket.loadLevels").number(id, level, PRICE_LEVEL);
    if (!ids.has(id)) check.fail(id, "no load has this id; mend or remove it");
  }
  check.finish();
  const levelOf = (position: number): number => priceLevel * (loadLevels.get(problem.loads[position]!.id) ?? 1);
  const curves = atPriceLevels(problem.loads as readonly PostedLoad[], levelOf);
  const loads = problem.loads.map((load, position): DeskLoad => ({ ...load, curve: curves[position]!.curve }));
  return { ...problem, loads, marketShock, laneShock, laneLevels: undefined };
}

/** What chance has in store for a day. The desk learns of cancellations only when the board has closed. */
export interface Fate {
  /** By position, what carriers ask as a multiple of the true problem's curve. */
  readonly priceLevels: Float64Array;
  readonly isCancelled: Uint8Array;
}

export function drawFate({ loads, marketShock }: DeskProblem, lanes: Lanes, date: number, seed: number): Fate {
  const random = randomStream(seed, "backtest", date, "fate");
  const { typicalLevel, levels } = marketOutlook(marketShock);
  const marketLevel = typicalLevel * levelAt(levels, random.next()).priceLevel;
  const byLane = lanes.list.map(
    (lane, at) =>
      levelOfLane(lane, marketLevel) *
      (lane.spread ? Math.exp(lane.spread * drawDeviation(at, [seed, "backtest", date])) : 1),
  );
  return {
    priceLevels: Float64Array.from(lanes.laneOf, (lane) => byLane[lane]!),
    isCancelled: Uint8Array.from(loads, ({ cancellationProbability = 0 }) =>
      Number(random.next() < cancellationProbability),
    ),
  };
}
