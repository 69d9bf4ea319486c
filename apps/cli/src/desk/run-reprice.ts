import { dirname } from "node:path";
import { reprice } from "@freightopt/dual-frank-wolfe";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import { planOptions, type RepriceFlags } from "./flags.js";
import { inPlanFile, readBooked, readPlan } from "./read-plan.js";
import { writePlan } from "./write-plan.js";

export async function runReprice(path: string, flags: RepriceFlags, context: CommandContext): Promise<Answer> {
  const earlier = await readPlan(path);
  const booked = await readBooked(flags.booked, earlier, flags, context);
  const { round, out = dirname(path) } = flags;
  if (round < earlier.firstRound)
    context.warn(`--round ${round} goes back: ${path} was re-priced for round ${earlier.firstRound} already`);
  await prepareOutFolder(out);
  const locate = (place: string): string => (place === "round" ? "--round" : inPlanFile(path)(place));
  const options = { ...planOptions(flags, context), round, bookedLoadIds: [...booked.keys()] };
  return writePlan(await locatingFaults(locate, () => reprice(earlier, options)), out);
}
