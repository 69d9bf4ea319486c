import type { LanePricing, LaneRate } from "@freightopt/fleet-adp";
import { interval95 } from "@freightopt/foundation";
import type { Tile } from "../../report/parts/page.js";
import { STOPPED } from "../../shell/describe.js";
import { counted, money, moneyInterval, percent } from "../../shell/format.js";

export const changeOf = ({ rate, currentRate }: LaneRate): number => rate / currentRate - 1;

/** Such as "1 to 5, 7". A spreadsheet would take "1-5" for a date. */
export function describePeriods(periods: readonly number[]): string {
  const firsts = periods.filter((period, at) => periods[at - 1] !== period - 1);
  const lasts = periods.filter((period, at) => periods[at + 1] !== period + 1);
  return firsts.map((first, at) => (first === lasts[at] ? `${first}` : `${first} to ${lasts[at]}`)).join(", ");
}

/** By the size of the change times the loads that it touches. */
export const largestFirst = (rates: readonly LaneRate[]): LaneRate[] =>
  [...rates].sort((a, b) => Math.abs(changeOf(b)) * b.currentLoads - Math.abs(changeOf(a)) * a.currentLoads);

export function pricingFigures({ evaluation, bound }: LanePricing): Tile[] {
  const most = {
    label: "Upper bound",
    figure: money(bound),
    note: "no allowed rates can expect more, under any policy",
  };
  if (!evaluation) return [most];
  const { gain, profit, currentProfit, samples } = evaluation;
  const share = currentProfit.mean > 0 ? `${percent(gain.mean / currentProfit.mean)}; ` : "";
  return [
    {
      label: "Gain",
      figure: money(gain.mean),
      note: `${share}95% interval ${moneyInterval(gain)}, on ${counted(samples, "fresh sample")}`,
      isGood: interval95(gain)[0] > 0,
    },
    { label: "Profit at the new rates", figure: money(profit.mean), note: `95% interval ${moneyInterval(profit)}` },
    {
      label: "At the current rates",
      figure: money(currentProfit.mean),
      note: `95% interval ${moneyInterval(currentProfit)}`,
    },
    most,
  ];
}

/** What a reader should know before using the rates. */
export function pricingCautions({ stoppedBy, evaluation, passes }: LanePricing): string[] {
  return [
    stoppedBy !== "completed" &&
      `The run was ${STOPPED[stoppedBy]} after ${passes} ${passes === 1 ? "pass" : "passes"}. ${passes > 0 ? "These are the best rates so far" : "These are only the rates that the search starts from"}${evaluation ? "" : ", and their gain was not measured"}.`,
    evaluation !== null &&
      interval95(evaluation.gain)[0] <= 0 &&
      "The new rates are not shown to earn more than the current ones.",
  ].filter((caution) => caution !== false);
}
