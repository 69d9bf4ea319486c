import { estimateMean, Run, randomStream } from "@freightopt/foundation";
import { estimateOfFew, mean } from "@freightopt/foundation/internal";
import { ascend, presetSteps } from "@freightopt/lp-core/internal";
import { placeSupply, type RandomNetwork } from "@freightopt/stochastic-cuts";
import { compilePlacing, decomposition, SampledStage } from "@freightopt/stochastic-cuts/internal";
import { layeredLoads } from "../instances/random-networks.js";
import { exactly, type Finding, type Paper, type ReproduceOptions, within } from "./finding.js";

const either = (capacity: number, probability: number) => [
  { capacity, probability },
  { capacity: 0, probability: 1 - probability },
];

/** The tree of §1. The text gives the first arc a capacity of 1, but its figures need 2. */
function treeFindings(): Finding[] {
  const placing = compilePlacing({
    arcs: [
      { from: "1", to: "2", capacityChances: either(2, 0.9) },
      { from: "2", to: "3", cost: 4, capacityChances: either(1, 0.5) },
      { from: "2", to: "4", cost: 13, capacityChances: either(1, 0.6) },
      { from: "1", to: "5", cost: 20 },
    ],
    supplies: [{ node: "1", units: 2 }],
  });
  const { trees, value, flows } = decomposition(placing)(new Float64Array(3));
  const figures = [
    ["cost of one unit", trees[0]!.unitCosts[0]!, 10.91, "10.91"],
    ["cost of two", value, 29.02, "29.02"],
    ["flow on 1-2", flows[0]!, 0.99, "0.99"],
    ["flow on 2-3", flows[1]!, 0.45, "0.45"],
    ["flow on 2-4", flows[2]!, 0.54, "0.44, a misprint"],
  ] as const;
  return figures.map(([name, ours, expected, published]) => ({
    name: `The tree of §1: ${name}`,
    published,
    decimals: 2,
    ...within(exactly(ours), expected, 1e-9),
  }));
}

/** Its figure is lost; these arcs are inferred from its tables. */
const WORKED_EXAMPLE: RandomNetwork = {
  arcs: [
    ...(
      [
        [1, 5, -1, 3],
        [2, 6, -5, 2.5],
        [4, 8, -1, 1],
        [5, 9, -5, 1.2],
        [6, 7, -8, 1.5],
      ] as const
    ).map(([from, to, cost, meanCapacity]) => ({ from: `${from}`, to: `${to}`, cost, meanCapacity })),
    ...(
      [
        [1, 6, 1],
        [3, 5, 2],
        [3, 6, 0],
        [1, 4, 0],
        [4, 7, 0],
        [2, 5, 0],
        [5, 8, 0],
        [6, 9, 0],
      ] as const
    ).map(([from, to, cost]) => ({ from: `${from}`, to: `${to}`, cost })),
  ],
  supplies: ["1", "2", "3"].map((node) => ({ node, units: 4 })),
};

/** By iteration: the three origins' costs of 1 to 3 units, the five flows, and the five new prices. */
const PRINTED = [
  [-5.44, -8.53, -9.87, -9.27, -13.37, -14.5, -6.21, -9.75, -11.28, 0, 1.13, 0, 0, 4.08, 0, 0, 0, 0, 5.17],
  [-4.46, -6.92, -8.06, -5.59, -8.06, -8.74, -2.76, -4.94, -6.4, 1.02, 1.13, 0, 2.21, 3.76, 0, 0, 0, 1.01, 7.43],
];

async function workedFindings(): Promise<Finding[]> {
  const placing = compilePlacing(WORKED_EXAMPLE);
  const price = decomposition(placing, 1);
  const tables: number[][] = [];
  const evaluate = (prices: Float64Array, excess: Float64Array): number => {
    tables.at(-1)?.push(...prices);
    const { trees, flows, value } = price(prices);
    const treeOf = (name: string) => trees[placing.origins.findIndex(({ node }) => placing.nodes.list[node] === name)]!;
    const costs = ["1", "2", "3"].flatMap((name) =>
      [1, 2, 3].map((units) => units * mean(treeOf(name).unitCosts.subarray(0, units))),
    );
    tables.push([...costs, ...flows.subarray(0, 5)]);
    excess.set(placing.limited.map((arc) => flows[arc]! - placing.meanCapacity[arc]!));
    return value;
  };
  await ascend(
    { start: new Float64Array(5), evaluate },
    { rule: presetSteps((step) => 2 / step), steps: 3 },
    new Run(),
  );
  return PRINTED.map((printed, at) => ({
    name: `§5.1, iteration ${at + 1}: the largest difference from its ${printed.length} printed figures`,
    decimals: 4,
    ...within(
      exactly(Math.max(...printed.map((figure, entry) => Math.abs(figure - tables[at]![entry]!)))),
      0,
      0.01,
      "0.01 at most",
    ),
  }));
}

