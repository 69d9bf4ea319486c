import type { Backtest } from "@freightopt/dual-frank-wolfe";
import { interval95 } from "@freightopt/foundation";
import type { FittedHistory } from "../fit/read-history.js";
import { counted, money, moneyInterval, percent } from "../shell/format.js";
import { type Bar, barChart, type Series, xyChart } from "./parts/charts.js";
import { notice, page, section, tiles, wideSection } from "./parts/page.js";
import { plainTable } from "./parts/table.js";
import { assumptionsSection } from "./plan-report.js";

export const POLICY_NAMES = {
  lba: "Load bifurcation",
  dual: "Shadow prices",
  best: "Refined plan",
  repriced: "Refined and re-priced",
} as const;

const TONES = { lba: "usual", dual: "warn", best: "ours", repriced: "good" } as const;
const POLICIES = Object.keys(POLICY_NAMES) as (keyof typeof POLICY_NAMES)[];

/** The cost that a share of the days stayed within. */
function costWithin(dayCosts: readonly number[]): (share: number) => number {
  const sorted = Float64Array.from(dayCosts).sort();
  return (share) => sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)]!;
}

export function backtestReport(
  { policies, repricingGain, days, lowerBound, stoppedBy }: Backtest,
  history: FittedHistory | undefined,
): string {
  const floor = `No way of pricing can be expected to cost less than ${money(lowerBound)}.`;
  if (!policies || !repricingGain) return page("Backtest", `The run was stopped before two days were played. ${floor}`);
  const usual = policies.lba.cost.mean;
  const share = (amount: number): string => percent(usual > 0 ? amount / usual : 0);
  const { saving, cost } = policies.repriced;

  const savings = POLICIES.slice(1).map((policy): Bar => {
    const saved = policies[policy].saving;
    return {
      label: POLICY_NAMES[policy],
      value: saved.mean,
      interval: interval95(saved),
      caption: `${money(saved.mean)} (${share(saved.mean)})`,
      tone: TONES[policy],
    };
  });
  const distributions = POLICIES.map((policy): Series => {
    const within = costWithin(policies[policy].dayCosts);
    return {
      name: POLICY_NAMES[policy],
      tone: TONES[policy],
      points: Array.from({ length: 49 }, (_, at) => ({ x: within((at + 1) / 50), y: (at + 1) / 50 })),
    };
  });
  const rows = POLICIES.map((policy) => {
    const { cost: own, dayCosts } = policies[policy];
    const cheaperDays = dayCosts.filter((day, at) => day < policies.lba.dayCosts[at]!).length;
    return [
      POLICY_NAMES[policy],
      money(own.mean),
      policy === "lba" ? "exact" : moneyInterval(own),
      money(costWithin(dayCosts)(0.95)),
      policy === "lba" ? "–" : percent(cheaperDays / days, 0),
    ];
  });

  return page(
    "Backtest",
    `Over ${counted(days, "simulated day")}, the refined plan with re-pricing cost ${money(cost.mean)} a day. That is ${money(Math.abs(saving.mean))} (${share(Math.abs(saving.mean))}) ` +
      `${saving.mean >= 0 ? "less" : "more"} than load bifurcation, the usual practice of splitting the loads first. ${floor}`,
    notice(
      stoppedBy !== "completed" && "The run was cut short, so it has fewer days or rougher plans than were asked for.",
    ),
    tiles([
      {
        label: "Saving a day",
        figure: money(saving.mean),
        note: `95% interval ${moneyInterval(saving)}`,
        isGood: interval95(saving)[0] > 0,
      },
      {
        label: "Of it from re-pricing",
        figure: money(repricingGain.mean),
        note: `95% interval ${moneyInterval(repricingGain)}`,
      },
      { label: "Usual practice", figure: money(usual), note: "split the loads first" },
      { label: "Proved floor", figure: money(lowerBound), note: "no pricing can expect less" },
    ]),
    section(
      "Saving over the usual practice",
      "A day on average, with 95% intervals. Every policy met the same carriers.",
      barChart("Saving by policy", savings),
    ),
    section(
      "Good days and bad days",
      "The share of days that cost no more than a given sum. Further left is better.",
      xyChart(
        "Cost of a day by policy",
        { label: "Cost of a day" },
        { label: "Share of days", zero: true, format: (part) => percent(part, 0) },
        distributions,
      ),
    ),
    wideSection(
      "Policies",
      "Shadow prices ignore chance; the refined plan allows for it; re-pricing reacts to each round's bookings. Averages have the carriers' luck taken out.",
      plainTable([
        ["Policy", "Average day", "95% interval", "One day in 20 is worse than", "Days cheaper than usual"],
        ...rows,
      ]),
    ),
    assumptionsSection(history),
  );
}
