import { type AssignerUse, assignWork } from "@freightopt/contract-assignment/internal";
import type { Run } from "@freightopt/foundation";
import { type Day, lastRoundOf } from "../day.js";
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

/** Microseconds to average one load's round over the levels. */
const LEVELS_WORK = 10;

/** A pass over every load at every level cannot be cut short, so it needs the time to finish. If not, the run is marked as cut short. */
export const lacksTimeForLevels = ({ problem, isShocked }: Day, run: Run): boolean =>
  isShocked &&
  1e6 * run.remainingSeconds < LEVELS_WORK * problem.loads.length * lastRoundOf(problem) &&
  run.stage(0).interruption !== undefined;
