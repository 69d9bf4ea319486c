import { InputError } from "@freightopt/foundation";
import { sum } from "@freightopt/foundation/internal";
import type { AllocationProblem } from "./problem.js";
import { ShippingNetwork } from "./shipping.js";
import { horizonOf, idlePenaltyOf } from "./stages.js";

const MOST_STATES = 2000;

/** Every list of whole numbers from 0 up to these. */
const listsUpTo = (most: readonly number[]): number[][] =>
  most.reduce<number[][]>(
    (lists, top) => lists.flatMap((list) => Array.from({ length: top + 1 }, (_, own) => [...list, own])),
    [[]],
  );

/** The best expected profit, by the recursion over all plants' stocks at once. For tiny problems only. */
export function exactAllocationProfit(problem: AllocationProblem): number {
  const horizon = horizonOf(problem);
  let later = (_kept: readonly number[]): number => 0;
  for (const { terms, arrivals, mostStock } of [...horizon.stages].reverse()) {
    if (mostStock.reduce((states, most) => states * (most + 1), 1) > MOST_STATES)
      throw new InputError("plants", `can hold over ${MOST_STATES} combinations of stock; use an approximation`);
    const states = listsUpTo(mostStock);
    const network = new ShippingNetwork([
      { ...terms, plants: terms.plants.map((own) => ({ ...own, storageLimit: 0 })) },
    ]);
    const sales = new Map(states.map((sent) => [`${sent}`, network.solve([sent]).profit]));
    const choices = listsUpTo(
      terms.plants.map(({ storageLimit }, plant) => Math.min(storageLimit, mostStock[plant]!)),
    ).map((kept) => ({
      kept,
      worth: later(kept) - sum(kept.map((units, plant) => units * terms.plants[plant]!.holdingCost)),
    }));
    const bestAt = (stock: number[]): number =>
      Math.max(
        ...choices.map(
          ({ kept, worth }) => worth + (sales.get(`${stock.map((units, plant) => units - kept[plant]!)}`) ?? -Infinity),
        ),
      );
    const values = states.map(bestAt);
    later = (kept) =>
      sum(
        states.map((stock, at) =>
          stock.reduce((value, units, plant) => value * (arrivals[plant]![units - kept[plant]!] ?? 0), values[at]!),
        ),
      );
  }
  return later(horizon.plants.map(() => 0)) - idlePenaltyOf(horizon);
}
