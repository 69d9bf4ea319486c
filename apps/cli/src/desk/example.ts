import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "@freightopt/foundation";
import { writeFilesAtomically } from "@freightopt/tables";
import { EXAMPLES } from "../example-list.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import type { PlanFlags } from "./flags.js";

const exampleFolder = (name: string): string => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));

export async function runDemo(flags: PlanFlags, context: CommandContext): Promise<Answer> {
  const { runPlan } = await import("./run-plan.js");
  const { json, summary } = await runPlan(exampleFolder("demo"), flags, context);
  const next = 'To plan a day of your own, start from these tables: "freightopt init DIR".';
  return {
    json,
    summary: ["A synthetic day: the cities are real, and the loads and prices are made up.", "", ...summary, next],
  };
}

export async function copyExample(example: string, folder: string): Promise<Answer> {
  const names = (await readdir(exampleFolder(example))).sort();
  const paths = names.map((name) => join(folder, name));
  const taken = paths.find(existsSync);
  if (taken) throw new InputError(taken, "exists already, and would be lost; name a new folder");
  const texts = await Promise.all(names.map((name) => readFile(join(exampleFolder(example), name), "utf8")));
  await writeFilesAtomically(paths.map((path, at) => ({ path, chunks: texts[at]! })));
  return {
    json: { files: paths },
    summary: [
      `Wrote ${names.join(", ")} to ${folder}. The data is synthetic.`,
      `Edit it, then run: freightopt ${EXAMPLES[example]!.command(folder)}`,
    ],
  };
}
