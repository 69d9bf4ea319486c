import { exampleFolder } from "../init/example-list.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import type { PlanFlags } from "./flags.js";
import { runPlan } from "./run-plan.js";

export async function runDemo(flags: PlanFlags, context: CommandContext): Promise<Answer> {
  const { json, summary } = await runPlan(exampleFolder("demo"), flags, context);
  const next = 'To plan a day of your own, start from these tables: "freightopt init DIR".';
  return {
    json,
    summary: ["A synthetic day: the cities are real, and the loads and prices are made up.", "", ...summary, next],
  };
}
