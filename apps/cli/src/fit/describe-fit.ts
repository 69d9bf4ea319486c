import type { OfferFit, PaidRateFit, RateErrors } from "@freightopt/mdp-pricing";
import { alignColumns, counted, fixed, money, percent } from "../shell/format.js";
import type { FittedHistory } from "./read-history.js";

/** What was fitted, to what, in one sentence. */
export function fitHeadline({ name, fit }: FittedHistory): string {
  const { cancelled, zeroPrice } = fit.skipped;
  const rows = `${counted(fit.rowsUsed, "row")} of ${fit.kind === "offers" ? "offers" : "paid rates"} in ${name}`;
  const skipped =
    cancelled + zeroPrice > 0
      ? `, skipping ${fixed(cancelled)} cancelled and ${fixed(zeroPrice)} with a zero or blank price`
      : "";
  return `Fitted booking curves to ${rows}${skipped}.`;
}

export function heldOutWords({ quality }: OfferFit | PaidRateFit): string {
  if (!quality) return "The history is too short to hold rows out, so the fit is not tested.";
  const what = "rows" in quality ? counted(quality.rows, "load") : counted(quality.offers, "offer");
  return `Tested on ${quality.heldOut === "latest" ? `the latest ${what}` : `${what} drawn at random, for want of dates`}, which the tested fit had not seen.`;
}

/** The fit beside its baseline, with a header row. */
export function qualityRows(fit: OfferFit | PaidRateFit): string[][] {
  if (!fit.quality) return [];
  if (fit.kind === "offers") {
    const { logLoss, baselineLogLoss } = fit.quality;
    return [
      ["", "Log loss (lower is better)"],
      ["These curves", fixed(logLoss, 3)],
      ["One chance for every offer", fixed(baselineLogLoss, 3)],
    ];
  }
  const cells = (errors: RateErrors): string[] => [
    percent(errors.medianRelativeError),
    percent(errors.meanRelativeError),
    money(errors.meanAbsoluteError),
  ];
  return [
    ["", "Median error", "Mean error", "Mean error in money"],
    ["This model", ...cells(fit.quality.model)],
    ["Distance and lane averages", ...cells(fit.quality.baseline)],
  ];
}

/** The three parts of a typical load's error, with a header row. */
export function splitRows(fit: OfferFit | PaidRateFit): string[][] {
  const { medianPrice, priceSpread } = fit.curveGivenShocks({});
  const isSplit = fit.shocks.market === "measured" || fit.shocks.lane === "measured";
  return [
    ["Part of the error", "Size", "Source"],
    ["Market shock, shared by all loads", percent(fit.marketShock), fit.shocks.market],
    ["Lane shock, shared by a lane's loads", percent(fit.laneShock), fit.shocks.lane],
    ["Spread, each load's own", percent(priceSpread / medianPrice), isSplit ? "measured" : "not split"],
  ];
}

export function describeFit(history: FittedHistory): string[] {
  const { fit } = history;
  const { medianPrice, priceSpread } = fit.curveGivenShocks({});
  return [
    fitHeadline(history),
    `A typical load has a median price of ${money(medianPrice)} and a spread of ${money(priceSpread)}.`,
    "",
    heldOutWords(fit),
    ...alignColumns(qualityRows(fit)),
    "",
    ...alignColumns(splitRows(fit)),
    "",
    ...[...fit.shocks.notes, ...fit.assumptions].map((assumption) => `- ${assumption}`),
  ];
}
