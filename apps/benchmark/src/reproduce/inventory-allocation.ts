import { type Estimate, randomStream } from "@freightopt/foundation";
import { estimateOfFew, estimateRatio } from "@freightopt/foundation/internal";
import { fitAllocation } from "@freightopt/inventory-adp";
import { allocation } from "@freightopt/inventory-adp/internal";
import { type AllocationRecipe, plantsAndMarkets } from "../instances/plants-and-markets.js";
import { announce } from "../output.js";
import { allocationChecks } from "./allocation-checks.js";
import { atLeast, exactly, type Finding, type Paper, type ReproduceOptions } from "./finding.js";

const POLICIES = ["affine", "Lagrangian", "prices of 0"] as const;
const INSTANCES = 5;

/** From Tables 1 to 3: nearest plants, salvage, production and variation, then the profit of each policy over the rolling horizon's. */
const PUBLISHED = [
  [4, -200, 2000, 0.9, 0.97, 1.02, 0.96],
  [4, -200, 2000, 0.95, 0.95, 1.04, 0.92],
  [4, -200, 2000, 0.99, 0.92, 1.1, 0.88],
  [2, -200, 2000, 0.9, 0.96, 1.04, 1],
  [2, -200, 2000, 0.99, 0.92, 1.25, 1.11],
  [8, -200, 2000, 0.9, 0.97, 1.02, 0.95],
  [4, 100, 2000, 0.9, 0.99, 1.01, 0.99],
  [4, 0, 2000, 0.9, 0.98, 1.01, 0.99],
  [4, -300, 2000, 0.9, 0.83, 1.09, 0.77],
  [4, -200, 1000, 0.98, 0.76, 1.5, 1.45],
  [4, -200, 4000, 0.98, 0.76, 0.98, 0.54],
] as const;

/** By policy, its profit over that of the rolling horizon on the same paths. */
async function ratiosOf(seed: number, changes: Partial<AllocationRecipe>, paths: number): Promise<Estimate[]> {
  const problem = plantsAndMarkets(seed, changes);
  const horizon = allocation.horizonOf(problem);
  const fitted = async (method: "affine" | "subgradient") => {
    const { policy } = await fitAllocation(problem, { method });
    return allocation.greedyRule(
      horizon,
      policy.periods.map(({ keepValues }) => keepValues),
    );
  };
  const futures = Array.from({ length: paths }, (_, path) =>
    allocation.drawArrivals(horizon, randomStream(seed, "evaluation", path)),
  );
  const [rolling, ...others] = [
    allocation.rollingRule(horizon),
    await fitted("affine"),
    await fitted("subgradient"),
    allocation.plantsAloneRule(horizon),
  ].map((rule) => futures.map((arrivals) => allocation.profitOf(horizon, rule, arrivals)));
  return others.map((profits) => {
    const ratio = estimateRatio(profits, rolling!);
    if (!ratio) throw new Error("the rolling horizon made no profit, so there is no ratio to it");
    return ratio;
  });
}

async function defaultFindings(seed: number, paths: number): Promise<Finding[]> {
  const runs: number[][] = [];
  for (let at = 0; at < INSTANCES; at++) {
    announce(`instance ${at + 1} of ${INSTANCES}`);
    runs.push((await ratiosOf(seed + at, {}, paths)).map(({ mean }) => mean));
  }
  const [affine, lagrangian, alone] = POLICIES.map((_, at) => estimateOfFew(runs.map((own) => own[at]!)));
  const wins = runs.filter(([first, second, third]) => second! > Math.max(first!, third!)).length;
  const named = (what: string) => ({ name: `${INSTANCES} instances, ${paths} paths: ${what}`, decimals: 3 });
  return [
    { ...named("Lagrangian / rolling horizon"), published: "0.98 to 1.50", ...atLeast(lagrangian!, 1) },
    {
      ...named("affine / rolling horizon"),
      published: "0.76 to 0.99",
      ours: affine!,
      target: { text: "below 1", isMet: affine!.mean < 1 },
    },
    { ...named("prices of 0 / rolling horizon"), ours: alone! },
    { ...named("those where Lagrangian beats both"), decimals: 0, ...atLeast(exactly(wins), INSTANCES) },
  ];
}

async function reproduce({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  const paths = quick ? 20 : 100;
  const findings = [...(await allocationChecks(seed)), ...(await defaultFindings(seed, paths))];
  for (const [nearest, meanSalvage, production, variation, ...published] of PUBLISHED.slice(0, quick ? 1 : undefined)) {
    const row = `${nearest} nearest, salvage ${meanSalvage}, production ${production}, CV ${variation}`;
    announce(row);
    const ratios = await ratiosOf(seed, { nearest, meanSalvage, production, variation }, paths);
    for (const [at, policy] of POLICIES.entries())
      findings.push({
        name: `${row}: ${policy}`,
        published: published[at]!.toFixed(2),
        ours: ratios[at]!,
        decimals: 3,
      });
  }
  return findings;
}

export const inventoryAllocation: Paper = {
  citation:
    'Topaloglu and Kunnumkal, "Approximate Dynamic Programming Methods for an Inventory Allocation Problem under Uncertainty" (on synthetic instances that differ from theirs)',
  reproduce,
};
