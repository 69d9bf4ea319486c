import type { Plan, PlayedPlan, PolicyResult } from "@freightopt/dual-frank-wolfe";
import type { Estimate } from "@freightopt/foundation";
import { alignColumns, counted, money, moneyError, percent } from "../shell/format.js";

export const RULE_OF_THUMB = "post every load as if it had no truck; take postings down before trucks idle";

/** One way to run the day, against load bifurcation. */
export interface WayToRun {
  readonly name: string;
  readonly note: string;
  readonly saving: Estimate;
  /** Of what load bifurcation costs. */
  readonly share: number;
}

export const withError = (estimate: Estimate): string => `${money(estimate.mean)} ± ${moneyError(estimate)}`;

/** For `--json`. */
export const withoutDays = ({ dayCosts, ...figures }: PolicyResult): object => figures;

export const policiesWithoutDays = (policies: Readonly<Record<string, PolicyResult>> | null): object | null =>
  policies && Object.fromEntries(Object.entries(policies).map(([policy, result]) => [policy, withoutDays(result)]));

/** Prices for booking limits must not be left up, so their figures go by another name. */
export const howPlanIsRun = ({ bookingLimits }: Plan): string => (bookingLimits ? "With limits" : "Left as posted");

/** The live desk, the plan and the rule of thumb, if they were played. The plan's own simulation has the more days. */
export function waysToRun(plan: Plan, played: PlayedPlan | undefined): [WayToRun, WayToRun, WayToRun] | undefined {
  if (!played?.policies) return undefined;
  const { lba, live, posted, ruleOfThumb } = played.policies;
  const usual = plan.bifurcationCost ?? lba.cost.mean;
  const way = (name: string, note: string, saving: Estimate): WayToRun => ({
    name,
    note,
    saving,
    share: usual > 0 ? saving.mean / usual : 0,
  });
  const kept = plan.bookingLimits ? "these prices, with each group taken down at its limit" : "these prices, all day";
  return [
    way("Run live", "answer each booking, and learn each lane's rates", live.saving),
    way(howPlanIsRun(plan), kept, plan.saving ?? posted.saving),
    way("Rule of thumb", RULE_OF_THUMB, ruleOfThumb.saving),
  ];
}

/** The lines that lead a plan's summary. */
export function describeSavings(plan: Plan, played: PlayedPlan | undefined): string[] {
  const ways = waysToRun(plan, played);
  if (!played) return [];
  if (!ways) {
    const why =
      played.stoppedBy === "completed" ? "this day is large; ask for it with --live-days" : "the run was stopped";
    return [`The live desk was not played, since ${why}.`, ""];
  }
  const lines = alignColumns(ways.map(({ name, saving, share }) => [name, withError(saving), percent(share)]));
  return [
    "A day's saving on the usual practice, load bifurcation (± one standard error):",
    ...lines.map((line, at) => `${line}  ${ways[at]!.note}`),
    `Live and the rule were played for ${counted(played.days, "simulated day")}${played.stoppedBy === "completed" ? "" : " before being stopped"}.` +
      (plan.bookingLimits ? "" : " To come near live with a spreadsheet, add --booking-limits."),
    "",
  ];
}
