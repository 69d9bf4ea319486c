import type { Run } from "@freightopt/foundation";
import type { CompathFinder } from "./cheapest-compath.js";
import { bySpan, type Consignment, Loading, loadGreedily } from "./greedy.js";
import type { Routing } from "./routing.js";

export const PRICE_STARTS = ["postponed", "recomputed", "zero"] as const;

/**
 * Prices each row that the greedy plan fills at what one unit less of it would cost that plan. "recomputed" makes the plan
 * again for each; "postponed" sends only the unit that filled the row again, after all the others.
 */
export async function firstPrices(
  routing: Routing,
  finder: CompathFinder,
  plan: Loading,
  start: (typeof PRICE_STARTS)[number],
  run: Run,
): Promise<Float64Array> {
  const { capacity } = routing;
  const prices = new Float64Array(capacity.length);
  if (start === "zero") return prices;
  const filledBy = new Map<number, Consignment>();
  for (const consignment of plan.consignments)
    for (const row of consignment.compath.rows) if (plan.room[row] === 0) filledBy.set(row, consignment);
  const [order, cost] = [bySpan(routing), plan.cost];
  for (const [row, { commodity, compath }] of filledBy) {
    await run.breathe();
    if (run.interruption) break;
    if (start === "recomputed") {
      const tighter = await loadGreedily(
        routing,
        new Loading(finder, capacity.with(row, capacity[row]! - 1)),
        order,
        run,
      );
      prices[row] = Math.max(0, (tighter?.cost ?? cost) - cost);
      continue;
    }
    plan.occupy(compath, -1);
    plan.charges[row] = Infinity;
    prices[row] = Math.max(0, (finder.cheapest(commodity, plan.charges) ?? compath).cost - compath.cost);
    plan.occupy(compath, 1);
  }
  return prices;
}
