import type { Run } from "@freightopt/foundation";

/** One truck's work, in a cluster's own numbering. */
export interface TruckRoute {
  readonly fleet: number;
  /** In driving order. */
  readonly loads: number[];
}

export interface AssignOptions {
  /** What each load costs if no truck takes it. Default: its alternate cost. */
  readonly fallbackCost?: Float64Array;
  /** By fleet, the trucks that accept their tenders. Default: all. */
  readonly trucks?: Int32Array;
  /** When it is interrupted, the assignment so far stands. */
  readonly run?: Run;
}

export interface AssignedCost {
  /** The rates of the trucks used, and the fallback costs of the loads left. */
  readonly cost: number;
  /** No assignment costs less. Equal to `cost` when this one is proved best. */
  readonly bound: number;
}

/** Assigns one cluster's open loads to its trucks, over and over. The other members describe the last assignment. */
export interface Assigner {
  /** `open[load]` is how many copies of the load are left to cover. */
  assign(open: Int32Array, options?: AssignOptions): AssignedCost;
  /** The same as `assign`, from an assigner that takes long: it pauses now and then, so that a signal can arrive. */
  steps?(open: Int32Array, options: AssignOptions): Generator<undefined, AssignedCost>;
  /** How many copies of each load went to a truck. */
  readonly carried: Int32Array;
  /** How many trucks of each fleet are used. */
  readonly trucksUsed: Int32Array;
  routes(): TruckRoute[];
  /** Writes what one more open copy of each load would add to the cost, and what one fewer would save. */
  marginals(oneMore: Float64Array, oneFewer: Float64Array): void;
  dispose(): void;
}

export const allTrucks = (fleets: readonly { count: number }[]): Int32Array =>
  Int32Array.from(fleets, ({ count }) => count);

/** The cost of an assignment, from what it carries and the trucks it uses. */
export function costOf(
  { carried, trucksUsed }: Pick<Assigner, "carried" | "trucksUsed">,
  fleets: readonly { rate: number }[],
  open: Int32Array,
  fallbackCost: Float64Array,
): number {
  let cost = 0;
  for (let load = 0; load < open.length; load++) cost += (open[load]! - carried[load]!) * fallbackCost[load]!;
  for (let fleet = 0; fleet < fleets.length; fleet++) cost += trucksUsed[fleet]! * fleets[fleet]!.rate;
  return cost;
}

/** Writes what some routes carry, and the trucks they use. */
export function countRoutes(
  routes: readonly TruckRoute[],
  { carried, trucksUsed }: Pick<Assigner, "carried" | "trucksUsed">,
): void {
  carried.fill(0);
  trucksUsed.fill(0);
  for (const { fleet, loads } of routes) {
    trucksUsed[fleet]!++;
    for (const load of loads) carried[load]!++;
  }
}

/** Assigns, and lets the event loop turn whenever the assigner pauses. */
export async function assignPatiently(
  assigner: Assigner,
  open: Int32Array,
  options: AssignOptions,
): Promise<AssignedCost> {
  if (!assigner.steps) return assigner.assign(open, options);
  const steps = assigner.steps(open, options);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    await options.run?.breathe();
  }
}
