import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@freightopt/foundation";
import { writeFilesAtomically } from "@freightopt/tables";
import type { Answer } from "../shell/run-command.js";
import { EXAMPLES, exampleFolder } from "./example-list.js";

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
