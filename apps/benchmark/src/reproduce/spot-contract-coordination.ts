import { type DeskProblem, planPrices } from "@freightopt/dual-frank-wolfe";
import { type Estimate, estimateMean } from "@freightopt/foundation";
import { calibratedGraph, exampleOne, randomGraph } from "../instances/paper-desks.js";
import { announce } from "../output.js";
import { refinementFindings, repricingFindings } from "./beyond-the-paper.js";
import { beyond, exactly, type Finding, type Paper, type ReproduceOptions, within } from "./finding.js";
import { saving, savingsOverGraphs } from "./savings.js";

/** Example 1's exact expected cost: 39,000 on the board, and 300 for each load left beyond the 700 trucks. */
const EXAMPLE_COST = 40_733.82;

/** Findings for a sweep in which each saving after the first should be above the one before. */
function rising(
  name: (at: number) => string,
  savings: readonly Estimate[],
  first: Pick<Finding, "ours" | "target">,
  published: readonly string[],
): Finding[] {
  return savings.map((ours, at) => ({
    name: name(at),
    published: published[at],
    decimals: 1,
    ...(at === 0 ? first : beyond(ours, "above", savings[at - 1]!.mean, "above the row before")),
  }));
}

async function exampleFindings({ seed }: ReproduceOptions): Promise<Finding[]> {
  announce("Example 1");
  const plan = await planPrices(exampleOne(), { method: "dfw", samples: 100_000, seed });
  const cost = plan.expectedCost!;
  const exact = (name: string, value: number, published: number): Finding => ({
    name: `Example 1: ${name}`,
    published: published.toLocaleString("en-US"),
    decimals: 0,
    ...within(exactly(value), published, 1e-6, "equal"),
  });
  return [
    exact("iterations of Algorithm 1", plan.iterations, 15),
    exact("shadow price", plan.shadowPrices[0]!, 160),
    exact("price", plan.offers(0)[0]!.price!, 130),
    exact("cost of load bifurcation", plan.bifurcationCost!, 60_000),
    exact("lower bound", plan.lowerBound, 39_000),
    {
      name: "Example 1: expected cost",
      published: "under 41,000",
      decimals: 1,
      ...within(cost, EXAMPLE_COST, 3 * cost.standardError, "40,733.82 ± 3 standard errors"),
    },
  ];
}

async function sweepFindings({ seed }: ReproduceOptions): Promise<Finding[]> {
  announce("Figure 2");
  const sweep = async (problems: DeskProblem[]): Promise<Estimate[]> => {
    const savings: Estimate[] = [];
    for (const problem of problems) savings.push(await saving(problem, "dual", 20_000, seed));
    return savings;
  };
  const trucks = [10, 100, 300, 500, 700, 900];
  const byTrucks = await sweep(trucks.map((count) => exampleOne({ trucks: count })));
  const costs = [100, 150, 200, 250, 300];
  const byCost = await sweep(costs.map((alternateCost) => exampleOne({ alternateCost })));
  return [
    ...rising((at) => `Figure 2: % saved, ${trucks[at]} trucks`, byTrucks, within(byTrucks[0]!, 0, 1), [
      "similar costs",
      "rising",
    ]),
    ...rising((at) => `Figure 2: % saved, alternate cost ${costs[at]}`, byCost, within(byCost[0]!, 0, 0.01), [
      "equal costs",
      "rising",
    ]),
  ];
}

async function premiumFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  announce("Table 1");
  const premiums = [0, 5, 10, 20, 50];
  const savings: Estimate[] = [];
  for (const premium of premiums) {
    savings.push(
      estimateMean(
        await savingsOverGraphs(quick ? 40 : 200, (graph) => calibratedGraph(premium / 100, graph, seed), "dual", seed),
      ),
    );
  }
  const name = (at: number): string => `Table 1, synthetic curves: % saved, premium ${premiums[at]}%`;
  return rising(name, savings, beyond(savings[0]!, "above", 0), ["3.5", "4.1", "4.8", "6.2", "9.6"]);
}

const GRAPH_TARGETS: readonly {
  pairChance: number;
  published?: string;
  judge?: (ours: Estimate) => Pick<Finding, "ours" | "target">;
}[] = [
  { pairChance: 0, published: "about 9", judge: (ours) => within(ours, 9, 1) },
  { pairChance: 0.01 },
  { pairChance: 0.02, published: "a loss", judge: (ours) => beyond(ours, "below", 0) },
  { pairChance: 0.04 },
  { pairChance: 0.1, published: "over 12", judge: (ours) => within(ours, 12, 1) },
  { pairChance: 0.2, published: "about 16.5", judge: (ours) => within(ours, 16.5, 1) },
];

async function graphFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { pairChance, published, judge } of GRAPH_TARGETS) {
    announce(`Figure 4, p = ${pairChance}`);
    const ours = estimateMean(
      await savingsOverGraphs(quick ? 200 : 1000, (graph) => randomGraph(pairChance, graph, seed), "dual", seed),
    );
    findings.push({ name: `Figure 4: % saved, p = ${pairChance}`, published, decimals: 1, ours, ...judge?.(ours) });
  }
  return findings;
}

export const spotContractCoordination: Paper = {
  citation: 'Kaminsky, Kumar and Lederman, "Coordinating Spot and Contract Supply in Freight Marketplaces"',
  async reproduce(options) {
    const findings: Finding[] = [];
    for (const part of [
      exampleFindings,
      sweepFindings,
      premiumFindings,
      graphFindings,
      refinementFindings,
      repricingFindings,
    ])
      findings.push(...(await part(options)));
    return findings;
  },
};
