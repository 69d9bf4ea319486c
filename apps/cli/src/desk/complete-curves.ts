import type { DeskLoad } from "@freightopt/dual-frank-wolfe";
import { InputError } from "@freightopt/foundation";
import { type BookingCurve, medianPrice } from "@freightopt/mdp-pricing";
import { fittedCurves, fittedShocks } from "../fit/curves-for-loads.js";
import { type FittedHistory, fallingCurveReason } from "../fit/read-history.js";
import type { TableReader } from "../shell/table-reader.js";
import type { Formula } from "./read-curves.js";
import type { StatedShocks } from "./read-shocks.js";
import type { RowFaults } from "./row-faults.js";

/** A load whose curve and alternate cost may still be to come. */
export type Draft = Omit<DeskLoad, "curve" | "alternateCost"> & {
  curve?: BookingCurve | BookingCurve[] | Formula;
  alternateCost?: number;
  leadTimeHours?: number;
};

/** Each formula is tabulated once for each distance, which takes some milliseconds. */
const MOST_FORMULA_DISTANCES = 5000;

const isFormula = (curve: Draft["curve"]): curve is Formula => !Array.isArray(curve) && curve?.kind === "formula";

export async function tabulateFormulas(
  drafts: readonly Draft[],
  faults: RowFaults,
  reader: TableReader,
): Promise<void> {
  const users = new Map<Formula, Map<number | undefined, Draft[]>>();
  for (const [row, draft] of drafts.entries()) {
    if (!isFormula(draft.curve)) continue;
    const byMiles = users.get(draft.curve) ?? new Map<number | undefined, Draft[]>();
    users.set(draft.curve, byMiles);
    const miles = draft.curve.usesMiles ? draft.miles : undefined;
    if (draft.curve.usesMiles && miles === undefined)
      faults.add(row, "miles", "is blank, but the load's curve is a formula that uses it");
    else if (byMiles.has(miles)) byMiles.get(miles)!.push(draft);
    else if (byMiles.set(miles, [draft]).size === MOST_FORMULA_DISTANCES + 1) {
      faults.add(row, "miles", `one formula can serve ${MOST_FORMULA_DISTANCES} distances at most; round the miles`);
    }
  }
  for (const [formula, byMiles] of users) {
    for (const [miles, group] of byMiles.size > MOST_FORMULA_DISTANCES ? [] : byMiles) {
      // No price above the alternate cost is ever worth posting.
      const dearest = group.reduce((most, { alternateCost }) => Math.max(most, alternateCost ?? Infinity), 1);
      const curve = await reader.attempt(() => formula.tabulate(dearest === Infinity ? undefined : dearest, miles));
      if (!curve) break;
      for (const draft of group) draft.curve = curve;
    }
  }
}

/** Gives the loads that have no curve the history's, with the shocks that go with it. */
export function applyFit(drafts: readonly Draft[], history: FittedHistory, shocks: StatedShocks): void {
  const reason = fallingCurveReason(history);
  if (reason) throw new InputError(history.name, reason);
  const { market, lane } = history.fit.shocks;
  for (const [row, draft] of drafts.entries()) {
    if (draft.curve) continue;
    draft.curve = fittedCurves(history, draft, draft.rounds ?? 1);
    const { marketShock, laneShock } = fittedShocks(history, draft);
    shocks.addMarket(marketShock, market === "measured" ? "history" : "prior", row);
    shocks.addLane(draft, laneShock, lane === "measured" ? "history" : "prior", row);
  }
}

/** Gives the loads that have no alternate cost one, as a premium on the median price of their last round. */
export function applyPremium(drafts: readonly Draft[], premium: number): void {
  for (const draft of drafts) {
    const curve = Array.isArray(draft.curve) ? draft.curve.at(-1) : draft.curve;
    if (curve && !isFormula(curve)) draft.alternateCost ??= (1 + premium) * medianPrice(curve);
  }
}
