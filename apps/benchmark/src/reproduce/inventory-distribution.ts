import { type Estimate, estimateMean } from "@freightopt/foundation";
import { type DistributionMethod, evaluateDistribution, fitDistribution } from "@freightopt/inventory-adp";
import { distributionNetwork, type NetworkShape } from "../instances/distribution-networks.js";
import { atLeast, beyond, type Finding, type Paper, type ReproduceOptions, within } from "./finding.js";

const METHODS = {
  DL: "mean-lp",
  RL: "sampled-lp",
  SG: "subgradient",
  BA: "balance",
  RS: "free-returns",
} as const satisfies Record<string, DistributionMethod>;
type Label = keyof typeof METHODS;
const LABELS = Object.keys(METHODS) as Label[];
const INSTANCES = 7;

interface Scores {
  readonly cost: Record<Label, number>;
  readonly bound: Record<Label, number>;
  readonly bestBound: number;
}

/** By instance. Without `boundsOf`, SG is left out, and so are the methods' own bounds. */
async function scoresOn(shape: NetworkShape, { seed, quick }: ReproduceOptions, boundsOf: readonly Label[] = []) {
  const scores: Scores[] = [];
  for (let instance = 0; instance < INSTANCES; instance++) {
    const problem = distributionNetwork(shape, seed, instance);
    const options = { seed: seed * INSTANCES + instance, samples: quick || boundsOf.length === 0 ? 300 : 1000 };
    const first = boundsOf.length > 0 ? "SG" : "RS";
    const fitted = await fitDistribution(problem, { ...options, method: METHODS[first] });
    const { policies, bound: bestBound } = await evaluateDistribution(problem, fitted.policy, options);
    const [cost, bound] = [{}, {}] as [Scores["cost"], Scores["bound"]];
    for (const { name, value } of policies) cost[LABELS.find((label) => METHODS[label] === name)!] = value.mean;
    for (const label of boundsOf) {
      const own = label === first ? fitted : await fitDistribution(problem, { ...options, method: METHODS[label] });
      bound[label] = own.bound;
    }
    scores.push({ cost, bound, bestBound: bestBound! });
  }
  return (figure: (own: Scores) => number): Estimate => estimateMean(scores.map(figure));
}

const above =
  (label: Label, other: Label = "RL") =>
  ({ cost }: Scores): number =>
    100 * (cost[label] / cost[other] - 1);

async function steadyFindings(options: ReproduceOptions): Promise<Finding[]> {
  const meanOf = await scoresOn({ profile: "D0" }, options, ["SG"]);
  return LABELS.map((label) => ({
    name: `D0: ${label} cost, % above the best bound`,
    decimals: 2,
    ...within(
      meanOf(({ cost, bestBound }) => 100 * (cost[label] / bestBound - 1)),
      0,
      0.5,
    ),
  }));
}

async function swingingFindings(options: ReproduceOptions): Promise<Finding[]> {
  const meanOf = await scoresOn({ profile: "D1" }, options, LABELS);
  const gap = (label: Label, published: string) => ({ name: `D1: ${label} cost, % above RL`, published, decimals: 2 });
  const fromBase = (figure: "cost" | "bound", label: Label, published: number, isTarget = false): Finding => {
    const ours = meanOf((own) => own[figure][label] - own.bound.RS);
    return {
      name: `D1: ${label} ${figure} less the RS bound`,
      published: `${published}`,
      decimals: 0,
      ...(isTarget ? within(ours, published, 0.15 * published, `${published} ± 15%`) : { ours }),
    };
  };
  return [
    { ...gap("DL", "8.27"), ...beyond(meanOf(above("DL")), "above", 0) },
    { ...gap("SG", "0.48"), ...within(meanOf(above("SG")), 0, 5) },
    { ...gap("BA", "14.74"), ...atLeast(meanOf(above("BA")), 10) },
    { ...gap("RS", "29.78"), ...atLeast(meanOf(above("RS")), 25) },
    { name: "D1: BA cost, % above DL", decimals: 2, ...beyond(meanOf(above("BA", "DL")), "above", 0) },
    { name: "D1: RS cost, % above BA", decimals: 2, ...beyond(meanOf(above("RS", "BA")), "above", 0) },
    { name: "D1: RS bound", published: "1257", decimals: 0, ours: meanOf(({ bound }) => bound.RS) },
    fromBase("cost", "DL", 587),
    fromBase("cost", "RL", 446, true),
    fromBase("cost", "SG", 454),
    fromBase("cost", "BA", 695),
    fromBase("cost", "RS", 950),
    fromBase("bound", "DL", 148, true),
    fromBase("bound", "RL", 168),
    fromBase("bound", "SG", 174),
    fromBase("bound", "BA", 141, true),
  ];
}

const VARIATIONS: readonly [name: string, change: Partial<NetworkShape>, published?: string][] = [
  ["warehouse holding 0.1", { warehouseHolding: 0.1 }, "3.67"],
  ["warehouse holding 0.9", { warehouseHolding: 0.9 }, "21.88"],
  ["backlog cost 1", { backlogCost: 1 }, "-2.19"],
  ["backlog cost 39", { backlogCost: 39 }, "26.95"],
  ["one retailer", { retailers: 1 }, "-1.00"],
  ["lead times of 2", { leadTime: 2 }],
];

async function furtherFindings(options: ReproduceOptions): Promise<Finding[]> {
  const meanOf = await scoresOn({ profile: "D2" }, options, ["SG"]);
  const findings: Finding[] = Object.entries({ DL: "6.82", SG: "1.64", BA: "15.63", RS: "27.50" }).map(
    ([label, published]) => ({
      name: `D2: ${label} cost, % above RL`,
      published,
      decimals: 2,
      ours: meanOf(above(label as Label)),
    }),
  );
  for (const [name, change, published] of VARIATIONS) {
    const ours = (await scoresOn({ profile: "D1", ...change }, options))(above("BA"));
    findings.push({ name: `D1, ${name}: BA cost, % above RL`, published, decimals: 2, ours });
  }
  return findings;
}

export const inventoryDistribution: Paper = {
  citation:
    'Kunnumkal and Topaloglu, "Linear Programming Based Decomposition Methods for Inventory Distribution Systems"',
  async reproduce(options) {
    const findings = [...(await steadyFindings(options)), ...(await swingingFindings(options))];
    return options.quick ? findings : [...findings, ...(await furtherFindings(options))];
  },
};
