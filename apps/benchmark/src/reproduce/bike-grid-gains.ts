// Tables 2, 5 and 6 of Warrington and Ruchti. Their instances are not given, so ours are drawn by their recipe.

import { type PlanEffects, type RebalanceOptions, rebalanceStations } from "@freightopt/fleet-adp";
import { rebalancing } from "@freightopt/fleet-adp/internal";
import { Run, randomStream } from "@freightopt/foundation";
import { estimateOfFew } from "@freightopt/foundation/internal";
import { bikeGrid, type GridRecipe } from "../instances/bike-grids.js";
import { announce } from "../output.js";
import { atLeast, type Finding, type ReproduceOptions, within } from "./finding.js";

const { compileSystem, drawDay, meanDay, netChanges, solveKnownDay, solveSecondStage } = rebalancing;

type Method = NonNullable<RebalanceOptions["method"]>;

const LABELS: Readonly<Record<Method, string>> = {
  "mean-demand": "M1",
  relaxed: "M2-R",
  "half-integer": "M2-HI",
  integer: "M2-I",
  random: "M3",
  "truck-by-truck": "our default",
};

interface Size {
  readonly side: number;
  readonly trucks: number;
  readonly published: { readonly noAction: number; readonly gains: readonly number[]; readonly costChange: number };
  /** The variant that has a target, on how many instances, and how many the slower others get. */
  readonly goal: { readonly method: Method; readonly points: number; readonly instances: number };
  readonly otherInstances: number;
}

const sizesFor = (quick: boolean): Size[] => [
  {
    side: 3,
    trucks: 1,
    published: { noAction: 80.18, gains: [6.82, 4.98, 7.18, 7.03, 1.37], costChange: -4.82 },
    goal: { method: "integer", points: 3.5, instances: 20 },
    otherInstances: quick ? 2 : 20,
  },
  {
    side: 5,
    trucks: 5,
    published: { noAction: 73.9, gains: [10.24, 6.8, 9.13, 9.05, 6.41], costChange: -21.08 },
    goal: { method: "half-integer", points: 5, instances: quick ? 1 : 10 },
    otherInstances: quick ? 0 : 3,
  },
];

const seedsFrom = (seed: number, length: number): number[] => Array.from({ length }, (_, at) => seed + at);

function noActionRate(side: number, recipe: GridRecipe, seed: number, days: number): number {
  const system = compileSystem(bikeGrid(side, 1, seed, recipe));
  const rates = seedsFrom(0, days).map((sample) => {
    const day = drawDay(system, randomStream(seed, "evaluation", sample));
    return (100 * solveSecondStage(system, day, netChanges(system, [])).served) / day.length;
  });
  return estimateOfFew(rates).mean;
}

async function sizeFindings(size: Size, { quick, seed }: ReproduceOptions): Promise<Finding[]> {
  const { side, trucks, published, goal } = size;
  const name = `${side ** 2} stations, ${trucks} truck${trucks > 1 ? "s" : ""}`;
  const findings: Finding[] = [];
  for (const recipe of quick ? (["released"] as const) : (["released", "printed"] as const)) {
    const ours = estimateOfFew(seedsFrom(seed, 30).map((own) => noActionRate(side, recipe, own, quick ? 20 : 100)));
    findings.push({
      name: `${side ** 2} stations, ${recipe} recipe, 30 instances: NA serves, %`,
      published: String(published.noAction),
      decimals: 2,
      ...(recipe === "released" ? within(ours, published.noAction, 6) : { ours }),
    });
  }
  for (const [at, method] of (Object.keys(LABELS) as Method[]).entries()) {
    const isOnAll = method === goal.method || (method === "truck-by-truck" && !quick);
    const count = isOnAll ? goal.instances : size.otherInstances;
    const effects: PlanEffects[] = [];
    for (const own of seedsFrom(seed, count)) {
      announce(`${name}: ${LABELS[method]}, instance ${effects.length + 1} of ${count}`);
      effects.push((await rebalanceStations(bikeGrid(side, trucks, own), { method, seed: own })).hindsight);
    }
    // A variant that meets more instances is also shown on those that all of them meet.
    for (const first of new Set([size.otherInstances, count].filter(Boolean))) {
      const ours = estimateOfFew(effects.slice(0, first).map(({ serviceRate }) => 100 * serviceRate.change.mean));
      findings.push({
        name: `${name}, ${first} drawn: ${LABELS[method]} gains, points`,
        published: published.gains[at]?.toString(),
        decimals: 2,
        ...(method === goal.method && first === count ? atLeast(ours, goal.points) : { ours }),
      });
    }
    if (method !== "integer" || count === 0) continue;
    const ours = estimateOfFew(effects.map(({ cost }) => cost.change.mean));
    findings.push({
      name: `${name}, ${count} drawn: M2-I changes the cost by`,
      published: String(published.costChange),
      decimals: 2,
      ours,
    });
  }
  return findings;
}

/** How far the relaxation of problem (1) lies below its optimum, on each instance's nominal demand. */
async function relaxationFinding({ quick, seed }: ReproduceOptions): Promise<Finding> {
  const gaps: number[] = [];
  for (const own of seedsFrom(seed, quick ? 2 : 10)) {
    const system = compileSystem(bikeGrid(3, 1, own));
    const solve = (wholeSteps: number) => solveKnownDay(system, meanDay(system), wholeSteps, new Run(), { gap: 0.001 });
    const [relaxed, whole] = [(await solve(0))!.cost, (await solve(system.steps))!.cost];
    gaps.push(whole > 0 ? 100 * (1 - relaxed / whole) : 0);
  }
  const name = `9 stations, 1 truck, ${gaps.length} drawn: LP gap of the known day, %`;
  return { name, published: "3.8 to 51.4, by size", decimals: 1, ours: estimateOfFew(gaps) };
}

export async function gridFindings(options: ReproduceOptions): Promise<Finding[]> {
  const findings = [await relaxationFinding(options)];
  for (const size of sizesFor(options.quick)) findings.push(...(await sizeFindings(size, options)));
  return findings;
}
