import { type AllocationOptions, type AllocationProblem, fitAllocation } from "@freightopt/inventory-adp";
import { allocation } from "@freightopt/inventory-adp/internal";
import { createModel } from "@freightopt/lp-core";
import { plantsAndMarkets } from "../instances/plants-and-markets.js";
import { exactly, type Finding, within } from "./finding.js";

const FIXTURE: AllocationProblem = {
  periods: 3,
  plants: ["A", "B"].map((plant) => ({
    plant,
    storageLimit: 2,
    holdingCost: 0.5,
    stock: { kind: "uniform", min: 0, max: 4 },
  })),
  production: ["A", "B"].map((plant) => ({ plant, quantity: { kind: "observed", quantities: [0, 2] } })),
  markets: ["X", "Y"].map((market) => ({ market, price: 10, salvage: -2 })),
  demand: ["X", "Y"].map((market) => ({ market, quantity: { kind: "observed", quantities: [0, 1, 1, 2] } })),
  lanes: [1, 3, 2, 1].map((cost, at) => ({ plant: at < 2 ? "A" : "B", market: at % 2 ? "Y" : "X", cost })),
};

/** The whole horizon as one linear program on mean production and mean stock. */
async function deterministicProfit(problem: AllocationProblem): Promise<number> {
  const { stages, plants, markets } = allocation.horizonOf(problem);
  const supply = stages.flatMap(({ arrivals }) => [
    ...arrivals.map((chances) => chances.reduce((total, chance, units) => total + chance * units, 0)),
    ...markets.map(() => 0),
  ]);
  const columns = { cost: [] as number[], upper: [] as number[] };
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const add = (gain: number, most: number, ...ends: number[]): void => {
    for (const [end, row] of ends.entries()) {
      if (row >= supply.length) continue;
      entries.row.push(row);
      entries.column.push(columns.cost.length);
      entries.value.push(end === 0 ? 1 : -1);
    }
    columns.cost.push(gain);
    columns.upper.push(most);
  };
  const width = plants.length + markets.length;
  for (const [stage, { terms }] of stages.entries()) {
    const [firstPlant, firstMarket] = [stage * width, stage * width + plants.length];
    for (const { plant, market, cost } of terms.lanes) add(-cost, Infinity, firstPlant + plant, firstMarket + market);
    for (const [plant, { holdingCost, storageLimit }] of terms.plants.entries())
      add(-holdingCost, storageLimit, firstPlant + plant, firstPlant + width + plant);
    for (const [market, { slots, salvage }] of terms.markets.entries()) {
      for (const revenue of slots) add(revenue, 1, firstMarket + market);
      add(salvage, Infinity, firstMarket + market);
    }
  }
  const model = await createModel({ sense: "max", columns, rows: { lower: supply, upper: supply }, entries });
  const result = model.solve();
  model.dispose();
  if (result.status !== "optimal") throw new Error(`the deterministic program came out ${result.status}`);
  return result.objective;
}

export async function allocationChecks(seed: number): Promise<Finding[]> {
  const boundBy = async (options: AllocationOptions, problem = FIXTURE) =>
    (await fitAllocation(problem, options)).bound;
  const affineShare = async (problem: AllocationProblem) =>
    (await boundBy({ method: "affine" }, problem)) / (await deterministicProfit(problem));
  const checks: [name: string, ours: number, known: number, tolerance?: number][] = [
    ["Two plants: exact profit", allocation.exactAllocationProfit(FIXTURE), 29.9575],
    ["Two plants: bound by constraint generation", await boundBy({ method: "constraints" }), 32.95],
    ["Two plants: bound by Benders cuts", await boundBy({ method: "benders", gap: 0 }), 32.95],
    ["Two plants: bound by subgradient", await boundBy({}), 32.95, 0.16475],
    ["Two plants: affine bound", await boundBy({ method: "affine" }), 36],
    ["Two plants: bound at prices of 0", await boundBy({ iterations: 1 }), 40],
    ["Two plants: affine bound / deterministic LP", await affineShare(FIXTURE), 1],
    ["Base size: affine bound / deterministic LP", await affineShare(plantsAndMarkets(seed)), 1],
  ];
  return checks.map(([name, ours, known, tolerance = 1e-6]) => ({
    name,
    decimals: 6,
    ...within(exactly(ours), known, tolerance),
  }));
}
