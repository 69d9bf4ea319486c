import { vehicleValues } from "@freightopt/fleet-adp";
import { fleetTrainingReport } from "../report/fleet-training-report.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { alignColumns, fixed, money } from "../shell/format.js";
import { keepEarlier } from "../shell/keep-earlier.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { tableOf, writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { describeProblem } from "./describe.js";
import type { TrainFlags } from "./flags.js";
import { readPolicy, train, withPolicy } from "./policies.js";
import { readFleetProblem } from "./read-problem.js";

const VALUES_LISTED = 5;

export async function runTrain(path: string, flags: TrainFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, resume } = flags;
  const start = resume === undefined ? undefined : await readPolicy(resume);
  const { problem, locate } = await readFleetProblem(path, flags, context, start?.periods);
  if (!problem.forecast?.length) context.warn(`${path} has no forecast, so the policy learns only the listed loads`);
  await prepareOutFolder(out);
  const training = await locatingFaults(withPolicy(locate, "start", resume ?? ""), () =>
    train(problem, flags, context, { start }),
  );
  const { policy, ...answer } = training;
  const values = vehicleValues(policy);
  const text = `${JSON.stringify(policy)}\n`;
  const earlier = await keepEarlier(out, "policy", text);
  const { files, wrote } = await writeOutputs(
    out,
    {
      "policy.json": text,
      "values.csv": tableOf(values, {
        type: (each) => each.type,
        location: (each) => each.location,
        period: (each) => each.period,
        value: (each) => Math.round(each.value * 100) / 100,
      }),
      "report.html": fleetTrainingReport(problem, training, values),
    },
    earlier,
  );
  const first = values.reduce((least, { period }) => Math.min(least, period), Infinity);
  const best = values.filter(({ period }) => period === first).sort((a, b) => b.value - a.value);
  const rows = best.slice(0, VALUES_LISTED).map(({ location, type, value }) => [`  ${location}`, type, money(value)]);
  return {
    json: { ...answer, periods: problem.periods, files: { ...files, earlierPolicy: earlier?.path ?? null } },
    summary: [
      `Problem  ${describeProblem(problem)}`,
      `Values   ${training.values}, since ${training.reason}`,
      `Passes   ${fixed(training.passes)}`,
      ...(rows.length > 0
        ? ["", `Where one more vehicle is worth most in period ${first}:`, ...alignColumns(rows, 2)]
        : []),
      "",
      wrote,
      `To see what it earns, run: freightopt fleet compare ${path} --policy myopic --policy ${files.policy}`,
    ],
  };
}
