import { type AssignerUse, assignWork } from "@freightopt/contract-assignment/internal";
import type { DeskCluster } from "../market.js";

/**
 * About how many microseconds it takes to draw and assign one day of a cluster. Sample sizes come from this model and
 * never from the clock, so that a seed gives the same plan on any machine.
 */
export function dayWork(cluster: DeskCluster, use: AssignerUse): number {
  return drawWork(cluster) + assignWork(cluster, use);
}

/** The part of `dayWork` that is not the assignment. */
export const drawWork = ({ copies, lanes }: DeskCluster): number =>
  lanes
    ? copies.reduce((sum, count) => sum + 0.3 + 0.05 * count, 2 + 1.5 * new Set(lanes.lane).size)
    : copies.reduce((sum, count) => sum + 0.05 * Math.sqrt(count), 2);

/** How many times a piece of `work` fits in `budget`, within limits. */
export function affordable(budget: number, work: number, least: number, most: number): number {
  return Math.round(Math.max(least, Math.min(most, budget / work)));
}
