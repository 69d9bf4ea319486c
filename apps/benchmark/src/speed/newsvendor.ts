import { decideNewsvendor, fitNewsvendor } from "@freightopt/inventory-adp";
import { censoredSales } from "../instances/censored-sales.js";
import type { ScaledRun } from "./scaled-run.js";

export const newsvendorRuns: readonly ScaledRun[] = (["kaplan-meier", "cave"] as const).map((method) => ({
  method: `newsvendor, ${method}, 100 items`,
  size: "1,000 days",
  neededGrowth: 10,
  prepare(scale, quick) {
    const items = Array.from({ length: quick ? 2 : 100 }, (_, at) => ({
      item: `${at}`,
      unitCost: 150,
      unitRevenue: 200,
      salvage: 50,
      history: censoredSales(1000 * scale, at),
    }));
    return async () => decideNewsvendor((await fitNewsvendor({ items }, { method })).policy);
  },
}));
