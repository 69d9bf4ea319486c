import type { MethodName } from "@freightopt/stochastic-cuts";
import { type Command, InvalidArgumentError, Option } from "commander";
import {
  type CommonFlags,
  countFlag,
  DEFAULT_OUT,
  jsonFlag,
  outFlag,
  queueFlag,
  seedFlag,
  shareFlag,
  threadsFlag,
  timeLimitFlag,
  withExample,
} from "../shell/flags.js";
import { runCommand } from "../shell/run-command.js";
import { addTableFlags, type TableFlags } from "../shell/table-flags.js";
import { addNetworkCommands } from "./network/command.js";

const METHODS = [
  "auto",
  "extensive",
  "l-shaped",
  "multi-cut",
  "level",
  "saa",
  "stochastic-decomposition",
  "spar",
  "nested-benders",
  "sddp",
  "cupps",
] satisfies SolveFlags["method"][];

/** The flags that say how a program is read. */
export interface ProgramFlags {
  readonly core?: string;
  readonly time?: string;
  readonly stoch?: string;
  readonly normalise?: boolean;
}

export interface SolveFlags extends CommonFlags, ProgramFlags {
  readonly method: MethodName | "auto";
  readonly gap?: number;
  readonly iterations?: number;
  readonly samples?: number;
  readonly scenarios?: number;
  readonly cvarWeight?: number;
  readonly cvarTail?: number;
  readonly resume?: string;
  readonly saveCuts?: boolean;
  readonly information: boolean;
}

type Setting = readonly [name: string, value: number];

export interface DecideFlags extends CommonFlags, ProgramFlags, TableFlags {
  readonly cuts: string;
  readonly stage?: string;
  readonly state?: readonly Setting[];
  readonly stateFile?: string;
  readonly outcome?: readonly Setting[];
  readonly outcomeFile?: string;
}

/** A name may hold "=" itself, so the last one counts. */
function addSetting(text: string, earlier: readonly Setting[] = []): Setting[] {
  const [, name, value] = /^(.+)=([^=]*\S\s*)$/s.exec(text) ?? [];
  if (!name || !Number.isFinite(Number(value)))
    throw new InvalidArgumentError("Expected NAME=NUMBER, such as backlog=12.5.");
  return [...earlier, [name.trim(), Number(value)]];
}

function addProgramInput(command: Command): Command {
  const options = [
    new Option("--core <file>", "the SMPS core file, if its name differs"),
    new Option("--time <file>", "the SMPS time file, if its name differs"),
    new Option("--stoch <file>", "the SMPS stoch file, if its name differs"),
    new Option("--normalise", "scale probabilities to sum to 1 (default: use them as written)"),
    new Option("--normalize").implies({ normalise: true }).hideHelp(),
  ];
  for (const option of options) command.addOption(option.helpGroup("Reading the program:"));
  return command.argument("<file>", "any file of an SMPS triple, their stem, an .smps list of them, or a .sof.json");
}

function addSolve(stochastic: Command): void {
  const share = shareFlag(1);
  const solve = stochastic
    .command("solve")
    .description("find the first-stage decisions with the best expected objective")
    .addOption(new Option("--method <name>", "auto picks by size and shape").choices(METHODS).default("auto"))
    .option("--gap <share>", "stop once objective and bound are this close (default: 1e-7)", shareFlag(1))
    .option("--iterations <n>", "stop after so many (default: by method)", countFlag(1))
    .option(
      "--scenarios <n>",
      "to choose the decisions on, for methods that sample (default: by size)",
      countFlag(1, 1e6),
    )
    .option(
      "--samples <n>",
      "to simulate them on, if their cost is not known exactly (default: by size)",
      countFlag(2, 1e7),
    )
    .option("--cvar-weight <share>", "at each stage, put this weight on the worst outcomes (default: 0)", share)
    .option("--cvar-tail <share>", "how many outcomes count as the worst, such as 0.05", share)
    .option("--save-cuts", "pick a method that keeps cuts, for decide and --resume")
    .option("--resume <cuts>", "go on from the cuts.json of an earlier solve")
    .option("--no-information", "skip the values of the stochastic solution and of perfect information")
    .addOption(seedFlag())
    .addOption(threadsFlag())
    .addOption(queueFlag())
    .addOption(timeLimitFlag())
    .addOption(outFlag(`for decisions.csv, state.csv, report.html and cuts.json (default: ${DEFAULT_OUT})`))
    .addOption(jsonFlag())
    .action((path: string, flags: SolveFlags) =>
      runCommand(flags, async (context) => (await import("./run-solve.js")).runSolve(path, flags, context)),
    );
  withExample(
    addProgramInput(solve),
    "init trucks --example commitments",
    "stochastic solve trucks/commitments.cor --save-cuts",
    "stochastic solve storm.cor --stoch storm-1000.sto --method level --time-limit 600",
  );
}

function addDecide(stochastic: Command): void {
  const decide = stochastic
    .command("decide")
    .description("say what to do at one stage, in any state, by the cuts of an earlier solve")
    .requiredOption("--cuts <file>", "the cuts.json of that solve")
    .option("--stage <name>", "the stage or node to decide (default: the first)")
    .option("--state <name=value...>", "what the stage before handed on", addSetting)
    .option("--state-file <table>", "the same, in the columns name and value, as in state.csv")
    .option("--outcome <name=value...>", "what chance did in this stage", addSetting)
    .option("--outcome-file <table>", "the same, in the columns name and value")
    .addOption(timeLimitFlag())
    .addOption(outFlag("write decisions.csv and state.csv there"))
    .addOption(jsonFlag())
    .action((path: string, flags: DecideFlags) =>
      runCommand(flags, async (context) => (await import("./run-decide.js")).runDecide(path, flags, context)),
    );
  withExample(
    addTableFlags(addProgramInput(decide)),
    "stochastic decide leases.sof.json --cuts cuts.json --stage week_5 --state trucks=20 backlog=8 --outcome loads=140",
  );
}

export function addStochasticCommands(program: Command): void {
  const stochastic = program
    .command("stochastic")
    .description("programs of two or more stages with random data, in SMPS or StochOptFormat; and random networks");
  addSolve(stochastic);
  addDecide(stochastic);
  addNetworkCommands(stochastic);
  withExample(stochastic, "init trucks --example commitments", "stochastic solve trucks/commitments.cor");
}
