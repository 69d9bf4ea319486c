import { createAssigner } from "@freightopt/contract-assignment/internal";
import type { Run } from "@freightopt/foundation";
import type { Market } from "./market.js";
import type { Posting } from "./posting.js";

export interface Bifurcation {
  readonly posting: Posting;
  /** Exact, with no load changing channel afterwards. */
  readonly expectedCost: number;
  /** By fleet. */
  readonly trucksUsed: Int32Array;
  /** Whether the split was proved best. */
  readonly isProved: boolean;
}

/**
 * The usual practice (Kaminsky, Kumar and Lederman, §3): give the contracts the loads that would cost most without
 * them, and post the rest as if there were no contracts.
 */
export async function bifurcate(market: Market, run: Run): Promise<Bifurcation> {
  const { cluster } = market;
  const assigner = await createAssigner(cluster, "baseline");
  try {
    const { cost, bound } = assigner.assign(cluster.copies, { fallbackCost: market.costWithoutContracts(), run });
    const split = { otherCost: new Float64Array(cluster.copies.length), otherCopies: assigner.carried };
    return {
      posting: { terminalCost: cluster.alternateCost, split },
      expectedCost: cost,
      isProved: cost - bound <= 1e-6 * cost,
      trucksUsed: assigner.trucksUsed,
    };
  } finally {
    assigner.dispose();
  }
}
