import { InputError, type RunOptions } from "@freightopt/foundation";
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
import { inJsonFile, readJsonFile } from "../shell/text-file.js";
import { describeSamples, evaluationRows } from "./describe-evaluation.js";
import type { InventoryFlags } from "./flags.js";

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
  locate(place: string): string;
  fit(options: RunOptions): Promise<Fitted>;
  /** For a model that learns on from a saved policy, which is then saved again. */
  update?(saved: Fitted["policy"]): Fitted["policy"];
  /** `fitted` is undefined if the policy was saved. */
  decide(policy: Fitted["policy"], fitted: Fitted | undefined, options: RunOptions): Decided | Promise<Decided>;
  evaluate(policy: Fitted["policy"], options: RunOptions & Pick<InventoryFlags, "samples">): Promise<Evaluation | null>;
}

function readPolicy(path: string): Promise<unknown> {
  const expected = 'the policy.json that "freightopt inventory" wrote';
  return readJsonFile(path, { expected, root: "policy" }, (text) => {
    try {
      return JSON.parse(text);
    } catch {
      throw new InputError("policy", `is not whole JSON; expected ${expected}, so copy it again`);
    }
  });
}

/** What every inventory command does: fit a policy or take a saved one, decide for today, evaluate, and write it all. */
export async function runModel<Fitted extends Fit<unknown>>(
  model: InventoryModel<Fitted>,
  flags: InventoryFlags,
  context: CommandContext,
): Promise<Answer> {
  const { out = DEFAULT_OUT, policy: path, samples } = flags;
  const saved = path === undefined ? undefined : await readPolicy(path);
  await prepareOutFolder(out);
  const locate = (place: string): string =>
    path !== undefined && /^policy\b/.test(place) ? inJsonFile(path, "policy")(place) : model.locate(place);
  const { policy, decided, evaluation, fitted } = await locatingFaults(locate, async () => {
    const options = context.runOptions();
    const fitted =
      path === undefined
        ? await model.fit({ ...options, timeLimitSeconds: options.timeLimitSeconds! * (flags.evaluate ? 0.6 : 1) })
        : undefined;
    const policy = fitted ? fitted.policy : (model.update?.(saved) ?? saved);
    const decided = await model.decide(policy, fitted, context.runOptions());
    // After Ctrl-C the user wants the decisions, not two samples of each baseline.
    const evaluation =
      flags.evaluate && !context.signal.aborted
        ? await model.evaluate(policy, { ...context.runOptions(), samples })
        : null;
    return { fitted, policy, decided, evaluation: evaluation?.policies.length ? evaluation : null };
  });
  const stoppedBy = fitted?.stoppedBy ?? "completed";
  const cautions = [
    ...(stoppedBy === "completed" ? [] : [`The fit was ${STOPPED[stoppedBy]}, so the policy may be weak.`]),
    ...(decided.cautions ?? []),
  ];
  for (const caution of cautions) context.warn(caution);
  const text = `${JSON.stringify(policy)}\n`;
  const { files, wrote } = await writeOutputs(
    out,
    {
      ...decided.tables,
      "policy.json": text,
      "report.html": inventoryReport(model.title, { ...decided, cautions }, evaluation),
    },
    await keepEarlier(out, "policy", text),
  );
  return {
    json: { ...decided.json, stoppedBy, evaluation, files },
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
