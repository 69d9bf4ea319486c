// The paper's airport data are not published, so its gaps are targets for quality on our synthetic airports.
import { estimateOfFew, mean } from "@freightopt/foundation/internal";
import { createModel } from "@freightopt/lp-core";
import { type RouteOptions, routeFlows } from "@freightopt/stochastic-cuts";
import { CompathFinder, compileRouting, routingProgram } from "@freightopt/stochastic-cuts/internal";
import { airport } from "../instances/random-networks.js";
import { median } from "../speed/speed-case.js";
import { exactly, type Finding, type Paper } from "./finding.js";
import { none } from "./fleet-checks.js";

const SHAPE = { periods: 10, scenarios: 8 };

const atMost = (ours: number, limit: number): Pick<Finding, "ours" | "target" | "decimals"> => ({
  ours: exactly(ours),
  decimals: 2,
  target: { text: `${limit} at most`, isMet: ours <= limit },
});

function operationsOf(scenarios: number, seed: number): number {
  const routing = compileRouting(airport({ periods: 30, scenarios }, seed));
  const finder = new CompathFinder(routing);
  finder.search(routing.families[0]!, new Float64Array(routing.capacity.length));
  return finder.operations;
}

export const compathDecomposition: Paper = {
  citation:
    'Glockner, Nemhauser and Tovey, "Dynamic Network Flow with Uncertain Arc Capacities: Decomposition Algorithm and Computational Results"',
  async reproduce({ seed }) {
    const networks = Array.from({ length: 10 }, (_, at) => airport(SHAPE, seed + at));
    const optima: { relaxed: number; whole: number }[] = [];
    for (const network of networks) {
      const model = await createModel(routingProgram(compileRouting(network), true));
      const [relaxed, whole] = [true, false]
        .map((relax) => model.solve({ relax }))
        .map((result) => (result.status === "optimal" ? result.objective : Number.NaN)) as [number, number];
      optima.push({ relaxed, whole });
      model.dispose();
    }
    let disordered = 0;
    const gapsOf = async (
      options: RouteOptions,
    ): Promise<Record<"dual" | "primal" | "firstDual" | "firstPrimal", number>[]> => {
      const plans = await Promise.all(networks.map((network) => routeFlows(network, { iterations: 5000, ...options })));
      return plans.map(({ bound, objective, history: [first] }, at) => {
        const { relaxed, whole } = optima[at]!;
        if (!(bound! <= relaxed + 1e-6 && objective! >= whole - 1e-6)) disordered++;
        const over = (value: number): number => 100 * (value / relaxed - 1);
        return {
          dual: -over(bound!),
          primal: over(objective!),
          firstDual: -over(first!.bound),
          firstPrimal: over(first!.objective!),
        };
      });
    };
    const findings: Finding[] = [];
    for (const [ascent, name] of [
      ["volume", "the default"],
      ["comet", "the paper's ascent"],
      ["subgradient", "plain subgradients"],
    ] as const) {
      const gaps = await gapsOf({ ascent });
      for (const [side, published, limit] of [
        ["dual", "1.48 and 2.56", 3.59],
        ["primal", "3.18 and 2.36", 6.79],
      ] as const) {
        const finding = {
          name: `10 airports, median ${side} gap to the LP in %: ${name}`,
          published: `Means of ${published}`,
          ...atMost(median(gaps.map((gap) => gap[side])), limit),
        };
        findings.push(ascent === "subgradient" ? { ...finding, published: undefined, target: undefined } : finding);
      }
    }
    const starts = {
      zero: await gapsOf({ start: "zero", iterations: 1 }),
      postponed: await gapsOf({ start: "postponed", iterations: 1 }),
      recomputed: await gapsOf({ start: "recomputed", iterations: 1 }),
    };
    const firstBound = (start: keyof typeof starts): number[] => starts[start].map(({ firstDual }) => 100 - firstDual);
    return [
      ...findings,
      {
        name: "The first greedy plan, % over the LP",
        published: "4.42",
        ours: estimateOfFew(starts.zero.map(({ firstPrimal }) => firstPrimal)),
        decimals: 1,
      },
      {
        name: "The first bound, % of the LP: postponed recomputation",
        ours: estimateOfFew(firstBound("postponed")),
        decimals: 1,
        target: { text: "above that of prices of 0", isMet: mean(firstBound("postponed")) > mean(firstBound("zero")) },
      },
      { name: "The same: full recomputation", ours: estimateOfFew(firstBound("recomputed")), decimals: 1 },
      { name: "The same: prices of 0", ours: estimateOfFew(firstBound("zero")), decimals: 1 },
      none("Runs in which bound ≤ LP and optimum ≤ plan fail", disordered),
      {
        name: "Operations of one search, at 200 scenarios over 100",
        ...atMost(operationsOf(200, seed) / operationsOf(100, seed), 2.2),
      },
    ];
  },
};
