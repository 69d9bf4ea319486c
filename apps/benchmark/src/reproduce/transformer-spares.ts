import { type Estimate, Run } from "@freightopt/foundation";
import { estimateOfFew } from "@freightopt/foundation/internal";
import { fitSpares } from "@freightopt/inventory-adp";
import { expectedOutcome, gridOf, placeSpares, scenariosFor } from "@freightopt/inventory-adp/internal";
import { type SpareSet, spareGrid } from "../instances/spare-grids.js";
import { announce } from "../output.js";
import { atLeast, type Finding, type Paper, type ReproduceOptions } from "./finding.js";

const METHODS = [
  ["LINEAR", { method: "linear", swaps: false }],
  ["PLTO", { method: "owner", swaps: false }],
  ["QUAD", { method: "quadratic", swaps: false, iterations: 400 }],
  ["PLLO", { method: "substation", swaps: false }],
  ["PLLO and swaps", {}],
] as const;

/** Tables 2 and 4: the set, the spares, and r for the first four methods. */
const PUBLISHED: readonly (readonly [SpareSet, number, ...number[]])[] = [
  ["MU1", 1, 1, 1, 1, 1],
  ["MU1", 4, 1.3, 1.05, 1.02, 1],
  ["MU1", 8, 1.76, 1.15, 1.04, 1],
  ["SI1", 1, 1, 1, 1, 1],
  ["SI1", 4, 1.02, 1.07, 1.08, 1.02],
  ["SI1", 8, 1.04, 1.42, 1.14, 1.01],
  ["SI2", 1, 1.01, 1.01, 1.01, 1.01],
  ["SI2", 4, 1.01, 1.04, 1.01, 1],
  ["SI2", 8, 1.02, 1.16, 1.02, 1],
  ["MU2", 1, 0.96, 0.96, 0.96, 0.96],
  ["MU2", 4, 0.91, 0.9, 0.89, 0.89],
  ["MU2", 8, 1.11, 0.94, 0.98, 0.93],
  ["MU2", 12, 1.5, 1.1, 1.04, 0.96],
  ["SI3", 1, 1, 1, 1, 0.99],
  ["SI3", 4, 0.94, 0.98, 0.99, 0.94],
  ["SI3", 8, 0.92, 1.11, 1.01, 0.92],
  ["SI3", 12, 1.03, 1.51, 1.1, 1.01],
];

/** The most that PLLO's r may be. */
const LIMITS: Readonly<Record<string, number>> = {
  "MU1 1": 1.02,
  "MU1 4": 1.02,
  "MU1 8": 1.05,
  "MU2 4": 1,
  "MU2 8": 1,
};

function targetOf(cell: string, method: string, ours: Estimate): Finding["target"] {
  const limit = LIMITS[cell];
  if (method === "PLLO" && limit) return { text: `${limit} or less`, isMet: ours.mean <= limit };
  return method === "LINEAR" && cell === "MU1 8" ? atLeast(ours, 1.2).target : undefined;
}

async function ratioFindings(
  [set, spares, ...published]: (typeof PUBLISHED)[number],
  seed: number,
): Promise<Finding[]> {
  const name = `Synthetic ${set}, B = ${spares}`;
  announce(name);
  const scores = METHODS.map(() => ({ ratios: [] as number[], leads: [] as number[] }));
  for (let instance = 0; instance < 5; instance++) {
    const grid = gridOf(spareGrid(set, seed, instance));
    const run = new Run({ seed: 5 * seed + instance });
    const scenarios = scenariosFor(grid, run.seed, "evaluation");
    const median = expectedOutcome(
      grid,
      await placeSpares(grid, spares, { method: "p-median", swaps: false }, run),
      scenarios,
    );
    for (const [at, [, options]] of METHODS.entries()) {
      const { cost, transferCost } = expectedOutcome(grid, await placeSpares(grid, spares, options, run), scenarios);
      scores[at]!.ratios.push(transferCost.mean / median.transferCost.mean);
      scores[at]!.leads.push(100 * (cost.mean / median.cost.mean - 1));
    }
  }
  return METHODS.flatMap(([method], at): Finding[] => {
    const ours = estimateOfFew(scores[at]!.ratios);
    const ratio = {
      name: `${name}: r of ${method}`,
      published: published[at]?.toFixed(2),
      ours,
      decimals: 3,
      target: targetOf(`${set} ${spares}`, method, ours),
    };
    if (!method.startsWith("PLLO") || !["MU2", "SI3"].includes(set)) return [ratio];
    return [
      ratio,
      {
        name: `${name}: full objective of ${method}, % better than the p-median`,
        ours: estimateOfFew(scores[at]!.leads),
        decimals: 2,
      },
    ];
  });
}

/** Section 6.3, on one instance. */
async function worthFindings({ quick, seed }: ReproduceOptions): Promise<Finding[]> {
  const cases = [
    ["with sharing", {}],
    ["without sharing", { sharing: false }],
    ["18 months' lead time", { leadTimeDays: 547.5 }],
    ["not switchable", { onSiteDays: 30 }],
  ] as const;
  const findings: Finding[] = [];
  for (const [name, settings] of cases.slice(0, quick ? 2 : undefined)) {
    announce(name);
    const { policy } = await fitSpares(
      { ...spareGrid("MU3", seed, 0), onSiteDays: 5, maxSpares: quick ? 3 : 15, ...settings },
      { seed },
    );
    for (const { spares, worthOfOneMore: ours } of policy.counts)
      if (ours) findings.push({ name: `Synthetic MU3, ${name}: worth of spare ${spares + 1}`, ours, decimals: 2 });
  }
  return findings;
}

export const transformerSpares: Paper = {
  citation:
    'Enders, Powell and Egan, "An Approximate Dynamic Programming Algorithm for the Allocation of High-Voltage Transformer Spares in the Electric Grid"',
  async reproduce(options) {
    const findings: Finding[] = [];
    for (const row of PUBLISHED)
      if (!options.quick || LIMITS[`${row[0]} ${row[1]}`]) findings.push(...(await ratioFindings(row, options.seed)));
    return [...findings, ...(await worthFindings(options))];
  },
};
