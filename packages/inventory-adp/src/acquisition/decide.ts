import { InputCheck } from "@freightopt/foundation";
import { InputReader } from "@freightopt/foundation/internal";
import { nearest } from "./chances.js";
import { MONEY } from "./check-problem.js";
import { type AcquisitionPolicy, checkAcquisitionPolicy } from "./policy.js";
import { heldAfter } from "./season.js";
import { STATE } from "./shapes.js";

export interface AcquisitionState {
  /** From 1. Default 1. */
  readonly period?: number;
  /** Today's, of one unit. */
  readonly price: number;
  /** Units booked so far. Default 0. */
  readonly holdings?: number;
}

export interface AcquisitionDecision {
  readonly quantity: number;
  readonly cost: number;
  /** The holdings that today's price justifies, whatever the limit. */
  readonly buyUpTo: number;
  /** False if the price is beyond those of the policy, so that the advice is an extrapolation. */
  readonly isPriceCovered: boolean;
  /** What holding a unit is worth, given the chances to book later. */
  readonly marginalValues: readonly { readonly unit: number; readonly value: number }[];
  /** Names in the input that were ignored, though they are nearly those of fields. */
  readonly warnings: string[];
}

export function levelAt({ prices, units, periods }: AcquisitionPolicy, period: number, price: number): number {
  const { buyUpTo, marginalValues } = periods[period]!;
  const at = nearest(prices, price);
  if (price <= prices.at(-1)!) return buyUpTo[at]!;
  // The level of the highest price would buy at any price at all.
  return Math.min(buyUpTo[at]!, units[marginalValues[at]!.filter((value) => value > price).length - 1] ?? 0);
}

/** How many units to book today. */
export function decideAcquisition(policy: AcquisitionPolicy, state: AcquisitionState): AcquisitionDecision {
  const input = new InputReader();
  state = input.read("", state, STATE);
  checkAcquisitionPolicy(policy);
  const { period = 1, price, holdings = 0 } = state ?? {};
  const check = new InputCheck();
  check.number("period", period, { whole: true, min: 1, max: policy.periods.length });
  check.number("price", price, MONEY);
  check.number("holdings", holdings, { whole: true, min: 0, max: 1e9 });
  check.finish();
  const { limit, marginalValues } = policy.periods[period - 1]!;
  const buyUpTo = levelAt(policy, period - 1, price);
  const quantity = heldAfter(holdings, buyUpTo, limit) - holdings;
  return {
    quantity,
    cost: quantity * price,
    buyUpTo,
    isPriceCovered: price >= policy.prices[0]! && price <= policy.prices.at(-1)!,
    marginalValues: marginalValues[nearest(policy.prices, price)]!.map((value, at) => ({
      unit: policy.units[at]!,
      value,
    })),
    warnings: input.warnings,
  };
}
