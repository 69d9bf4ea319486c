import { InputCheck, InputError, type NumberRule, showValue } from "@freightopt/foundation";
import { checkList, Names, sum } from "@freightopt/foundation/internal";
import { type Chances, chancesOf, meanOf, type RandomQuantity, reachOf } from "../model/random-quantity.js";
import type { AllocationProblem } from "./problem.js";

/** What deciding in one period needs. Plants and markets go by number. */
export interface Terms {
  readonly plants: readonly { readonly storageLimit: number; readonly holdingCost: number }[];
  /** A slot is a market's first, second, ... unit, with the revenue that it adds in expectation. Any more earn the salvage. */
  readonly markets: readonly { readonly slots: readonly number[]; readonly salvage: number }[];
  readonly lanes: readonly { readonly plant: number; readonly market: number; readonly cost: number }[];
  /** The expected penalty if nothing were shipped. */
  readonly idlePenalty: number;
}

export interface Stage {
  readonly terms: Terms;
  /** By plant: its production or, in the first stage, its stock. */
  readonly arrivals: readonly Chances[];
  /** By plant, the most that it can have on hand. */
  readonly mostStock: readonly number[];
  /** By plant, the units whose keeping is valued: its storage limit, unless that is far more than it can have on hand. */
  readonly mostKept: readonly number[];
  /** By market, the number of its first slot among those of all stages. */
  readonly firstSlot: readonly number[];
}

/** A checked problem, with a stage for each period from today on. */
export interface Horizon {
  readonly plants: readonly string[];
  readonly markets: readonly string[];
  readonly firstPeriod: number;
  readonly stages: readonly Stage[];
  readonly slotCount: number;
}

const AMOUNT = { min: -1e9, max: 1e9, optional: true };
const COST = { ...AMOUNT, min: 0 };
const LARGE = "count in cases or pallets, or plan fewer periods";
const STORAGE = { whole: true, min: 0, max: 100_000, optional: true, hint: "count large amounts in cases or pallets" };
/** Beyond these, memory or one pass over the plants' recursions would be out of hand. */
const MOST_UNITS = 5e6;
const MOST_STEPS = 2e9;
/** So many are valued even if they cannot be on hand, since a saved policy may meet more stock than was foreseen. */
const LEAST_VALUED = 1000;

type Found<Row> = Row & { readonly at: number };

/** Checks a list, and gives the row that holds for a key in a period. */
function indexRows<Row extends { readonly period?: number }>(
  check: InputCheck,
  list: string,
  rows: readonly Row[],
  keyOf: (row: Row, place: string) => number | undefined,
  rules: { readonly [Field in keyof Row]?: NumberRule } = {},
): (key: number, period: number) => Found<Row> | undefined {
  checkList(list, rows);
  const byKey = new Map<string, Found<Row>>();
  for (const [at, row] of rows.entries()) {
    const place = `${list}[${at}]`;
    check.number(`${place}.period`, row.period, { whole: true, min: 1, optional: true });
    for (const field in rules) check.number(`${place}.${field}`, row[field], rules[field]);
    const key = keyOf(row, place);
    if (key === undefined) continue;
    if (byKey.has(`${key} ${row.period}`)) check.fail(place, "repeats an earlier row for the same period; keep one");
    const given = Object.entries(row).filter(([, value]) => value !== undefined);
    byKey.set(`${key} ${row.period}`, { ...(Object.fromEntries(given) as Row), at });
  }
  return (key, period) => {
    const [usual, own] = [byKey.get(`${key} undefined`), byKey.get(`${key} ${period}`)];
    return usual && own ? { ...usual, ...own } : (own ?? usual);
  };
}

function indexProblem(problem: AllocationProblem) {
  const check = new InputCheck();
  const [plants, markets] = [new Names(), new Names()];
  const chances = new Map<RandomQuantity, Chances | undefined>([[0, [1]]]);
  const note = (place: string, quantity: RandomQuantity): void => {
    if (!chances.has(quantity)) chances.set(quantity, chancesOf(check, place, quantity));
  };
  const plantOf = (row: { plant: string }, place: string) =>
    plants.find(check, `${place}.plant`, row.plant, "the plants");
  const marketOf = (row: { market: string }, place: string) =>
    markets.find(check, `${place}.market`, row.market, "the markets");
  const plantAt = indexRows(
    check,
    "plants",
    problem.plants,
    (row, place) => {
      note(`${place}.stock`, row.stock ?? 0);
      return plants.add(check, `${place}.plant`, row.plant);
    },
    { storageLimit: STORAGE, holdingCost: COST },
  );
  const marketAt = indexRows(
    check,
    "markets",
    problem.markets,
    (row, place) => markets.add(check, `${place}.market`, row.market),
    { price: COST, shortagePenalty: COST, salvage: AMOUNT },
  );
  for (const list of ["plants", "markets"] as const)
    if (problem[list].length === 0) check.fail(list, "is empty; add one at least");
  check.finish();
  const productionAt = indexRows(check, "production", problem.production, (row, place) => {
    note(`${place}.quantity`, row.quantity);
    return plantOf(row, place);
  });
  const demandAt = indexRows(check, "demand", problem.demand, (row, place) => {
    note(`${place}.quantity`, row.quantity);
    return marketOf(row, place);
  });
  const pairs = new Map<number, { plant: number; market: number }>();
  const pairOf = (row: AllocationProblem["lanes"][number], place: string): number | undefined => {
    const [plant, market] = [plantOf(row, place), marketOf(row, place)];
    if (plant === undefined || market === undefined) return undefined;
    const key = plant * markets.list.length + market;
    pairs.set(key, { plant, market });
    return key;
  };
  const laneAt = indexRows(check, "lanes", problem.lanes, pairOf, { cost: { ...COST, optional: false } });
  check.finish();
  const ordered = [...pairs].sort(([a], [b]) => a - b);
  return {
    plants: plants.list,
    markets: markets.list,
    plantAt,
    marketAt,
    productionAt,
    demandAt,
    chancesFor: (quantity: RandomQuantity): Chances => chances.get(quantity)!,
    lanesAt: (period: number): Terms["lanes"] =>
      ordered.flatMap(([key, pair]) => {
        const lane = laneAt(key, period);
        return lane ? [{ ...pair, cost: lane.cost }] : [];
      }),
  };
}

