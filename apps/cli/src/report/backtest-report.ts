import type { Backtest, DeskProblem, PolicyResult } from "@freightopt/dual-frank-wolfe";
import { interval95 } from "@freightopt/foundation";
import { RULE_OF_THUMB } from "../desk/describe-savings.js";
import type { ProblemBasis } from "../desk/read-problem.js";
import { counted, money, moneyInterval, percent } from "../shell/format.js";
import { type Bar, barChart, type Series, xyChart } from "./parts/charts.js";
import { notice, page, section, tiles, wideSection } from "./parts/page.js";
import { plainTable } from "./parts/table.js";
import { assumptionsSection, savingTile } from "./plan-report.js";

interface NamedResult {
  readonly name: string;
  readonly tone: Bar["tone"];
  readonly result: PolicyResult;
}

/** The policies in the order in which they are shown, the usual practice first. */
export function namedResults(
  { lba, dual, best, repriced }: NonNullable<Backtest["policies"]>,
  { ruleOfThumb, live, unaware }: Backtest,
): NamedResult[] {
  return [
    { name: "Load bifurcation", tone: "usual", result: lba },
    ...(ruleOfThumb ? [{ name: "Rule of thumb", tone: "other" as const, result: ruleOfThumb }] : []),
    { name: "Shadow prices", tone: "warn", result: dual },
    ...(unaware ? [{ name: "Ignoring rates and risks", tone: "warn" as const, result: unaware }] : []),
    { name: "Refined plan", tone: "ours", result: best },
    { name: "Refined and re-priced", tone: live ? "ours" : "good", result: repriced },
    ...(live ? [{ name: "Live desk", tone: "good" as const, result: live }] : []),
  ];
}

/** The cost that a share of the days stayed within. */
function costWithin(dayCosts: readonly number[]): (share: number) => number {
  const sorted = Float64Array.from(dayCosts).sort();
  return (share) => sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)]!;
}

export function backtestReport(
  backtest: Backtest,
  problem: DeskProblem,
  basis: ProblemBasis,
  conditions: readonly string[],
): string {
  const { policies, ruleOfThumb, live, repricingGain, days, lowerBound, stoppedBy } = backtest;
  const floor = `No way of pricing can be expected to cost less than ${money(lowerBound)}.`;
  if (!policies || !repricingGain) return page("Backtest", `The run was stopped before two days were played. ${floor}`);
  const usual = policies.lba.cost.mean;
  const share = (amount: number): string => percent(usual > 0 ? amount / usual : 0);
  const { saving, cost } = live ?? policies.repriced;

  const results = namedResults(policies, backtest);
  const savings = results.slice(1).map(
    ({ name, tone, result: { saving: saved } }): Bar => ({
      label: name,
      value: saved.mean,
      interval: interval95(saved),
      caption: `${money(saved.mean)} (${share(saved.mean)})`,
      tone,
    }),
  );
  // Seven lines could not be told apart, so beside the live desk only the baselines and the plan are drawn.
  const drawn = results.filter(
    ({ result }) => !live || [policies.lba, ruleOfThumb, policies.best, live].includes(result),
  );
  const distributions = drawn.map(({ name, tone, result }): Series => {
    const within = costWithin(result.dayCosts);
    return {
      name,
      tone,
      points: Array.from({ length: 49 }, (_, at) => ({ x: within((at + 1) / 50), y: (at + 1) / 50 })),
    };
  });
  const rows = results.map(({ name, result: { cost: own, costPercentile95, dayCosts } }, row) => {
    const cheaperDays = dayCosts.filter((day, at) => day < policies.lba.dayCosts[at]!).length;
    return [
      name,
      money(own.mean),
      own.standardError <= 1e-9 * own.mean ? "exact" : moneyInterval(own),
      costPercentile95 ? money(costPercentile95.value) : "–",
      row === 0 ? "–" : percent(cheaperDays / days, 0),
    ];
  });

  return page(
    "Backtest",
    `Over ${counted(days, "simulated day")}, ${live ? "the live desk" : "the refined plan with re-pricing"} cost ${money(cost.mean)} a day. That is ${money(Math.abs(saving.mean))} (${share(Math.abs(saving.mean))}) ` +
      `${saving.mean >= 0 ? "less" : "more"} than load bifurcation, the usual practice of splitting the loads first. ${floor}`,
    notice(
      stoppedBy !== "completed" && "The run was cut short, so it has fewer days or rougher plans than were asked for.",
    ),
    notice(conditions.length > 0 && conditions.join(" ")),
    tiles([
      savingTile(live ? "Saved a day, run live" : "Saving a day", saving, true),
      savingTile("Saved, left as posted", policies.best.saving),
      ruleOfThumb
        ? savingTile("Saved by the rule of thumb", ruleOfThumb.saving)
        : savingTile("Gained by re-pricing", repricingGain),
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
      "Shadow prices ignore chance; the refined plan allows for it; re-pricing reacts to each round's bookings. " +
        (live ? `The live desk answers each booking. The rule of thumb is: ${RULE_OF_THUMB}. ` : "") +
        "Averages have the carriers' luck taken out, where it can be measured.",
      plainTable([
        ["Policy", "Average day", "95% interval", "One day in 20 is worse than", "Days cheaper than usual"],
        ...rows,
      ]),
    ),
    assumptionsSection(problem, basis),
  );
}
