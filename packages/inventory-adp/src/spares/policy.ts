import type { Estimate } from "@freightopt/foundation";
import { z } from "zod";
import { checkPolicy, type PolicyHeader } from "../model/saved-policy.js";
import type { Move, Terms } from "./dispatch.js";

/** One number of spares, placed anew. Its figures come from samples that chose nothing, or are exact. */
export interface SpareCount {
  readonly spares: number;
  readonly banks: readonly string[];
  /** Of owning and sending them, less the congestion that they end. Below 0, they pay. */
  readonly cost: Estimate;
  /** The transport, and the congestion while they travel. */
  readonly transferCost: Estimate;
  /** What one more would save, before its price. Null if that count was not placed. */
  readonly worthOfOneMore: Estimate | null;
}

/** Its times and costs are those of the lead time, where one was given. */
export interface SparesPolicy extends PolicyHeader<"spares">, Terms {
  readonly purchasePrice: number;
  readonly banks: readonly { readonly bank: string; readonly congestionCost: number }[];
  /** `moves` is by bank, and null where the spare cannot go. */
  readonly placement: readonly {
    readonly bank: string;
    readonly substation: string;
    readonly moves: readonly (Move | null)[];
  }[];
  /** In rising order. That of the placement is among them. */
  readonly counts: readonly SpareCount[];
}

const amount = z.number().min(0).max(1e30);
const estimate = z.object({ mean: z.number(), standardError: amount });
const move = z.object({ transportCost: amount, transferDays: amount });
const SCHEMA = z
  .object({
    horizonDays: amount.positive(),
    holdingCost: amount,
    purchasePrice: amount,
    banks: z.array(z.object({ bank: z.string(), congestionCost: amount })).min(1),
    placement: z.array(z.object({ bank: z.string(), substation: z.string(), moves: z.array(move.nullable()) })),
    counts: z.array(
      z.object({
        spares: amount.int(),
        banks: z.array(z.string()),
        cost: estimate,
        transferCost: estimate,
        worthOfOneMore: estimate.nullable(),
      }),
    ),
  })
  .refine(
    ({ banks, placement }) => placement.every(({ moves }) => moves.length === banks.length),
    "each spare needs a move for each bank",
  )
  .refine(
    ({ placement }) => new Set(placement.map(({ bank }) => bank)).size === placement.length,
    "a bank keeps one spare at most",
  )
  .refine(
    ({ counts, placement }) => counts.some(({ spares }) => spares === placement.length),
    "the placement's count is missing",
  );

export const checkSparesPolicy = (policy: SparesPolicy): void => checkPolicy("spares", policy, SCHEMA);
