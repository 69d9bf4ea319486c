// What refinement and re-pricing add to the plan of Kaminsky, Kumar and Lederman.
import { backtest, type DeskProblem } from "@freightopt/dual-frank-wolfe";
import { estimateMean } from "@freightopt/foundation";
import { demoDesk } from "../instances/demo-desk.js";
import { largeDesk } from "../instances/large-desks.js";
import { randomGraph, smallLane } from "../instances/paper-desks.js";
import { announce } from "../output.js";
import { beyond, type Finding, type ReproduceOptions } from "./finding.js";
import { savingsOverGraphs } from "./savings.js";

/** Points of saving that refinement should add, by pair chance. */
const LEAST_GAINS = new Map([
  [0, undefined],
  [0.01, 3],
  [0.02, 3],
  [0.04, 3],
  [0.1, 2],
  [0.2, undefined],
]);

export async function refinementFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  const findings: Finding[] = [];
  const graphs = quick ? 10 : 100;
  for (const [pairChance, leastGain] of LEAST_GAINS) {
    announce(`refinement, p = ${pairChance}`);
    const graphOf = (graph: number): DeskProblem => randomGraph(pairChance, graph, seed);
    const fluid = await savingsOverGraphs(graphs, graphOf, "dual", seed);
    const refined = await savingsOverGraphs(graphs, graphOf, "best", seed);
    const saved = estimateMean(refined);
    const gain = estimateMean(refined.map((saving, graph) => saving - fluid[graph]!));
    const target =
      leastGain === undefined ? undefined : { text: `at least ${leastGain}`, isMet: gain.mean >= leastGain };
    findings.push(
      {
        name: `Refined: % saved, p = ${pairChance}`,
        decimals: 1,
        ours: saved,
        target: { text: "no loss", isMet: saved.mean >= 0 },
      },
      { name: `Refined: points over the paper's, p = ${pairChance}`, decimals: 1, ours: gain, target },
    );
  }
  return findings;
}

export async function repricingFindings({ quick, seed, executor }: ReproduceOptions): Promise<Finding[]> {
  announce("re-pricing the 20-load lane");
  const { policies } = await backtest(smallLane(), { samples: quick ? 300 : 10_000, seed, executor, live: false });
  const findings: Finding[] = [
    { name: "20-load lane: load bifurcation", decimals: 0, ours: policies!.lba.cost },
    { name: "20-load lane: the paper's plan", decimals: 0, ours: policies!.dual.cost },
    { name: "20-load lane: refined", decimals: 0, ours: policies!.best.cost },
    {
      name: "20-load lane: re-priced (optimum 8,954)",
      decimals: 0,
      ...beyond(policies!.repriced.cost, "below", 9120, "below 9,120"),
    },
  ];
  const others = { demo: demoDesk(), "100 round-trip loads, 10 rounds": largeDesk("ten-rounds", 100) };
  for (const [name, problem] of quick ? [] : Object.entries(others)) {
    announce(`re-pricing: ${name}`);
    const result = await backtest(problem, { samples: 300, seed, executor, live: false });
    const scale = 100 / result.policies!.best.cost.mean;
    const gain = {
      mean: scale * result.repricingGain!.mean,
      standardError: scale * result.repricingGain!.standardError,
    };
    findings.push({
      name: `% that re-pricing saves over refined: ${name}`,
      decimals: 1,
      ...beyond(gain, "above", 0),
    });
  }
  return findings;
}
