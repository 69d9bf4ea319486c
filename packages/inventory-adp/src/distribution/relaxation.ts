/**
 * Lower bounds that split the problem by site (Kunnumkal and Topaloglu 2010, §3; Clark and Scarf 1960). Each gives the retailers
 * curves of their own, and then solves the warehouse's dynamic program (9) with the cost of rationing among those curves.
 * One pass takes O(periods × the warehouse's cap × the range of demand over its lead time).
 */
import { dot, sum } from "@freightopt/foundation/internal";
import { addMeanAfter, bestPosition, type Curve, certainly, spreadAfter, tilted, valueAt } from "./curve.js";
import type { Echelons } from "./echelons.js";
import { Rationing } from "./rationing.js";

/** The paper's λ: `prices[retailer * periods + period]` is charged for a unit sent back, and credited for one sent out. */
export type ReturnPrices = Float64Array;

export interface Relaxed {
  readonly bound: number;
  /** By period, the curves by which a policy buys: the cost from then on of the warehouse's position, as in (26). */
  buyingCurves(): Curve[];
  /** By retailer and period, the curves by which a policy ships: the paper's (23). */
  shippingCurves(): Curve[][];
}

/** For each position and period, besides those of taking means. */
const STEPS_PER_POINT = 20;

function solveWarehouse(echelons: Echelons, curves: readonly (readonly Curve[])[]) {
  const { network, retailers, cap, slopes, demand, leadDemand, opening, pace } = echelons;
  const floors = retailers.map(({ floor }) => floor);
  const rationings = slopes.map(
    (_, period) =>
      new Rationing(
        curves.map((own) => own[period]!),
        floors,
      ),
  );
  const warehouseCurves = new Array<Curve>(network.periods);
  const nothing = new Float64Array(cap + 2);
  let ahead: Curve = nothing.slice();
  for (let period = network.periods - 1; period >= 0; period--) {
    pace.spend(STEPS_PER_POINT * cap);
    const reached = rationings[period + opening.length];
    if (reached) addMeanAfter(ahead, reached.costs(cap), leadDemand[period]!, pace);
    const curve = tilted(nothing, slopes[period]!);
    addMeanAfter(curve, ahead, demand[period]!, pace);
    warehouseCurves[period] = curve;
    const best = bestPosition(curve) + 1;
    ahead = curve.slice().fill(curve[best]!, 0, best);
  }
  const surplus = Math.max(0, echelons.position - cap);
  let bound = echelons.constant + valueAt(ahead, echelons.position - surplus) + surplus * sum(slopes);
  for (const [period, early] of opening.entries())
    bound += dot(rationings[period]!.costs(cap), spreadAfter(certainly(early.supply, cap + 2), early.demand, pace));
  return { bound, warehouseCurves, rationings };
}

/**
 * Near the end, a retailer with a long lead time can no longer be reached, and its flat curve would supply the others without
 * limit. That only weakens a bound, but a policy would stop buying. So here it holds on to the position that it expects to have.
 */
function buyingCurves(echelons: Echelons, curves: readonly Curve[][], shipping: readonly Curve[][]): Curve[] {
  const { periods, retailers: stores } = echelons.network;
  const isReached = (retailer: number, period: number): boolean => period + stores[retailer]!.leadTime < periods;
  const held = echelons.retailers.map(({ position, meanDemand }, retailer) => {
    let expected = position;
    return curves[retailer]!.map((curve, period) => {
      if (period > 0) expected -= meanDemand[period - 1]!;
      if (isReached(retailer, period)) {
        expected = Math.max(expected, bestPosition(shipping[retailer]![period]!));
        return curve;
      }
      const savings = curves.map((own, at) => (isReached(at, period) ? own[period]![0]! - own[period]![1]! : 0));
      const steepest = Math.max(0, ...savings);
      return curve.map((_, at) => steepest * Math.max(0, Math.max(0, expected) + 1 - at));
    });
  });
  return solveWarehouse(echelons, held).warehouseCurves;
}

const relaxedOf = (echelons: Echelons, bound: number, curves: Curve[][], shippingCurves: () => Curve[][]): Relaxed => ({
  bound,
  shippingCurves,
  buyingCurves: () => buyingCurves(echelons, curves, shippingCurves()),
});

/** By period and retailer, the mean position under the relaxed problem's own policy. */
function meanPositions(echelons: Echelons, { warehouseCurves, rationings }: ReturnType<typeof solveWarehouse>) {
  const { cap, demand, leadDemand, opening, pace } = echelons;
  const means = opening.map((early, period) =>
    rationings[period]!.meanPositions(spreadAfter(certainly(early.supply, cap + 2), early.demand, pace)),
  );
  let weights = certainly(echelons.position, cap + 2);
  for (let period = 0; means.length < rationings.length; period++) {
    const best = bestPosition(warehouseCurves[period]!) + 1;
    for (let at = 0; at < best; at++) weights[best]! += weights[at]!;
    weights = spreadAfter(weights.fill(0, 0, best), demand[period]!, pace);
    means.push(rationings[means.length]!.meanPositions(spreadAfter(weights, leadDemand[period]!, pace)));
  }
  return means;
}

/** Lets retailers send stock back, at a price. The bound's supergradient, the mean of what is sent back, is added to `slope`. */
export function relaxWithPrices(echelons: Echelons, prices: ReturnPrices, slope?: Float64Array): Relaxed {
  const { retailers, network } = echelons;
  const priceOf = (retailer: number, period: number): number =>
    period < network.periods ? prices[retailer * network.periods + period]! : 0;
  const curvesWith = (todaysShare: 0 | 1): Curve[][] =>
    retailers.map(({ curves }, at) =>
      curves.map((curve, period) => tilted(curve, priceOf(at, period + 1) - todaysShare * priceOf(at, period))),
    );
  const priced = curvesWith(1);
  const solved = solveWarehouse(echelons, priced);
  const means = slope && meanPositions(echelons, solved);
  let bound = solved.bound;
  for (const [at, { position, meanDemand }] of retailers.entries())
    for (let period = 0; period < network.periods; period++) {
      const change = period > 0 ? -meanDemand[period - 1]! : position;
      bound += priceOf(at, period) * change;
      if (means) slope[at * network.periods + period]! += (means[period - 1]?.[at] ?? 0) + change - means[period]![at]!;
    }
  return relaxedOf(echelons, bound, priced, () => curvesWith(0));
}

/** Each retailer plans as if supply had no limit, and bears the later cost of stock that it cannot send back. */
export function relaxByBalance(echelons: Echelons): Relaxed {
  let excessToday = 0;
  const curves = echelons.retailers.map(({ curves: own, demand, floor, position }) => {
    const planned = own.map((curve) => curve.slice());
    let excess: Curve | undefined;
    for (let period = own.length - 1; period >= 0; period--) {
      const curve = planned[period]!;
      if (excess) addMeanAfter(curve, excess, demand[period]!, echelons.pace);
      const best = bestPosition(curve);
      const least = valueAt(curve, best < 0 ? floor : best);
      excess = curve.map((cost, at) => (at <= best ? 0 : cost - least));
    }
    excessToday += valueAt(excess!, position);
    return planned;
  });
  return relaxedOf(echelons, solveWarehouse(echelons, curves).bound + excessToday, curves, () => curves);
}
