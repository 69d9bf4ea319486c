import { RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { MEANT_ITERATIONS, QUANTITY } from "../model/shapes.js";
import type { DistributionOptions } from "./fit.js";
import type { DistributionProblem, Retailer, SiteStock, Warehouse } from "./problem.js";

const SITE = { site: true, holdingCost: true, unitCost: true, leadTime: true } as const;
const ORDER = shapeOf<NonNullable<SiteStock["openOrders"]>[number]>({ quantity: true, arrivalPeriod: true });
const STOCK = shapeOf<SiteStock>(
  { site: true, onHand: true, backlog: true, openOrders: ORDER },
  { meant: { onOrder: "openOrders" } },
);
const RETAILER = shapeOf<Retailer>({ ...SITE, backlogCost: true, demand: QUANTITY });

/** It serves for a state too, since a whole problem may be given as one. */
export const PROBLEM = shapeOf<DistributionProblem>({
  periods: true,
  period: true,
  stock: STOCK,
  warehouse: shapeOf<Warehouse>(SITE),
  retailers: RETAILER,
});
export const OPTIONS = shapeOf<DistributionOptions>(
  { ...RUN_FIELDS, method: true, iterations: true },
  MEANT_ITERATIONS,
);
