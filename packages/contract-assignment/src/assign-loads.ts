import { type Interruption, Run, type RunOptions, relativeGap, type Warned } from "@freightopt/foundation";
import { InputReader, RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { type AssignedCost, assignPatiently, type TruckRoute } from "./assigners/assigner.js";
import { type AssignerUse, assignMethod, createAssigner } from "./assigners/create-assigner.js";
import { type Cluster, splitIntoClusters } from "./clusters.js";
import type { ContractProblem } from "./problem.js";
import { PROBLEM } from "./shapes.js";
import { itineraryOf } from "./tours/itinerary.js";
import type { ItineraryStep } from "./tours/terms.js";

export interface AssignLoadsOptions extends Omit<RunOptions, "seed"> {
  /** Loads that spot carriers have booked, which need no cover. */
  readonly bookedLoadIds?: readonly string[];
  /** Loads that were called off, which need none either. */
  readonly cancelledLoadIds?: readonly string[];
}

const OPTIONS = shapeOf<AssignLoadsOptions>(
  { ...RUN_FIELDS, bookedLoadIds: true, cancelledLoadIds: true },
  { meant: { booked: "bookedLoadIds", cancelled: "cancelledLoadIds" } },
);

export interface Truck {
  readonly contractId: string;
  /** Counted from 1 within the contract. */
  readonly truck: number;
  /** In driving order. */
  readonly loadIds: string[];
  /** For a tour: the legal timeline that brings the driver home first. */
  readonly itinerary?: ItineraryStep[];
}

export interface Assignment extends Warned {
  readonly status: "optimal" | "feasible";
  readonly stoppedBy: "completed" | Interruption;
  /** The rates of the trucks used, and the alternate costs of the loads left. */
  readonly cost: number;
  /** No assignment costs less. */
  readonly bound: number;
  readonly gap: number;
  readonly trucks: Truck[];
  readonly alternateLoadIds: string[];
}

type Routed = AssignedCost & { readonly routes: TruckRoute[] };

async function assignCluster(cluster: Cluster, run: Run): Promise<Routed> {
  const attempt = async (use: AssignerUse): Promise<Routed> => {
    const assigner = await createAssigner(cluster, use);
    try {
      return { ...(await assignPatiently(assigner, cluster.copies, { run })), routes: assigner.routes() };
    } finally {
      assigner.dispose();
    }
  };
  if (assignMethod(cluster, "exact") === "columns" || assignMethod(cluster, "simulation") !== "turns")
    return attempt("exact");
  // A large integer program may be interrupted before it has any answer, so get a quick one first.
  const quick = await attempt("simulation");
  if (run.interruption) return quick;
  const exact = await attempt("exact");
  return exact.cost <= quick.cost ? exact : { ...quick, bound: exact.bound };
}

/**
 * Covers the loads that are still open at least cost: by a sort for a lane, by a min-cost flow for one pool of round
 * trips or regional shifts (with lanes beside it), by column generation where there are tours, and by an integer program
 * otherwise.
 */
export async function assignLoads(
  unread: ContractProblem,
  unreadOptions: AssignLoadsOptions = {},
): Promise<Assignment> {
  const reader = new InputReader();
  const [problem, options] = [reader.read("", unread, PROBLEM), reader.options(unreadOptions, OPTIONS)];
  const { bookedLoadIds, cancelledLoadIds } = options;
  const run = new Run(options);
  // Small clusters go first, so that a hard one cannot take their time.
  const clusters = splitIntoClusters(problem, { bookedLoadIds, cancelledLoadIds }).sort(
    (a, b) => a.members.length - b.members.length,
  );
  // The caller may sort its own lists while this waits.
  const [loads, contracts] = [[...problem.loads], [...problem.contracts]];
  const isLeft = new Uint8Array(loads.length);

  const trucksOf = contracts.map((): Truck[] => []);
  let cost = 0;
  let bound = 0;
  for (const [done, cluster] of clusters.entries()) {
    run.report({ stage: "assigning", iteration: done, fraction: done / clusters.length });
    await run.breathe();
    for (const position of cluster.members) isLeft[position] = 1;
    const assigned = await assignCluster(cluster, run);
    cost += assigned.cost;
    bound += assigned.bound;
    for (const route of assigned.routes) {
      const { contract, pool } = cluster.fleets[route.fleet]!;
      const positions = route.loads.map((load) => cluster.members[load]!);
      for (const position of positions) isLeft[position] = 0;
      const loadIds = positions.map((position) => loads[position]!.id);
      const terms = contracts[contract]!;
      const truck = { contractId: terms.id, truck: trucksOf[contract]!.length + 1, loadIds };
      const hauled = positions.map((position) => loads[position]!);
      trucksOf[contract]!.push(
        terms.kind === "tour"
          ? { ...truck, itinerary: itineraryOf(cluster.pools[pool]!, route.loads, terms.origin, hauled) }
          : truck,
      );
    }
  }
  return {
    status: bound === cost ? "optimal" : "feasible",
    stoppedBy: (bound !== cost && run.interruption) || "completed",
    cost,
    bound,
    gap: relativeGap(cost, bound),
    trucks: trucksOf.flat(),
    alternateLoadIds: loads.filter((_, position) => isLeft[position]).map(({ id }) => id),
    warnings: reader.warnings,
  };
}
