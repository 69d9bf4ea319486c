import { shapeOf } from "@freightopt/foundation/internal";
import type { Capacity, Forecast, RationingOptions, RationingProblem } from "./problem.js";

const FORECAST = shapeOf<Forecast>({ minRequests: true, maxRequests: true });
export const CAPACITY = shapeOf<Capacity>({ id: true, amount: true, maxUse: true });
export const PROBLEM = shapeOf<RationingProblem>({ capacity: CAPACITY, forecast: FORECAST, maxReward: true });
export const OPTIONS = shapeOf<RationingOptions>({ pacing: true, update: true, startPrice: true, priceStep: true });
