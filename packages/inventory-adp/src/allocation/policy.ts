import { InputError } from "@freightopt/foundation";
import { z } from "zod";
import { checkPolicy } from "../model/saved-policy.js";
import type { KeepValues } from "./shipping.js";
import type { Horizon, Terms } from "./stages.js";

const FORMAT = "freightopt-allocation-policy";
/** In version 2 a plant's `keepValues` may end before its storage limit. Any other policy is written as version 1. */
const FORMAT_VERSION = 2;

export interface PeriodPolicy extends Terms {
  readonly keepValues: KeepValues;
  /** By market and then by slot. They prove the bound. */
  readonly slotPrices: readonly number[];
}

export interface AllocationPolicy {
  readonly format: typeof FORMAT;
  readonly formatVersion: 1 | typeof FORMAT_VERSION;
  readonly method: string;
  readonly plants: readonly string[];
  readonly markets: readonly string[];
  readonly firstPeriod: number;
  /** From the first period to the last. */
  readonly periods: readonly PeriodPolicy[];
}

const amount = z.number().min(-1e13).max(1e13);
const count = z.number().int().min(0);
const names = z.array(z.string()).min(1);
const PERIOD = z
  .object({
    plants: z.array(z.object({ storageLimit: count, holdingCost: amount })),
    markets: z.array(z.object({ slots: z.array(amount), salvage: amount })),
    lanes: z.array(z.object({ plant: count, market: count, cost: amount })),
    idlePenalty: z.number(),
    keepValues: z.array(z.array(amount)),
    slotPrices: z.array(amount.min(0)),
  })
  .refine(
    ({ plants, markets, lanes, keepValues, slotPrices }) =>
      lanes.every(({ plant, market }) => plant < plants.length && market < markets.length) &&
      new Set(lanes.map(({ plant }) => plant)).size === plants.length &&
      keepValues.length >= plants.length &&
      plants.every(({ storageLimit }, plant) => {
        const { length } = keepValues[plant]!;
        return length <= storageLimit && length >= Math.min(1, storageLimit);
      }) &&
      slotPrices.length === markets.flatMap(({ slots }) => slots).length,
    "its lists do not match",
  );
const BODY = z
  .object({
    method: z.string(),
    plants: names,
    markets: names,
    firstPeriod: count.min(1),
    periods: z.array(PERIOD).min(1),
  })
  .refine(
    ({ plants, markets, periods }) =>
      periods.every((own) => own.plants.length === plants.length && own.markets.length === markets.length),
    "its periods do not match its plants and markets",
  );

export const checkAllocationPolicy = (policy: AllocationPolicy): void =>
  checkPolicy("allocation", policy, BODY, FORMAT_VERSION);

export const headerFor = (periods: readonly PeriodPolicy[]): Pick<AllocationPolicy, "format" | "formatVersion"> => ({
  format: FORMAT,
  formatVersion: periods.some(({ plants, keepValues }) =>
    plants.some(({ storageLimit }, at) => keepValues[at]!.length < storageLimit),
  )
    ? FORMAT_VERSION
    : 1,
});

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) <= 1e-9 * (1 + Math.abs(a));
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  return (
    Object.keys(a).length === Object.keys(b).length &&
    Object.entries(a).every(([key, own]) => isSame(own, Reflect.get(b, key)))
  );
}

const PARTS = [
  ["plants", "storage limits or holding costs"],
  ["markets", "prices or demand"],
  ["lanes", "lanes"],
] as const;

/** The policy's periods from today on. Throws unless it was fitted for this problem; only stock and production may differ. */
export function periodsFor(horizon: Horizon, policy: AllocationPolicy): readonly PeriodPolicy[] {
  checkAllocationPolicy(policy);
  const refuse = (what: string): never => {
    throw new InputError("policy", `was fitted for ${what}; fit anew`);
  };
  for (const list of ["plants", "markets"] as const)
    if (!isSame(horizon[list], policy[list])) refuse(`other ${list}, or another order of them`);
  const skipped = horizon.firstPeriod - policy.firstPeriod;
  if (skipped < 0 || policy.periods.length - skipped !== horizon.stages.length)
    refuse(`periods ${policy.firstPeriod} to ${policy.firstPeriod + policy.periods.length - 1}`);
  const periods = policy.periods.slice(skipped);
  for (const [stage, { terms }] of horizon.stages.entries())
    for (const [part, words] of PARTS)
      if (!isSame(terms[part], periods[stage]![part]))
        refuse(`other ${words} in period ${horizon.firstPeriod + stage}`);
  return periods;
}
