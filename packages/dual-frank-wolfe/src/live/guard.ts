import { assignWork, createAssigner } from "@freightopt/contract-assignment/internal";
import { randomStream } from "@freightopt/foundation";
import { type DeskCluster, hasTrucks } from "../market.js";
import { type DayName, drawTrucks, mayReject } from "../sampling/odds.js";
import { affordable } from "../sampling/workload.js";

/** Microseconds for one answer, where it is a mean over ways that cancellations and tenders may go. */
const ANSWER_WORK = 3000;
const MOST_OUTCOMES = 64;

/** Says what booking a load would save as things stand, so that a posting can come down once it costs more. */
export interface Guard {
  /** By the cluster's load: what it adds to the cheapest assignment of the open loads, if it goes ahead. */
  savings(isOpen: (position: number) => boolean): Float64Array;
  dispose(): void;
}

/** One way that the day may end. `isCancelled` is by member. */
interface Outcome {
  readonly trucks: Int32Array | undefined;
  readonly isCancelled: Uint8Array;
}

const outcomeWork = (cluster: DeskCluster): number => assignWork(cluster, "marginals") + 0.02 * cluster.members.length;

const outcomeCount = (cluster: DeskCluster): number =>
  cluster.goesAhead || mayReject(cluster) ? affordable(ANSWER_WORK, outcomeWork(cluster), 1, MOST_OUTCOMES) : 1;

/** About how many microseconds one answer takes. */
export function guardWork(cluster: DeskCluster): number {
  if (!hasTrucks(cluster)) return 0;
  return outcomeWork(cluster) * outcomeCount(cluster);
}

function drawOutcomes(cluster: DeskCluster, name: DayName): Outcome[] {
  const { copies, goesAhead, members, fleets } = cluster;
  const count = outcomeCount(cluster);
  const meanTrucks = Int32Array.from(fleets, (fleet) => Math.round(fleet.count * (1 - fleet.rejectionProbability)));
  return Array.from({ length: count }, (_, outcome) => {
    const random = randomStream(...name, outcome);
    const isCancelled = new Uint8Array(members.length);
    for (let load = 0, member = 0; goesAhead && load < copies.length; load++) {
      for (let copy = 0; copy < copies[load]!; copy++)
        isCancelled[member++] = Number(random.next() >= goesAhead[load]!);
    }
    return { isCancelled, trucks: count > 1 ? drawTrucks(cluster, [...name, outcome]) : meanTrucks };
  });
}

export async function createGuard(cluster: DeskCluster, name: DayName): Promise<Guard> {
  const { copies, members, alternateCost } = cluster;
  if (!hasTrucks(cluster)) return { savings: () => alternateCost, dispose: () => undefined };
  const outcomes = drawOutcomes(cluster, name);
  const assigner = await createAssigner(cluster, "marginals");
  const [open, left] = [new Int32Array(copies.length), new Int32Array(copies.length)];
  const [oneMore, oneFewer] = [new Float64Array(copies.length), new Float64Array(copies.length)];
  return {
    savings(isOpen) {
      const savings = new Float64Array(copies.length);
      for (const { trucks, isCancelled } of outcomes) {
        for (let load = 0, member = 0; load < copies.length; load++) {
          open[load] = left[load] = 0;
          for (const end = member + copies[load]!; member < end; member++) {
            if (!isOpen(members[member]!)) continue;
            open[load]!++;
            if (!isCancelled[member]) left[load]!++;
          }
        }
        assigner.assign(left, { trucks });
        assigner.marginals(oneMore, oneFewer);
        for (let load = 0; load < copies.length; load++) {
          // The copy that is booked goes ahead, so where this outcome has it cancelled it is one more.
          const share = left[load]! / Math.max(1, open[load]!);
          savings[load]! +=
            ((share > 0 ? share * oneFewer[load]! : 0) + (1 - share) * oneMore[load]!) / outcomes.length;
        }
      }
      return savings;
    },
    dispose: () => assigner.dispose(),
  };
}
