import { type AssignerUse, assignWork, type Cluster } from "@freightopt/contract-assignment/internal";

/**
 * About how many microseconds it takes to draw and assign one day of a cluster. Sample sizes come from this model and
 * never from the clock, so that a seed gives the same plan on any machine.
 */
export function dayWork(cluster: Cluster, use: AssignerUse): number {
  return cluster.copies.reduce((sum, copies) => sum + 0.05 * Math.sqrt(copies), 2) + assignWork(cluster, use);
}

/** How many times a piece of `work` fits in `budget`, within limits. */
export function affordable(budget: number, work: number, least: number, most: number): number {
  return Math.round(Math.max(least, Math.min(most, budget / work)));
}
