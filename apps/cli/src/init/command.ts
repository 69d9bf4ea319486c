import { type Command, Option } from "commander";
import { type CommonFlags, jsonFlag, withExample } from "../shell/flags.js";
import { runCommand } from "../shell/run-command.js";
import { EXAMPLES } from "./example-list.js";

export function addInitCommand(program: Command): void {
  const listed = Object.entries(EXAMPLES).map(([name, { about }]) => `  ${name.padEnd(18)}${about}`);
  const init = program
    .command("init")
    .description("copy a synthetic example's files into a folder, to edit")
    .argument("<dir>", "where to put them")
    .addHelpText("after", ["", "Bundled examples:", ...listed].join("\n"))
    .addOption(
      new Option("--example <name>", "which one; they are listed below").choices(Object.keys(EXAMPLES)).default("demo"),
    )
    .addOption(jsonFlag())
    .action((folder: string, flags: CommonFlags & { example: string }) =>
      runCommand(flags, async () => (await import("./copy-example.js")).copyExample(flags.example, folder)),
    );
  withExample(init, "init monday");
}
