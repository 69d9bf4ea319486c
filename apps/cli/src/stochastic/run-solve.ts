import { basename, join } from "node:path";
import { InputError } from "@freightopt/foundation";
import { type MeanCvar, solveProgram } from "@freightopt/stochastic-cuts";
import { stochasticReport } from "../report/stochastic-report.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { alignColumns } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { inJsonFile } from "../shell/text-file.js";
import type { SolveFlags } from "./command.js";
import { readCuts, writeWithCuts } from "./cuts-file.js";
import { cautionsOf, describeSize, describeStatus, figuresOf, type SolvedProgram } from "./describe-result.js";
import { listValues, valueFiles } from "./named-values.js";
import { readProgram } from "./read-program.js";

const FLAG_OF_OPTION = new Map([
  ["method", "--method"],
  ["maxIterations", "--iterations"],
  ["samples", "--samples"],
  ["scenarios", "--scenarios"],
  ["risk", "--cvar-weight with --cvar-tail"],
  ["risk.tailShare", "--cvar-tail"],
]);

function riskOf({ cvarWeight: weight, cvarTail: tailShare }: SolveFlags): MeanCvar | undefined {
  if (weight === undefined && tailShare === undefined) return undefined;
  if (weight === 0) return { weight, tailShare: 1 };
  if (weight !== undefined && tailShare !== undefined) return { weight, tailShare };
  throw new InputError(
    weight === undefined ? "--cvar-weight" : "--cvar-tail",
    "is missing; give both, such as --cvar-weight 0.5 --cvar-tail 0.1 for half the weight on the worst 10%",
  );
}

function summarise(solved: SolvedProgram): string[] {
  const figures = figuresOf(solved);
  const numbers = alignColumns(figures.map(({ label, figure }) => [label, figure]));
  const cautions = cautionsOf(solved);
  return [
    `Program  ${solved.sources.map((path) => basename(path)).join(", ")}: ${describeSize(solved)}`,
    `Method   ${solved.method}, since ${solved.methodReason}`,
    `Status   ${describeStatus(solved)}`,
    ...(figures.length > 0 ? ["", ...numbers.map((line, at) => `${line}  ${figures[at]!.note}`)] : []),
    ...(cautions.length > 0 ? ["", ...cautions] : []),
    ...listValues("First-stage decisions", solved.firstStage ?? []),
  ];
}

export async function runSolve(path: string, flags: SolveFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, resume } = flags;
  const risk = riskOf(flags);
  const { program, sources } = await readProgram(path, flags, context);
  const resumed = resume === undefined ? undefined : await readCuts(resume);
  await prepareOutFolder(out);
  const locate = (place: string): string =>
    resume !== undefined && /^cuts\b/.test(place)
      ? inJsonFile(resume, "cuts")(place)
      : (FLAG_OF_OPTION.get(place) ?? (place === "program" ? path : place));
  const result = await locatingFaults(locate, () =>
    solveProgram(program, {
      ...context.runOptions(),
      executor: context.executor,
      method: flags.method,
      gap: flags.gap,
      maxIterations: flags.iterations,
      samples: flags.samples,
      scenarios: flags.scenarios,
      risk,
      cuts: resumed,
      needsCuts: flags.saveCuts,
      informationValues: flags.information,
    }),
  );
  for (const warning of result.warnings) context.warn(warning);
  const solved: SolvedProgram = { ...result, sources, risk: risk?.weight ? risk : (resumed?.risk ?? null) };

  const [decisions, state] = valueFiles(out, result.firstStage ?? [], result.firstState ?? []);
  const report = { path: join(out, "report.html"), chunks: stochasticReport(solved) };
  const kept = await writeWithCuts(out, result.cuts, [decisions, state, report]);
  const { cuts: _, ...answer } = solved;
  return {
    json: { ...answer, files: { decisions: decisions.path, state: state.path, report: report.path, ...kept } },
    summary: [
      ...summarise(solved),
      "",
      `Wrote decisions.csv, state.csv${kept.cuts ? ", cuts.json" : ""} and report.html to ${out}`,
      ...(kept.earlierCuts ? [`The cuts of an earlier run are now in ${kept.earlierCuts}`] : []),
    ],
  };
}
