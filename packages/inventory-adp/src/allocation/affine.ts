import type { Run } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import { meanOf } from "../model/random-quantity.js";
import { type Cut, generateCuts, type SearchLimits, slackOf } from "./master.js";
import { type KeepValues, ShippingNetwork } from "./shipping.js";
import type { Horizon } from "./stages.js";

export interface AffineFit {
  /** Without the idle penalty. At another stock it moves by the first stage's unit values. */
  readonly bound: number;
  readonly iterations: number;
  /** By stage and plant, of a unit on hand. */
  readonly unitValues: readonly (readonly number[])[];
  readonly keepValues: readonly KeepValues[];
  /** By slot, what it earns beyond the value of the unit that fills it. */
  readonly prices: Float64Array;
}

/** No unit can add or lose as much as this, so a box of this size cuts off no better fit. */
function widestValue({ stages }: Horizon): number {
  let [revenue, freight, holding] = [0, 0, 0];
  for (const { terms } of stages) {
    for (const { slots, salvage } of terms.markets) revenue = Math.max(revenue, slots[0] ?? 0, Math.abs(salvage));
    for (const { cost } of terms.lanes) freight = Math.max(freight, cost);
    holding += Math.max(...terms.plants.map(({ holdingCost }) => holdingCost));
  }
  return 1 + revenue + freight + holding;
}

function slotPricesOf({ stages, slotCount }: Horizon, unitValues: AffineFit["unitValues"]): Float64Array {
  const prices = new Float64Array(slotCount);
  for (const [stage, { terms, firstSlot }] of stages.entries())
    for (const { plant, market, cost } of terms.lanes)
      for (const [unit, revenue] of terms.markets[market]!.slots.entries()) {
        const slot = firstSlot[market]! + unit;
        prices[slot] = Math.max(prices[slot]!, revenue - cost - unitValues[stage]![plant]!);
      }
  return prices;
}

/**
 * Values that are linear in each plant's stock, by constraint generation (Topaloglu and Kunnumkal 2006, §2).
 * The columns are ϑ by stage and plant, then each stage's own part of the constant θ. Raising those parts until no row is
 * violated makes any point feasible, so that every iteration gives a bound.
 */
export async function fitAffine(horizon: Horizon, limits: SearchLimits, run: Run): Promise<AffineFit> {
  const { stages, plants } = horizon;
  const columnOf = (stage: number, plant: number): number => stage * plants.length + plant;
  const firstConstant = columnOf(stages.length, 0);
  const cost = [...stages.flatMap(({ arrivals }) => arrivals.map(meanOf)), ...stages.map(() => 1)];
  const valueIn = (point: Float64Array, stage: number, plant: number): number =>
    stage < stages.length ? point[columnOf(stage, plant)]! : 0;
  const networks = stages.map(({ terms }) => new ShippingNetwork([terms]));
  const mostViolated = (point: Float64Array, stage: number): Cut => {
    const [{ terms, mostStock }, network] = [stages[stage]!, networks[stage]!];
    for (const [plant, most] of mostStock.entries())
      network.setPrices(plant, valueIn(point, stage, plant), most, valueIn(point, stage + 1, plant));
    const { shipped, kept, profit } = network.solve([mostStock]);
    const stock = [...kept];
    for (const [lane, { plant }] of terms.lanes.entries()) stock[plant]! += shipped[lane]!;
    const weights = stock.map((units, plant): [number, number] => [columnOf(stage, plant), units]);
    if (stage + 1 < stages.length)
      for (const [plant, units] of kept.entries()) weights.push([columnOf(stage + 1, plant), -units]);
    return { weights: [...weights, [firstConstant + stage, 1]], atLeast: profit };
  };
  const widest = widestValue(horizon);
  const { point, bound, iterations } = await generateCuts(
    {
      // A constant of 0 or more is the row of a period with no stock.
      columns: {
        cost,
        lower: cost.map((_, column) => (column < firstConstant ? -widest : 0)),
        upper: cost.map((_, column) => (column < firstConstant ? widest : Infinity)),
      },
      start: new Float64Array(cost.length),
      separate(point) {
        const cuts = stages.map((_, stage) => mostViolated(point, stage));
        const shortfall = sum(cuts.map((cut) => -slackOf(cut, point) * (1 + Math.abs(cut.atLeast))));
        return { cuts, bound: shortfall + sum(cost.map((weight, column) => weight * point[column]!)) };
      },
    },
    limits,
    run,
  );
  const unitValues = stages.map((_, stage) => plants.map((_, plant) => valueIn(point, stage, plant)));
  const keepValues = stages.map(({ mostKept }, stage) =>
    mostKept.map((units, plant) => new Array<number>(units).fill(valueIn(point, stage + 1, plant))),
  );
  return { bound, iterations, unitValues, keepValues, prices: slotPricesOf(horizon, unitValues) };
}
