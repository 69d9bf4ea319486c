import { z } from "zod";
import { checkPolicy, type PolicyHeader } from "../model/saved-policy.js";

export const METHODS = ["exact", "adp", "batch", "rtdp", "epsilon-greedy"] as const;
export type AcquisitionMethod = (typeof METHODS)[number];

export interface AcquisitionPolicy extends PolicyHeader<"acquisition"> {
  /** How it was fitted. */
  readonly method: AcquisitionMethod;
  readonly iterations: number;
  readonly risesWithPrice: boolean;
  /** Rising. A price counts as the nearest of them. */
  readonly prices: readonly number[];
  /** The units whose marginal values are kept, rising. */
  readonly units: readonly number[];
  readonly periods: readonly {
    readonly limit: number;
    /** By price, the holdings to book up to. */
    readonly buyUpTo: readonly number[];
    /** By price and by each of `units`, what holding that unit is worth. */
    readonly marginalValues: readonly (readonly number[])[];
  }[];
}

const count = z.int().min(0);
const isRising = (list: readonly number[]): boolean => list.every((value, at) => at === 0 || value > list[at - 1]!);
const BODY = z
  .object({
    method: z.enum(METHODS),
    iterations: count.max(1e9),
    risesWithPrice: z.boolean(),
    prices: z.array(z.number().positive()).min(1).refine(isRising, "they must rise"),
    units: z.array(count).refine(isRising, "they must rise"),
    periods: z
      .array(z.object({ limit: count, buyUpTo: z.array(count.max(1e6)), marginalValues: z.array(z.array(z.number())) }))
      .min(1),
  })
  .refine(
    ({ prices, units, periods }) =>
      periods.every(
        ({ buyUpTo, marginalValues }) =>
          buyUpTo.length === prices.length &&
          marginalValues.length === prices.length &&
          marginalValues.every(({ length }) => length === units.length),
      ),
    "each period needs a level and values for every price",
  );

export const checkAcquisitionPolicy = (policy: AcquisitionPolicy): void => checkPolicy("acquisition", policy, BODY);
