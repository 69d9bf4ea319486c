import { drawCount, type RandomStream } from "@freightopt/foundation";
import type { Pace } from "../model/pace.js";
import { meanOf } from "../model/random-quantity.js";
import { keepValuesOf, Relaxation } from "./relaxation.js";
import { type KeepValues, type Shipping, ShippingNetwork } from "./shipping.js";
import { type Horizon, idlePenaltyOf } from "./stages.js";

export type Rule = (stage: number, stock: readonly number[]) => Shipping;
/** By stage and plant, the units that come. */
export type Arrivals = readonly (readonly number[])[];

const PERIODS_AHEAD = 8;

export function greedyRule({ stages }: Horizon, keepValues: readonly KeepValues[]): Rule {
  const networks: ShippingNetwork[] = [];
  return (stage, stock) => {
    networks[stage] ??= new ShippingNetwork([stages[stage]!.terms], keepValues[stage]);
    return networks[stage].solve([stock]);
  };
}

/** Each plant values its stock as if it had its markets to itself: all the slots' prices are 0. */
export const plantsAloneRule = (horizon: Horizon, pace?: Pace): Rule =>
  greedyRule(horizon, keepValuesOf(new Relaxation(horizon, pace).solve(new Float64Array(horizon.slotCount))));

/** Plans some periods on mean production, whose running total is rounded so that shipments come out whole. */
export function rollingRule({ stages, plants }: Horizon): Rule {
  const means = stages.map(({ arrivals }) => arrivals.map(meanOf));
  const planFrom = (stage: number) => {
    const totals = plants.map(() => 0);
    const forecast = means.slice(stage + 1, stage + PERIODS_AHEAD).map((own) =>
      own.map((mean, plant) => {
        const before = Math.round(totals[plant]!);
        totals[plant]! += mean;
        return Math.round(totals[plant]!) - before;
      }),
    );
    const ahead = stages.slice(stage, stage + PERIODS_AHEAD).map(({ terms }) => terms);
    return { forecast, network: new ShippingNetwork(ahead) };
  };
  const plans: ReturnType<typeof planFrom>[] = [];
  return (stage, stock) => {
    plans[stage] ??= planFrom(stage);
    return plans[stage].network.solve([stock, ...plans[stage].forecast]);
  };
}

export const drawArrivals = ({ stages }: Horizon, random: RandomStream): Arrivals =>
  stages.map(({ arrivals }) => arrivals.map((chances) => drawCount(chances, random)));

/** Demand is not drawn, since it never changes the stock: each market pays its expectation. */
export function profitOf(horizon: Horizon, rule: Rule, arrivals: Arrivals): number {
  let [total, kept] = [-idlePenaltyOf(horizon), horizon.plants.map(() => 0)];
  for (const [stage, arrived] of arrivals.entries()) {
    const stock = arrived.map((units, plant) => units + kept[plant]!);
    const shipping = rule(stage, stock);
    total += shipping.profit;
    kept = shipping.kept;
  }
  return total;
}
