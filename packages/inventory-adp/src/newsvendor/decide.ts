import { loadCurves } from "@freightopt/value-functions";
import { curveOfChances, curveOfSales, type DemandCurve, expectedSales, type Step } from "./demand-curve.js";
import { checkNewsvendorPolicy, type ItemPolicy, type NewsvendorPolicy, periodsIn } from "./policy.js";
import type { Economics } from "./problem.js";

/** The demands that were seen last, from which the curve is carried on. */
const TAIL_PERIODS = 30;
/** It is carried no further than this share beyond the most that was ever provided. */
const FURTHEST = 0.25;
/** Sell-outs at the best quantity, for each period that saw past it, beyond which the advice tries a little more. */
const MOST_BLIND = 3;
/** Fewer periods than this put no lower end on the range. */
const FEW_PERIODS = 10;

export interface OrderAdvice {
  readonly item: string;
  readonly quantity: number;
  /**
   * False if the history does not show enough demand to put an upper end on `range`. Then the quantity may be a guess, and only
   * providing more for a while will tell.
   */
  readonly isConclusive: boolean;
  /** Where the best quantity lies, with about 95% confidence. */
  readonly range: readonly [low: number, high: number | null];
  /** Of one period, by the demand as it was fitted. Units beyond what the history shows count as unsold. */
  readonly expectedProfit: number;
  readonly periods: number;
  readonly soldOutPeriods: number;
  /** What one more unit adds once `quantity` are provided, up to the next row. The list ends where nothing more is known. */
  readonly marginalValues: readonly { readonly quantity: number; readonly value: number }[];
}

export const profitOf = (
  { unitCost, unitRevenue, salvage }: Required<Economics>,
  curve: DemandCurve,
  quantity: number,
): number => (unitRevenue - salvage) * expectedSales(curve, quantity) + (salvage - unitCost) * quantity + 0;

/** Where the chance of more demand would fall to `needed`, if it went on falling as it did over the last demands seen. */
function carriedOn({ steps, knownBelow, isWhole }: DemandCurve, needed: number): number {
  const furthest = Math.max(isWhole || knownBelow === 0 ? 1 : 0, FURTHEST * knownBelow);
  let [first, seen] = [steps.length, 0];
  while (first > 0 && seen < TAIL_PERIODS) seen += steps[--first]!.seen;
  const last = steps.at(-1)?.beyond ?? 1;
  const rate = seen > 0 ? Math.log((steps[first - 1]?.beyond ?? 1) / last) / (knownBelow - steps[first]!.quantity) : 0;
  const more = Math.log(last / needed) / rate;
  return knownBelow + (isWhole ? Math.min(Math.ceil(furthest), Math.ceil(more) - 1) : Math.min(furthest, more));
}

export const curveOf = ({ chances, counts }: Pick<ItemPolicy, "chances" | "counts">): DemandCurve =>
  chances ? curveOfChances(chances) : curveOfSales(counts);

export function adviseItem(policy: ItemPolicy): OrderAdvice {
  const { item, unitCost, unitRevenue, salvage, counts, chances } = policy;
  const [curve, periods] = [curveOf(policy), periodsIn(counts)];
  const isWorthwhile = unitRevenue > unitCost;
  // A unit pays if its chance of selling is above this.
  const needed = (unitCost - salvage) / (unitRevenue - salvage) + 1e-12;
  const crossing = (errors: number): Step | undefined =>
    curve.steps.find(
      ({ beyond, evidence }) => beyond + errors * Math.sqrt((needed * (1 - needed)) / evidence) <= needed,
    );
  const high = isWorthwhile ? crossing(1.96)?.quantity : 0;
  const low = isWorthwhile && (chances || periods >= FEW_PERIODS) ? (crossing(-1.96)?.quantity ?? curve.knownBelow) : 0;
  const byCounts = (best = crossing(0)): number => {
    if (!best) return carriedOn(curve, needed);
    // To provide just the best quantity never shows whether demand goes past it, so a wrong one would stay for ever.
    const isUntried = high !== best.quantity && best.blindShare > MOST_BLIND;
    return isUntried ? best.quantity + (curve.isWhole ? 1 : 0.05 * best.quantity) : best.quantity;
  };
  const quantity = policy.curve
    ? loadCurves(policy.curve, "policy.curve")[0]!.maximiser()
    : isWorthwhile
      ? byCounts()
      : 0;
  const steps = curve.steps[0]?.quantity === 0 ? curve.steps : [{ quantity: 0, beyond: 1 }, ...curve.steps];
  return {
    item,
    quantity,
    isConclusive: high !== undefined,
    range: [low, high ?? null],
    expectedProfit: profitOf(policy, curve, quantity),
    periods,
    soldOutPeriods: counts.reduce((sum, [, , soldOut]) => sum + soldOut, 0),
    marginalValues: steps.map((step) => ({
      quantity: step.quantity,
      value: (unitRevenue - salvage) * step.beyond + salvage - unitCost,
    })),
  };
}

/** How much of each item to provide for the next period. */
export function decideNewsvendor(policy: NewsvendorPolicy): OrderAdvice[] {
  checkNewsvendorPolicy(policy);
  return policy.items.map(adviseItem);
}
