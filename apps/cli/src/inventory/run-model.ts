import type { RunOptions } from "@freightopt/foundation";
import type { Evaluation, Fit } from "@freightopt/inventory-adp";
import { inventoryReport } from "../report/inventory-report.js";
import type { Content } from "../report/parts/html.js";
import type { Tile } from "../report/parts/page.js";
import { listFigures, STOPPED } from "../shell/describe.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { alignColumns } from "../shell/format.js";
import { keepEarlier } from "../shell/keep-earlier.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { type Outputs, writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { inJsonFile, readSavedJson } from "../shell/text-file.js";
import { describeSamples, evaluationRows } from "./describe-evaluation.js";
import { type InventoryFlags, wantsEvaluation } from "./flags.js";

/** So far past the time limit, no comparison is begun: setting one up can take as long as setting up the fit. */
const LATE_MS = 250;

/** Today's decisions, in each form that they take. */
export interface Decided {
  /** One or two sentences on the problem, for the summary and the report. */
  readonly lead: string;
  readonly figures: readonly Tile[];
  /** What the user must not miss. Each is a warning too. */
  readonly cautions?: readonly string[];
  /** For the terminal, after the figures. */
  readonly lines: readonly string[];
  readonly json: object;
  /** Among them decisions.csv. */
  readonly tables: Outputs;
  readonly sections: Content;
}

/** One model on one problem that has been read. */
export interface InventoryModel<Fitted extends Fit<unknown>> {
  /** Of the report. */
  readonly title: string;
  /** Of the tables that shape a policy, without today's state. */
  readonly digest?: string;
  locate(place: string): string;
  fit(options: RunOptions): Promise<Fitted>;
  /** For a model that learns on from a saved policy, which is then saved again. */
  update?(saved: Fitted["policy"]): Fitted["policy"];
  /** `fitted` is undefined if the policy was saved. */
  decide(policy: Fitted["policy"], fitted: Fitted | undefined, options: RunOptions): Decided | Promise<Decided>;
  evaluate(policy: Fitted["policy"], options: RunOptions & Pick<InventoryFlags, "samples">): Promise<Evaluation | null>;
}

/** The command adds this to a library's policy. It is absent from one that a program saved. */
interface Stamped {
  /** Of the tables that the policy last learned from. */
  readonly tablesDigest?: string;
}

function cautionOfTables({ digest, update }: InventoryModel<Fit<unknown>>, saved: Stamped | undefined): string[] {
  if (digest === undefined || saved?.tablesDigest === undefined) return [];
  if (update)
    return digest === saved.tablesDigest
      ? ["The policy has already learned from this history, which now counts twice. Give it only the new periods."]
      : [];
  return digest === saved.tablesDigest
    ? []
    : [
        "The tables have changed since the policy was fitted, and it decides by the old ones. Drop --policy to fit anew.",
      ];
}

/** What every inventory command does: fit a policy or take a saved one, decide for today, evaluate, and write it all. */
export async function runModel<Fitted extends Fit<unknown>>(
  model: InventoryModel<Fitted>,
  flags: InventoryFlags,
  context: CommandContext,
): Promise<Answer> {
  const { out = DEFAULT_OUT, policy: path, samples } = flags;
  const isEvaluated = wantsEvaluation(flags);
  const saved =
    path === undefined
      ? undefined
      : await readSavedJson<Stamped>(path, 'the policy.json that "freightopt inventory" wrote');
  await prepareOutFolder(out);
  const locate = (place: string): string =>
    path !== undefined && /^policy\b/.test(place) ? inJsonFile(path, "policy")(place) : model.locate(place);
  const { policy, decided, scored, fitted, isLate } = await locatingFaults(locate, async () => {
    const options = context.runOptions();
    const lateAt = performance.now() + 1000 * options.timeLimitSeconds! + LATE_MS;
    const fitted =
      path === undefined
        ? await model.fit({ ...options, timeLimitSeconds: options.timeLimitSeconds! * (isEvaluated ? 0.6 : 1) })
        : undefined;
    const policy = fitted ? fitted.policy : (model.update?.(saved) ?? saved);
    const decided = await model.decide(policy, fitted, context.runOptions());
    const isLate = isEvaluated && performance.now() > lateAt;
    // After Ctrl-C the user wants the decisions, not two samples of each baseline.
    const evaluation =
      isEvaluated && !isLate && !context.signal.aborted
        ? await model.evaluate(policy, { ...context.runOptions(), samples })
        : null;
    return { fitted, policy, decided, scored: evaluation, isLate };
  });
  const evaluation = scored?.policies.length ? scored : null;
  const stoppedBy = fitted?.stoppedBy ?? "completed";
  const cautions = [
    ...(stoppedBy === "completed" ? [] : [`The fit was ${STOPPED[stoppedBy]}, so the policy may be weak.`]),
    ...(fitted?.warnings ?? []),
    ...(scored && !evaluation && scored.stoppedBy !== "completed"
      ? [`The comparison with the baselines was ${STOPPED[scored.stoppedBy]} before it had a result.`]
      : []),
    ...(isLate ? ["No time was left for the comparison with the baselines."] : []),
    ...cautionOfTables(model, saved),
    ...(decided.cautions ?? []),
  ];
  for (const caution of cautions) context.warn(caution);
  const tablesDigest = (fitted || model.update ? model.digest : undefined) ?? saved?.tablesDigest;
  const text = `${JSON.stringify({ ...(policy as object), tablesDigest })}\n`;
  const earlier = await keepEarlier(out, "policy", text);
  const { files, wrote } = await writeOutputs(
    out,
    {
      ...decided.tables,
      "policy.json": text,
      "report.html": inventoryReport(model.title, { ...decided, cautions }, evaluation),
    },
    earlier,
  );
  return {
    json: {
      ...decided.json,
      stoppedBy: stoppedBy === "completed" ? (isLate ? "time-limit" : (scored?.stoppedBy ?? stoppedBy)) : stoppedBy,
      evaluation,
      files: { ...files, earlierPolicy: earlier?.path ?? null },
    },
    summary: [
      decided.lead,
      "",
      ...listFigures(decided.figures),
      ...decided.lines,
      ...(evaluation ? ["", ...alignColumns(evaluationRows(evaluation)), describeSamples(evaluation)] : []),
      "",
      wrote,
    ],
  };
}