function lacking(list: string, name: string, period: number, remedy = ""): never {
  throw new InputError(
    list,
    `has no row for ${showValue(name)} in period ${period}; add one, or one without a period${remedy}`,
  );
}

function termsOf(index: ReturnType<typeof indexProblem>, period: number): Terms {
  const lanes = index.lanesAt(period);
  const served = new Set(lanes.map(({ plant }) => plant));
  const plants = index.plants.map((name, plant) => {
    const { storageLimit, holdingCost = 0, at } = index.plantAt(plant, period) ?? lacking("plants", name, period);
    if (storageLimit === undefined)
      throw new InputError(`plants[${at}].storageLimit`, "is missing; give it, or 0 if the plant keeps nothing");
    if (!served.has(plant)) lacking("lanes", name, period, ", since what a plant cannot keep must leave");
    return { storageLimit, holdingCost };
  });
  let idlePenalty = 0;
  const markets = index.markets.map((name, market) => {
    const row = index.marketAt(market, period) ?? lacking("markets", name, period);
    const { price, shortagePenalty = 0, salvage = 0, at } = row;
    if (price === undefined) throw new InputError(`markets[${at}].price`, "is missing; give what a unit sells for");
    const margin = price + shortagePenalty - salvage;
    if (margin < 0)
      throw new InputError(
        `markets[${at}].salvage`,
        `got ${salvage}, above the price and the shortage penalty together (${price + shortagePenalty}); lower it`,
      );
    const { quantity } = index.demandAt(market, period) ?? lacking("demand", name, period, " (0 for none)");
    const demand = index.chancesFor(quantity);
    idlePenalty += shortagePenalty * meanOf(demand);
    return { slots: reachOf(demand).map((chance) => salvage + margin * chance), salvage };
  });
  return { plants, markets, lanes, idlePenalty };
}

function largestQuantity(problem: AllocationProblem, chancesFor: (quantity: RandomQuantity) => Chances): string {
  const quantities = [
    ...problem.plants.map(({ stock }, at) => ({ place: `plants[${at}].stock`, quantity: stock ?? 0 })),
    ...(["production", "demand"] as const).flatMap((list) =>
      problem[list].map(({ quantity }, at) => ({ place: `${list}[${at}].quantity`, quantity })),
    ),
  ];
  return quantities.reduce((a, b) => (chancesFor(b.quantity).length > chancesFor(a.quantity).length ? b : a)).place;
}

export function horizonOf(problem: AllocationProblem): Horizon {
  const { periods, period: firstPeriod = 1 } = problem ?? {};
  const check = new InputCheck();
  if (check.number("periods", periods, { whole: true, min: 1, max: 1000 }))
    check.number("period", firstPeriod, { whole: true, min: 1, max: periods });
  check.finish();
  const index = indexProblem(problem);
  const stages: Stage[] = [];
  let [slotCount, units, steps] = [0, 0, 0];
  for (let period = firstPeriod; period <= periods; period++) {
    const [terms, before] = [termsOf(index, period), stages.at(-1)];
    const arrivals = index.plants.map((name, plant) =>
      index.chancesFor(
        before
          ? (index.productionAt(plant, period) ?? lacking("production", name, period, " (0 for none)")).quantity
          : (index.plantAt(plant, period)!.stock ?? 0),
      ),
    );
    const mostStock = arrivals.map((own, plant) => own.length - 1 + (before?.mostKept[plant] ?? 0));
    const mostKept = terms.plants.map(({ storageLimit }, plant) =>
      Math.min(storageLimit, Math.max(LEAST_VALUED, mostStock[plant]!)),
    );
    const firstSlot = terms.markets.map(({ slots }) => {
      slotCount += slots.length;
      return slotCount - slots.length;
    });
    units += sum(mostStock) + sum(terms.lanes.map(({ market }) => terms.markets[market]!.slots.length));
    steps += sum(arrivals.map((own, plant) => own.length * (mostStock[plant]! - own.length + 2)));
    if (units + slotCount > MOST_UNITS || steps > MOST_STEPS)
      throw new InputError(
        largestQuantity(problem, index.chancesFor),
        `is the largest of quantities that, with the storage, come to too many units to plan; ${LARGE}`,
      );
    stages.push({ terms, arrivals, mostStock, mostKept, firstSlot });
  }
  return { plants: index.plants, markets: index.markets, firstPeriod, stages, slotCount };
}

export const idlePenaltyOf = ({ stages }: Horizon): number => sum(stages.map(({ terms }) => terms.idlePenalty));
