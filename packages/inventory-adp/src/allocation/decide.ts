import { InputCheck, showValue } from "@freightopt/foundation";
import { checkList, InputReader, Names } from "@freightopt/foundation/internal";
import { type AllocationPolicy, checkAllocationPolicy } from "./policy.js";
import { STATE } from "./shapes.js";
import { ShippingNetwork } from "./shipping.js";

export interface AllocationState {
  /** Default: the policy's first. */
  readonly period?: number;
  /** On hand, with this period's production. A plant that is left out has none. */
  readonly stock: readonly { readonly plant: string; readonly quantity: number }[];
}

export interface AllocationDecisions {
  readonly period: number;
  readonly shipments: readonly { readonly plant: string; readonly market: string; readonly quantity: number }[];
  readonly plants: readonly { readonly plant: string; readonly stock: number; readonly kept: number }[];
  /** Of this period alone, after freight, holding and penalties. */
  readonly expectedProfit: number;
  /** What was ignored or assumed, such as a name in the state that is nearly that of a field. */
  readonly warnings: string[];
}

/** The shipments that earn most today together with the value of what is kept: one min-cost flow. */
export function decideAllocation(policy: AllocationPolicy, state: AllocationState): AllocationDecisions {
  const input = new InputReader();
  state = input.read("", state, STATE);
  checkAllocationPolicy(policy);
  checkList("stock", state?.stock);
  const { firstPeriod, periods, plants, markets } = policy;
  const { period = firstPeriod } = state;
  const check = new InputCheck();
  check.number("period", period, { whole: true, min: firstPeriod, max: firstPeriod + periods.length - 1 });
  const names = new Names();
  for (const [at, name] of plants.entries()) names.add(check, `policy.plants[${at}]`, name);
  const given = new Map<number, number>();
  for (const [at, { plant: name, quantity }] of state.stock.entries()) {
    check.number(`stock[${at}].quantity`, quantity, { whole: true, min: 0, max: 1e9 });
    const plant = names.find(check, `stock[${at}].plant`, name, "the policy");
    if (plant === undefined) continue;
    if (given.has(plant)) check.fail(`stock[${at}].plant`, `${showValue(name)} comes twice; keep one`);
    given.set(plant, quantity);
  }
  check.finish();
  const today = periods[period - firstPeriod]!;
  const stock = plants.map((_, plant) => given.get(plant) ?? 0);
  const { shipped, kept, profit } = new ShippingNetwork([today], today.keepValues).solve([stock]);
  const unvalued = plants.flatMap((plant, at) => {
    const { length } = today.keepValues[at]!;
    return Math.min(stock[at]!, today.plants[at]!.storageLimit) > length
      ? `${showValue(plant)} has more than the ${length} units that the policy values, so the rest count as the last; fit anew`
      : [];
  });
  return {
    period,
    shipments: today.lanes
      .map(({ plant, market }, lane) => ({ plant: plants[plant]!, market: markets[market]!, quantity: shipped[lane]! }))
      .filter(({ quantity }) => quantity > 0),
    plants: plants.map((plant, at) => ({ plant, stock: stock[at]!, kept: kept[at]! })),
    expectedProfit: profit - today.idlePenalty,
    warnings: [...input.warnings, ...unvalued],
  };
}
