import { join } from "node:path";
import { type Backtest, backtest } from "@freightopt/dual-frank-wolfe";
import type { Estimate } from "@freightopt/foundation";
import { writeFileAtomically } from "@freightopt/tables";
import { backtestReport, POLICY_NAMES } from "../report/backtest-report.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { alignColumns, counted, money, moneyError, percent } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { type PlanFlags, planOptions } from "./flags.js";
import { readProblem } from "./read-problem.js";

const withError = (estimate: Estimate): string => `${money(estimate.mean)} ± ${moneyError(estimate)}`;

function describeBacktest({ days, policies, repricingGain, lowerBound, stoppedBy }: Backtest): string[] {
  const bound = `No policy can expect to pay less than ${money(lowerBound)}.`;
  if (!policies || !repricingGain)
    return ["Stopped before two days were played, so there is nothing to compare.", bound];
  const usual = policies.lba.cost.mean;
  const rows = Object.entries(POLICY_NAMES).map(([policy, name]) => {
    const { cost, saving } = policies[policy as keyof typeof POLICY_NAMES];
    return [
      name,
      withError(cost),
      ...(policy === "lba" ? [] : [withError(saving), percent(usual > 0 ? saving.mean / usual : 0)]),
    ];
  });
  return [
    `Played ${counted(days, "simulated day")}${stoppedBy === "completed" ? "" : " before being stopped"}. Every policy met the same carriers.`,
    "",
    ...alignColumns([["Policy", "Cost of a day", "Saving", ""], ...rows]),
    "",
    `Re-pricing saves ${withError(repricingGain)} a day over the refined plan. ± is one standard error.`,
    bound,
  ];
}

export async function runBacktest(path: string, flags: PlanFlags, context: CommandContext): Promise<Answer> {
  const { problem, history, locate } = await readProblem(path, flags, context);
  const { out = DEFAULT_OUT } = flags;
  await prepareOutFolder(out);
  const result = await locatingFaults(locate, () => backtest(problem, planOptions(flags, context)));
  const lines = describeBacktest(result);
  const report = join(out, "report.html");
  await writeFileAtomically(report, backtestReport(result, history));
  const figures = Object.entries(result.policies ?? {}).map(([policy, { cost, saving }]) => [policy, { cost, saving }]);
  return {
    json: { ...result, policies: result.policies && Object.fromEntries(figures), files: { report } },
    summary: [...lines, "", `Wrote report.html to ${out}`],
  };
}
