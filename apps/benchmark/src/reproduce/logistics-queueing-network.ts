// The paper's terminals, rates and profits are not given, so its figures are for other instances of the same size as ours.

import { type FleetProblem, solveFleet } from "@freightopt/fleet-adp";
import { commodityBound, compile, horizonFrom, planQueues, stateAt } from "@freightopt/fleet-adp/internal";
import { Run } from "@freightopt/foundation";
import { estimateOfFew, mean } from "@freightopt/foundation/internal";
import { QUEUE_SETS, type QueueShape, queueBook } from "../instances/queue-books.js";
import { announce } from "../output.js";
import { atLeast, exactly, type Finding, type Paper, type ReproduceOptions } from "./finding.js";
import { none } from "./fleet-checks.js";
import { boundOf } from "./fleet-scores.js";

/** By set: the gradient method's and multiplier adjustment's share of the LP. */
const PUBLISHED = { 1: ["96.2", "96.3"], 2: ["94.5", "95.0"], 6: ["97.0", "97.4"], 10: ["96.6", "97.0"] } as const;

/** A book as the queueing methods take it, without the greedy plan that `solveFleet` would keep if it were better. */
export function queuesOf(problem: FleetProblem): {
  plan(
    options: Parameters<typeof planQueues>[2],
    onPass?: Parameters<typeof planQueues>[4],
  ): ReturnType<typeof planQueues>;
  mergedBound(): Promise<number>;
} {
  const network = compile(problem);
  const horizon = horizonFrom(network, stateAt(network, 1), problem.periods);
  return {
    plan: (options, onPass) => planQueues(network, horizon, options, new Run(), onPass),
    mergedBound: async (): Promise<number> => (await commodityBound(network, horizon, new Run()))!,
  };
}

async function chainFinding({ quick, seed }: ReproduceOptions): Promise<Finding> {
  announce("the chain of bounds");
  const books = quick ? 20 : 200;
  let broken = 0;
  for (let at = 0; at < books; at++) {
    const problem = queueBook(
      { types: 3, substitution: 0.3, loads: 14, vehicles: 4, periods: 13, terminals: 4 },
      seed + at,
    );
    const method = at % 2 === 0 ? "gradient" : "multiplier-adjustment";
    // solveFleet replays each plan in the simulator, and throws if it breaks a rule.
    const chain = [
      (await solveFleet(problem, { method, passes: 80 })).objective!,
      (await solveFleet(problem)).objective!,
      await boundOf(problem),
      await queuesOf(problem).mergedBound(),
    ];
    if (chain.some((figure, link) => link > 0 && figure < chain[link - 1]! - 1e-6)) broken++;
  }
  return none(`${books} small books in which plan ≤ optimum ≤ LP ≤ merged LP fails`, broken);
}

/** In % of the LP. */
async function sharesOf(
  shape: QueueShape,
  seed: number,
  passes: number,
): Promise<Record<"gradient" | "adjusted" | "greedy" | "hauled", number>> {
  const problem = queueBook(shape, seed);
  const queues = queuesOf(problem);
  const scale = 100 / (await boundOf(problem));
  const { profit, trips } = await queues.plan({ passes });
  return {
    gradient: scale * profit,
    adjusted: scale * (await queues.plan({ passes, method: "multiplier-adjustment" })).profit,
    greedy: scale * (await queues.plan({ passes, localSolver: "greedy" })).profit,
    hauled: (100 * trips.filter(({ load }) => load >= 0).length) / shape.loads,
  };
}

export const logisticsQueueingNetwork: Paper = {
  citation: 'Powell and Carvalho, "Dynamic Control of Multicommodity Fleet Management Problems"',
  async reproduce(options) {
    const { quick, seed } = options;
    const findings = [await chainFinding(options)];
    const all: Awaited<ReturnType<typeof sharesOf>>[] = [];
    for (const set of quick ? ([10] as const) : ([1, 2, 6, 10] as const)) {
      const runs: typeof all = [];
      for (let at = 0; at < (quick ? 1 : 3); at++) {
        announce(`set ${set}, seed ${seed + at}`);
        runs.push(await sharesOf(QUEUE_SETS[set], seed + at, quick ? 200 : 500));
      }
      const over = (figure: keyof (typeof all)[number]) => ({
        ours: estimateOfFew(runs.map((run) => run[figure])),
        decimals: 1,
      });
      findings.push(
        {
          name: `Set ${set}, % of the LP: gradient`,
          published: PUBLISHED[set][0],
          decimals: 1,
          ...atLeast(over("gradient").ours, 92),
        },
        {
          name: "The same: multiplier adjustment",
          published: PUBLISHED[set][1],
          decimals: 1,
          ...atLeast(over("adjusted").ours, 92),
        },
        { name: "The same: gradient, with the paper's greedy matching", ...over("greedy") },
        { name: "The same: % of loads hauled", published: "85 to 90", ...over("hauled") },
      );
      all.push(...runs);
    }
    const lead = all.map(({ gradient, adjusted }) => adjusted - gradient);
    findings.push({
      name: "All sets: points by which multiplier adjustment leads",
      published: "0.35",
      ours: estimateOfFew(lead),
      decimals: 2,
      target: { text: "-0.5 or more", isMet: mean(lead) >= -0.5 },
    });
    if (quick) return findings;
    announce("set 24");
    const large = queuesOf(queueBook(QUEUE_SETS[24], seed));
    const share = (100 * (await large.plan({ method: "multiplier-adjustment" })).profit) / (await large.mergedBound());
    return [
      ...findings,
      {
        name: "Set 24, % of the merged LP: multiplier adjustment",
        published: "96.2 to 97.7 on sets 20 to 25",
        decimals: 1,
        ...atLeast(exactly(share), 92),
      },
    ];
  },
};
