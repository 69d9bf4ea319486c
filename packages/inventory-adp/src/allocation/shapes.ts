import { RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { MEANT_ITERATIONS, QUANTITY } from "../model/shapes.js";
import type { AllocationState } from "./decide.js";
import type { AllocationOptions } from "./fit.js";
import type { AllocationProblem } from "./problem.js";

type Row<List extends Exclude<keyof AllocationProblem, "period" | "periods">> = AllocationProblem[List][number];

const PLANT = shapeOf<Row<"plants">>({
  plant: true,
  period: true,
  storageLimit: true,
  stock: QUANTITY,
  holdingCost: true,
});
const PRODUCTION = shapeOf<Row<"production">>({ plant: true, period: true, quantity: QUANTITY });
const MARKET = shapeOf<Row<"markets">>({
  market: true,
  period: true,
  price: true,
  shortagePenalty: true,
  salvage: true,
});
const DEMAND = shapeOf<Row<"demand">>({ market: true, period: true, quantity: QUANTITY });
const LANE = shapeOf<Row<"lanes">>({ plant: true, market: true, period: true, cost: true });
const STOCK = shapeOf<AllocationState["stock"][number]>({ plant: true, quantity: true });

export const PROBLEM = shapeOf<AllocationProblem>({
  periods: true,
  period: true,
  plants: PLANT,
  production: PRODUCTION,
  markets: MARKET,
  demand: DEMAND,
  lanes: LANE,
});
export const STATE = shapeOf<AllocationState>({ period: true, stock: STOCK });
export const OPTIONS = shapeOf<AllocationOptions>(
  { ...RUN_FIELDS, method: true, iterations: true, gap: true },
  MEANT_ITERATIONS,
);
