import { RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { MEANT_ITERATIONS, QUANTITY } from "../model/shapes.js";
import type { AcquisitionState } from "./decide.js";
import type { AcquisitionOptions } from "./fit.js";
import type { AcquisitionProblem, OutcomeForecast, PastOutcome, PricePaths, PriceTransitions } from "./problem.js";

const OUTCOME = shapeOf<OutcomeForecast | PastOutcome>({ demand: QUANTITY, unitRevenue: true, isTimesLastPrice: true });
const TRANSITION = shapeOf<PriceTransitions["transitions"][number]>({ from: true, to: true, probability: true });
const PATH = shapeOf<PricePaths["paths"][number]>({ prices: true, outcome: OUTCOME });
const PRICES = shapeOf<AcquisitionProblem["prices"]>({
  kind: true,
  step: true,
  min: true,
  max: true,
  start: true,
  drift: true,
  volatility: true,
  shock: true,
  target: true,
  pull: true,
  targetGrowth: true,
  transitions: TRANSITION,
  paths: PATH,
});

export const PROBLEM = shapeOf<AcquisitionProblem>({ limits: true, prices: PRICES, outcomes: OUTCOME });
export const STATE = shapeOf<AcquisitionState>({ period: true, price: true, holdings: true });
export const OPTIONS = shapeOf<AcquisitionOptions>(
  { ...RUN_FIELDS, method: true, iterations: true, risesWithPrice: true },
  MEANT_ITERATIONS,
);
