import { comparePolicies, type FleetPolicy, type FleetProblem, trainPolicy } from "@freightopt/fleet-adp";
import { interval95 } from "@freightopt/foundation";
import { estimateOfFew } from "@freightopt/foundation/internal";
import { MIXED_BASE, paperFleet } from "../instances/paper-fleets.js";
import { QUEUE_SETS, queueBook } from "../instances/queue-books.js";
import { announce, figure } from "../output.js";
import { type SpeedCase, timed } from "./speed-case.js";

const LIMIT_SECONDS = 30;
const SAMPLES = 6;

/** Undefined stands for one that is trained first. */
const POLICIES: Readonly<Record<string, FleetPolicy | undefined>> = {
  myopic: { kind: "myopic" },
  positioning: { kind: "positioning" },
  learned: undefined,
  "rolling:mean": { kind: "rolling", rule: "mean" },
  "rolling:subtree": { kind: "rolling", rule: "subtree" },
  gradient: { kind: "queueing" },
  "multiplier-adjustment": { kind: "queueing", method: "multiplier-adjustment" },
  resources: { kind: "resources" },
};

function randomLoads(): FleetProblem {
  const { loads = [], ...book } = queueBook(
    { types: 1, substitution: 0, loads: 300, vehicles: 30, periods: 21, terminals: 8 },
    1,
  );
  const forecast = loads.map(({ origin, destination, profit }) => ({
    origin,
    destination,
    profit,
    meanCount: 1 / book.periods,
  }));
  return { ...book, forecast };
}

const PROBLEMS: Readonly<Record<string, () => FleetProblem>> = {
  "300 known loads, 3 types": () =>
    queueBook({ types: 3, substitution: 0.3, loads: 300, vehicles: 80, periods: 20, terminals: 10 }, 1),
  "2,000 known loads, 5 types": () => queueBook(QUEUE_SETS[1], 1),
  "Random loads, 1 type": randomLoads,
  "Random loads, 5 types": () => paperFleet({ ...MIXED_BASE, locations: 6, vehicles: 40, loads: 800 }, 1),
};

async function cellOf(
  problem: FleetProblem,
  given: FleetPolicy | undefined,
  bounds: readonly number[],
): Promise<string> {
  const { seconds, result } = await timed(async () => {
    const policy = given ?? (await trainPolicy(problem, { timeLimitSeconds: LIMIT_SECONDS })).policy;
    return comparePolicies(
      problem,
      { policy },
      { samples: bounds.length, bound: false, timeLimitSeconds: LIMIT_SECONDS },
    );
  });
  if (result.skipped.length > 0) return "";
  if (result.stoppedBy !== "completed") return `over ${LIMIT_SECONDS} s`;
  const share = estimateOfFew(result.policies[0]!.profits.map((profit, sample) => (100 * profit) / bounds[sample]!));
  const reach = share.standardError > 0 ? ` ± ${figure(interval95(share)[1] - share.mean, 1)}` : "";
  return `${figure(share.mean, 1)}${reach} in ${figure(seconds, 1)} s`;
}

export const fleetPoliciesCase: SpeedCase = {
  description: "Each fleet policy's profit in % of the hindsight bound, and its time",
  async measure(quick) {
    const rows = Object.keys(POLICIES).map((name): Record<string, string> => ({ Policy: name }));
    for (const [title, problemOf] of Object.entries(PROBLEMS).slice(0, quick ? 1 : undefined)) {
      const problem = problemOf();
      const samples = problem.forecast?.length ? SAMPLES : 1;
      const { bound } = await comparePolicies(problem, { myopic: { kind: "myopic" } }, { samples });
      for (const row of rows) {
        announce(`${title}: ${row.Policy}`);
        row[title] = await cellOf(problem, POLICIES[row.Policy!], bound!.bySample);
      }
    }
    return {
      rows,
      notes: [
        `One synthetic problem a column, with default settings. Random ones are played ${SAMPLES} times. A time includes training; a blank means that the policy does not apply.`,
      ],
    };
  },
};
