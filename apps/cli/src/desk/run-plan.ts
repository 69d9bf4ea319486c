import { planPrices, playPlan } from "@freightopt/dual-frank-wolfe";
import { showValue } from "@freightopt/foundation";
import { DEFAULT_OUT } from "../shell/flags.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { type PlanFlags, planOptions } from "./flags.js";
import { readProblem } from "./read-problem.js";
import { writePlan } from "./write-plan.js";

const MOST_WARNINGS = 10;

export async function runPlan(path: string, flags: PlanFlags, context: CommandContext): Promise<Answer> {
  const { problem, locate, ...basis } = await readProblem(path, flags, context);
  const { out = DEFAULT_OUT } = flags;
  await prepareOutFolder(out);
  const plan = await locatingFaults(locate, () => planPrices(problem, planOptions(flags, context)));

  const idle = [...plan.contracts.entries()].filter(([, { matchesLoads }]) => !matchesLoads);
  for (const [at, { contractId }] of idle.slice(0, MOST_WARNINGS)) {
    const needs =
      problem.contracts[at]!.kind === "regional" ? ", and that the loads have pickup times and transit hours" : "";
    context.warn(
      `${locate(`contracts[${at}]`)}: contract ${showValue(contractId)} matches no load; check its places, equipment and shift${needs}`,
    );
  }
  if (idle.length > MOST_WARNINGS) context.warn(`${idle.length - MOST_WARNINGS} more contracts match no load`);
  const { liveDays = plan.method === "best" && flags.samples !== 0 ? undefined : 0 } = flags;
  const options = { ...context.runOptions(), executor: context.executor, samples: liveDays };
  return writePlan(plan, out, basis, context, { played: liveDays === 0 ? undefined : await playPlan(plan, options) });
}
