import { type Backtest, backtest, type PolicyResult } from "@freightopt/dual-frank-wolfe";
import type { Estimate } from "@freightopt/foundation";
import { backtestReport, namedResults } from "../report/backtest-report.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { alignColumns, counted, money, moneyError, percent } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { describeBasis, shockFigures } from "./describe-risks.js";
import { type PlanFlags, planOptions } from "./flags.js";
import { readProblem } from "./read-problem.js";

const withError = (estimate: Estimate): string => `${money(estimate.mean)} ± ${moneyError(estimate)}`;

function describeBacktest({ days, policies, unaware, repricingGain, lowerBound, stoppedBy }: Backtest): string[] {
  const bound = `No policy can expect to pay less than ${money(lowerBound)}.`;
  if (!policies || !repricingGain)
    return ["Stopped before two days were played, so there is nothing to compare.", bound];
  const usual = policies.lba.cost.mean;
  const rows = namedResults(policies, unaware).map(({ name, result: { cost, costPercentile95, saving } }, at) => [
    name,
    withError(cost),
    costPercentile95 ? money(costPercentile95.value) : "-",
    ...(at === 0 ? [] : [withError(saving), percent(usual > 0 ? saving.mean / usual : 0)]),
  ]);
  return [
    `Played ${counted(days, "simulated day")}${stoppedBy === "completed" ? "" : " before being stopped"}. Every policy met the same carriers.`,
    "",
    ...alignColumns([["Policy", "Cost of a day", "95th percentile", "Saving", ""], ...rows]),
    "",
    `Re-pricing saves ${withError(repricingGain)} a day over the refined plan. ± is one standard error.`,
    ...(unaware
      ? [`Allowing for rates and risks saves ${withError(unaware.gainOfAllowing)} a day over ignoring them.`]
      : []),
    bound,
  ];
}

export async function runBacktest(path: string, flags: PlanFlags, context: CommandContext): Promise<Answer> {
  const { problem, locate, ...basis } = await readProblem(path, flags, context);
  const { out = DEFAULT_OUT } = flags;
  await prepareOutFolder(out);
  const result = await locatingFaults(locate, () => backtest(problem, planOptions(flags, context)));
  const lines = describeBacktest(result);
  const { files, wrote } = await writeOutputs(out, { "report.html": backtestReport(result, problem, basis) });
  const withoutDays = ({ dayCosts, ...figures }: PolicyResult): object => figures;
  const figures = Object.entries(result.policies ?? {}).map(([policy, own]) => [policy, withoutDays(own)]);
  return {
    json: {
      ...result,
      policies: result.policies && Object.fromEntries(figures),
      unaware: result.unaware && withoutDays(result.unaware),
      ...shockFigures(problem, basis),
      files,
    },
    summary: [...describeBasis(problem, basis), "", ...lines, "", wrote],
  };
}
