import { type Backtest, backtest } from "@freightopt/dual-frank-wolfe";
import { backtestReport, namedResults } from "../report/backtest-report.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { alignColumns, counted, money, percent } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { describeBasis, shockFigures } from "./describe-risks.js";
import { policiesWithoutDays, withError, withoutDays } from "./describe-savings.js";
import { type BacktestFlags, planOptions, trueMarketOf } from "./flags.js";
import { readProblem } from "./read-problem.js";

const describeTrueMarket = ({ trueLevel = 1, trueMarketShock = 0, trueLaneShock = 0 }: BacktestFlags): string =>
  `No policy was told that carriers really ask ${trueLevel} times the curves, with a market shock of ${percent(trueMarketShock)} and a lane shock of ${percent(trueLaneShock)}.`;

function describeBacktest(result: Backtest): string[] {
  const { days, policies, live, unaware, repricingGain, lowerBound, stoppedBy } = result;
  const bound = `No policy can expect to pay less than ${money(lowerBound)}.`;
  if (!policies || !repricingGain)
    return ["Stopped before two days were played, so there is nothing to compare.", bound];
  const usual = policies.lba.cost.mean;
  const rows = namedResults(policies, result).map(({ name, result: { cost, costPercentile95, saving } }, at) => [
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
    live
      ? `The live desk saves ${withError(live.gainOverRuleOfThumb)} a day over the rule of thumb.`
      : "The live desk and the rule of thumb were not played; --live plays them, however long that takes.",
    `Re-pricing saves ${withError(repricingGain)} a day over the refined plan. ± is one standard error.`,
    ...(unaware
      ? [`Allowing for rates and risks saves ${withError(unaware.gainOfAllowing)} a day over ignoring them.`]
      : []),
    bound,
  ];
}

export async function runBacktest(path: string, flags: BacktestFlags, context: CommandContext): Promise<Answer> {
  const { problem, locate, ...basis } = await readProblem(path, flags, context);
  const { out = DEFAULT_OUT } = flags;
  await prepareOutFolder(out);
  const trueMarket = trueMarketOf(flags);
  const options = { ...planOptions(flags, context), trueMarket, live: flags.live };
  const result = await locatingFaults(locate, () => backtest(problem, options));
  const conditions = [
    ...(trueMarket ? [describeTrueMarket(flags)] : []),
    ...(flags.bookingLimits ? ["The refined plans keep to booking limits."] : []),
  ];
  const { files, wrote } = await writeOutputs(out, {
    "report.html": backtestReport(result, problem, basis, conditions),
  });
  const { policies, ruleOfThumb, live, unaware } = result;
  return {
    json: {
      ...result,
      policies: policiesWithoutDays(policies),
      ruleOfThumb: ruleOfThumb && withoutDays(ruleOfThumb),
      live: live && withoutDays(live),
      unaware: unaware && withoutDays(unaware),
      ...shockFigures(problem, basis),
      trueMarket,
      files,
    },
    summary: [...describeBasis(problem, basis), ...conditions, "", ...describeBacktest(result), "", wrote],
  };
}