/** How far one origin's curve is from sampled values of its first five units, while the others keep theirs. */
function curveErrors(
  network: RandomNetwork,
  prices: readonly number[],
  samples: number,
  seed: number,
): { tuned: number; unpriced: number } {
  const placing = compilePlacing({
    ...network,
    supplies: network.supplies!.with(0, { ...network.supplies![0]!, units: 5 }),
  });
  const node = placing.nodes.get(network.supplies![0]!.node)!;
  const sampled = [0, 1, 2, 3, 4, 5].map((units) => {
    const stage = new SampledStage(placing, placing.supply.with(node, units));
    return estimateMean(
      Array.from({ length: samples }, (_, sample) => stage.play(randomStream(seed, "curves", sample)).objective),
    ).mean;
  });
  const errorAt = (own: readonly number[]): number => {
    const { unitCosts } = decomposition(placing)(Float64Array.from(own)).trees[
      placing.origins.findIndex((origin) => origin.node === node)
    ]!;
    return mean(unitCosts.map((cost, unit) => Math.abs(cost - sampled[unit + 1]! + sampled[unit]!)));
  };
  return { tuned: errorAt(prices), unpriced: errorAt(prices.map(() => 0)) };
}

async function sampledFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  const samples = quick ? 2000 : 20_000;
  const runs: Record<"trees" | "jensen" | "unpriced" | "grown" | "tunedCurve" | "unpricedCurve", number>[] = [];
  for (let at = 0; at < 10; at++) {
    const network = layeredLoads(seed + at);
    const { expectedCost, treeBound, jensenBound, arcs } = await placeSupply(network, { samples, seed });
    const gapOf = (value: number): number => (100 * (expectedCost.mean - value)) / Math.abs(expectedCost.mean);
    const { estimate } = await placeSupply(network, { samples: 2, addedPaths: 10, seed });
    const unpricedBound = decomposition(compilePlacing(network))(new Float64Array(arcs.length)).value;
    const { tuned, unpriced } = curveErrors(
      network,
      arcs.map(({ price }) => price),
      samples / 10,
      seed,
    );
    runs.push({
      trees: gapOf(treeBound),
      jensen: gapOf(jensenBound),
      unpriced: gapOf(unpricedBound),
      grown: gapOf(estimate!),
      tunedCurve: tuned,
      unpricedCurve: unpriced,
    });
  }
  const over = (figure: keyof (typeof runs)[number]) => ({
    ours: estimateOfFew(runs.map((run) => run[figure])),
    decimals: 2,
  });
  const isMet = over("trees").ours.mean <= 4.2 && over("trees").ours.mean < over("jensen").ours.mean;
  return [
    {
      name: "10 networks, % below Monte Carlo: the trees' bound",
      published: "1.97",
      ...over("trees"),
      target: { text: "4.2 at most, and under Jensen's", isMet },
    },
    { name: "The same: Jensen's bound", published: "4.56", ...over("jensen") },
    { name: "The same: the trees without prices", ...over("unpriced") },
    { name: "The same: trees grown by 10 paths an iteration", ...over("grown") },
    {
      name: "One origin's unit values, mean distance from sampled ones: with prices",
      published: "Close",
      ...over("tunedCurve"),
    },
    { name: "The same: without prices", published: "Far", ...over("unpricedCurve") },
  ];
}

export const networkRecourseDecomposition: Paper = {
  citation:
    'Powell and Cheung, "A Network Recourse Decomposition Method for Dynamic Networks with Random Arc Capacities"',
  reproduce: async (options) => [...treeFindings(), ...(await workedFindings()), ...(await sampledFindings(options))],
};
