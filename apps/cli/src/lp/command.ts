import { type Command, Option } from "commander";
import { type CommonFlags, jsonFlag, outFlag, shareFlag, timeLimitFlag, withExample } from "../shell/flags.js";
import { runCommand } from "../shell/run-command.js";

const FORMATS = ["mps", "lp", "dimacs"] as const;
export type ModelFormat = (typeof FORMATS)[number];

export interface LpFlags extends CommonFlags {
  readonly format?: ModelFormat;
  readonly gap?: number;
  readonly relax?: boolean;
}

export function addLpCommand(program: Command): void {
  const solve = program
    .command("lp")
    .description("linear programs, mixed-integer programs and min-cost flows")
    .command("solve")
    .description("solve a model in MPS, CPLEX LP or DIMACS min-cost flow format")
    .argument("<file>", "the model, plain or gzipped")
    .addOption(
      new Option("--format <format>", "the file's format (default: told from its first line)").choices(FORMATS),
    )
    .option("--relax", "ignore integrality")
    .option("--gap <share>", "call a MIP optimal within this gap, such as 0.01 for 1%", shareFlag(0.99))
    .addOption(timeLimitFlag())
    .addOption(outFlag("write the solution and its duals there as CSV"))
    .addOption(jsonFlag())
    .action((file: string, flags: LpFlags) =>
      runCommand(flags, async (context) => (await import("./solve-file.js")).solveFile(file, flags, context)),
    );
  withExample(solve, "lp solve fleet.mps --time-limit 60 --out results");
  withExample(solve.parent!, "lp solve fleet.mps");
}
