import { shapeOf } from "@freightopt/foundation/internal";
import { QUANTITY } from "../model/shapes.js";
import type { NewsvendorOptions } from "./policy.js";
import type { NewsvendorItem, NewsvendorProblem, Sales } from "./problem.js";

const SALES = shapeOf<Sales>({ provided: true, used: true });
const ITEM = shapeOf<NewsvendorItem>(
  { item: true, unitCost: true, unitRevenue: true, salvage: true, history: SALES, demand: QUANTITY },
  { meant: { salvageValue: "salvage" } },
);

export const PROBLEM = shapeOf<NewsvendorProblem>({ items: ITEM });
export const OPTIONS = shapeOf<NewsvendorOptions>({ method: true });
