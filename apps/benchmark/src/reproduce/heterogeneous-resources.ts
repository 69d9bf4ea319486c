// The paper's instances are not published, so its figures are for others of the same size as ours.

import { type DriverProblem, type FleetProblem, planDrivers } from "@freightopt/fleet-adp";
import { estimateOfFew, mean } from "@freightopt/foundation/internal";
import { MinCostFlow } from "@freightopt/lp-core";
import { driverBook, SMALL_CARRIER } from "../instances/driver-books.js";
import { QUEUE_SETS, queueBook } from "../instances/queue-books.js";
import { announce } from "../output.js";
import { atLeast, exactly, type Finding, type Paper, type ReproduceOptions } from "./finding.js";
import { none } from "./fleet-checks.js";
import { profitsOf } from "./fleet-scores.js";
import { queuesOf } from "./logistics-queueing-network.js";

const ONE_TYPE = { types: 1, substitution: 0, loads: 2000, vehicles: 200 };

const seedsOf = ({ quick, seed }: ReproduceOptions): number[] => (quick ? [seed] : [seed, seed + 1, seed + 2]);

/** In % of the merged LP, which for one type is the LP. */
async function sharesOf(
  problem: FleetProblem,
  withGradient: boolean,
): Promise<Record<"adjusted" | "one" | "gradient", number>> {
  const queues = queuesOf(problem);
  const scale = 100 / (await queues.mergedBound());
  const shareOf = async (caps: "one" | "adjusted"): Promise<number> =>
    scale * (await profitsOf(problem, { kind: "resources", caps }, 1, 1))[0]!;
  return {
    adjusted: await shareOf("adjusted"),
    one: await shareOf("one"),
    gradient: withGradient ? scale * (await queues.plan({})).profit : 0,
  };
}

async function staticFindings(options: ReproduceOptions): Promise<Finding[]> {
  const runsOf = async (name: string, shape: typeof ONE_TYPE) => {
    const runs: Awaited<ReturnType<typeof sharesOf>>[] = [];
    for (const seed of seedsOf(options)) {
      announce(`${name}, seed ${seed}`);
      runs.push(await sharesOf(queueBook(shape, seed), shape.types > 1));
    }
    return (figure: keyof (typeof runs)[number]): number[] => runs.map((run) => run[figure]);
  };
  const single = await runsOf("SC1", ONE_TYPE);
  const findings: Finding[] = [
    {
      name: "SC1, % of the LP: adjusted caps (S1)",
      published: "92.4",
      decimals: 1,
      ...atLeast(estimateOfFew(single("adjusted")), 88),
    },
    {
      name: "The same: caps of one (S2)",
      published: "92.4",
      decimals: 1,
      ...atLeast(estimateOfFew(single("one")), 89),
    },
  ];
  const mixed = [
    ["MC1", 6, "97.1"],
    ["MC2", 9, "95.8"],
  ] as const;
  for (const [name, set, published] of mixed.slice(0, options.quick ? 1 : 2)) {
    const shares = await runsOf(name, QUEUE_SETS[set]);
    const better = mean(shares("one")) >= mean(shares("adjusted")) ? "one" : "adjusted";
    const behind = shares("gradient").map((share, at) => share - shares(better)[at]!);
    findings.push(
      {
        name: `${name}, % of the merged LP: the better caps (${better})`,
        published,
        decimals: 1,
        ...atLeast(estimateOfFew(shares(better)), 92),
      },
      {
        name: "The same: points below the gradient method",
        ours: estimateOfFew(behind),
        decimals: 1,
        target: { text: "2 at most", isMet: mean(behind) <= 2 },
      },
    );
  }
  return findings;
}

/** Every load is hauled, and trucks are brought back into balance at the least cost, with no regard for time. It is no bound. */
function staticYardstick({ lanes, loads }: DriverProblem): number {
  const places = [...new Set(lanes.flatMap(({ origin, destination }) => [origin, destination]))];
  const supply = places.map(() => 0);
  for (const { origin, destination } of loads) {
    supply[places.indexOf(origin)]!--;
    supply[places.indexOf(destination)]!++;
  }
  const ends = (end: "origin" | "destination"): number[] => lanes.map((lane) => places.indexOf(lane[end]));
  const flow = new MinCostFlow({
    nodeCount: places.length,
    supply,
    tail: ends("origin"),
    head: ends("destination"),
    cost: lanes.map(({ miles }) => miles!),
    capacity: lanes.map(() => Infinity),
  }).solve();
  if (flow.status !== "optimal") throw new Error("the synthetic carrier's lanes do not join all its terminals");
  return loads.reduce((sum, { profit }) => sum + profit!, -flow.objective);
}

async function driverFindings(options: ReproduceOptions): Promise<Finding[]> {
  const runs: Record<"gain" | "yardstick" | "hauled" | "empty" | "logs", number>[] = [];
  for (const seed of seedsOf(options)) {
    announce(`drivers, seed ${seed}`);
    const problem = driverBook(SMALL_CARRIER, seed);
    // It throws if a move breaks a rule when it is replayed, or a log fails its audit.
    const { objective, latePenalties, learningCurve, loadsHauledShare, emptyMilesShare, routes } = await planDrivers(
      problem,
      { passes: 50 },
    );
    runs.push({
      gain: objective - learningCurve[0]!,
      yardstick: (100 * (objective + latePenalties)) / staticYardstick(problem),
      hauled: 100 * loadsHauledShare,
      empty: 100 * emptyMilesShare,
      logs: routes.filter(({ timeline }) => timeline?.length).length,
    });
  }
  const over = (figure: keyof (typeof runs)[number]) => ({
    ours: estimateOfFew(runs.map((run) => run[figure])),
    decimals: 1,
  });
  return [
    {
      name: "Drivers: duty logs that passed the audit, with none failing",
      ours: exactly(runs.reduce((sum, { logs }) => sum + logs, 0)),
      decimals: 0,
    },
    none("Seeds on which the best pass does not beat the first", runs.filter(({ gain }) => !(gain > 0)).length),
    {
      name: "% of the static network's profit, before late penalties",
      published: "96.5 to 98.2, on a real carrier",
      ...over("yardstick"),
    },
    { name: "% of loads hauled", published: "96.2 to 97.9", ...over("hauled") },
    { name: "% of miles empty", published: "4.3 to 5.1", ...over("empty") },
  ];
}

export const heterogeneousResources: Paper = {
  citation: 'Powell, Shapiro and Simão, "Dynamic Management of Heterogenous Resources"',
  reproduce: async (options) => [...(await staticFindings(options)), ...(await driverFindings(options))],
};
