import {
  comparePolicies,
  type FleetPolicy,
  type FleetProblem,
  informationValues,
  type Training,
  vehicleValues,
} from "@freightopt/fleet-adp";
import { InputError, interval95, showValue } from "@freightopt/foundation";
import { csvChunks } from "@freightopt/tables";
import { fleetComparisonReport } from "../report/fleet-comparison-report.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { alignColumns, counted } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { tidy, writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { describeProblem } from "./describe.js";
import {
  comparisonRows,
  describeInformation,
  describeSamples,
  hasInterval,
  informationRows,
  skippedLines,
  verdicts,
} from "./describe-comparison.js";
import type { CompareFlags } from "./flags.js";
import { policyNamed, shareOfRun, train } from "./policies.js";
import { ALL_POLICIES } from "./policy-names.js";
import { readFleetProblem } from "./read-problem.js";

const DEFAULT_POLICIES = ALL_POLICIES.slice(0, 3);

async function policiesOf(flags: CompareFlags): Promise<Map<string, FleetPolicy | undefined>> {
  const policies = new Map<string, FleetPolicy | undefined>();
  const asked = flags.policy ?? DEFAULT_POLICIES;
  for (const name of asked.flatMap((each) =>
    each === "all" ? ALL_POLICIES.filter((one) => !asked.includes(one)) : each,
  )) {
    if (policies.has(name)) throw new InputError("--policy", `${showValue(name)} is named twice; keep one`);
    policies.set(name, await policyNamed(name, flags));
  }
  if (flags.information && flags.replay)
    throw new InputError(
      "--information",
      "works on draws from the forecast, not on a replay; drop one of the two flags",
    );
  return policies;
}

/** Or the reason why this problem cannot be learned, so that the other policies can still be played. */
async function tryTraining(
  problem: FleetProblem,
  flags: CompareFlags,
  context: CommandContext,
): Promise<Training | string> {
  try {
    return await train(problem, flags, context, { timeShare: 0.4 });
  } catch (error) {
    const issue = error instanceof InputError ? error.issues[0] : undefined;
    if (issue?.place !== "rates") throw error;
    return issue.message.replace(/^.*?\bsince /, "");
  }
}

export async function runCompare(path: string, flags: CompareFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, samples, lastPeriod, stretchPeriods, bound, horizon } = flags;
  const named = await policiesOf(flags);
  const saved = [...named.values()].find((policy) => policy?.kind === "learned");
  const { problem, replays, locate } = await readFleetProblem(path, flags, context, saved?.periods);
  if (replays && problem.loads?.length)
    context.warn(`every replayed horizon also has the ${counted(problem.loads.length, "row")} of the loads table`);
  await prepareOutFolder(out);
  const tried = named.has("learned")
    ? await locatingFaults(locate, () => tryTraining(problem, flags, context))
    : undefined;
  const training = typeof tried === "string" ? undefined : tried;
  if (training) named.set("learned", training.policy);
  else named.delete("learned");

  const policies = Object.fromEntries(named) as Record<string, FleetPolicy>;
  const playing = (timeShare: number) => ({
    ...shareOfRun(context, timeShare),
    executor: context.executor,
    samples,
    lastPeriod,
  });
  const histories = replays && [...replays.values()];
  const played = await locatingFaults(locate, () =>
    comparePolicies(problem, policies, { ...playing(flags.information ? 0.4 : 1), histories, bound, stretchPeriods }),
  );
  const comparison = {
    ...played,
    skipped: [...played.skipped, ...(typeof tried === "string" ? [{ name: "learned", reason: tried }] : [])],
  };
  const informed = flags.information ? comparison.policies.at(-1)?.name : undefined;
  const information =
    informed === undefined
      ? null
      : {
          policy: informed,
          ...(await locatingFaults(locate, () =>
            informationValues(problem, { ...playing(1), horizon, policy: policies[informed] }),
          )),
        };

  // A run that was stopped may have gaps among its samples, so only a whole one can name them.
  const names = replays && comparison.stoppedBy === "completed" ? [...replays.keys()] : [];
  const columns = [
    ...comparison.policies.map(({ profits }) => profits),
    ...(comparison.bound ? [comparison.bound.bySample] : []),
  ];
  const learned = training?.policy ?? saved;
  const lead = describeSamples(comparison, replays !== undefined);
  const { files, wrote } = await writeOutputs(out, {
    "samples.csv": csvChunks(
      ["sample", ...comparison.policies.map(({ name }) => name), ...(comparison.bound ? ["hindsight_bound"] : [])],
      Array.from({ length: comparison.samples }, (_, at) => [
        names[at] ?? at + 1,
        ...columns.map((each) => tidy(each[at]!)),
      ]),
    ),
    "report.html": fleetComparisonReport({
      lead: `${describeProblem(problem)}. ${lead}`,
      comparison,
      information,
      learningCurve: training?.learningCurve ?? [],
      values: learned ? vehicleValues(learned) : [],
    }),
  });
  const hasRows = comparison.policies.length > 0;
  return {
    json: {
      ...comparison,
      policies: comparison.policies.map((score) => ({
        ...score,
        gainInterval: hasInterval(score.gain) ? interval95(score.gain) : null,
      })),
      periods: problem.periods,
      training: training ? { values: training.values, passes: training.passes, stoppedBy: training.stoppedBy } : null,
      information,
      files,
    },
    summary: [
      lead,
      ...(hasRows ? ["", ...alignColumns(comparisonRows(comparison))] : []),
      "",
      ...verdicts(comparison),
      ...skippedLines(comparison),
      ...(flags.policy ? [] : ["Add --policy all for every policy that suits this problem."]),
      ...(information ? ["", describeInformation(information), ...alignColumns(informationRows(information))] : []),
      "",
      wrote,
    ],
  };
}
