import { dirname } from "node:path";
import type { Executor, RunOptions } from "@freightopt/foundation";
import { guardingFiles } from "@freightopt/tables/internal";
import { openExecutor } from "./executors.js";
import { type CommonFlags, DEFAULT_OUT } from "./flags.js";
import { printable } from "./format.js";
import { interruptSignal, printAnswer, printNote, showProgress } from "./terminal.js";

export interface CommandContext {
  /** Fires on Ctrl-C. A blocking solver sees it too, by polling `signal.aborted`: it needs no thread of its own. */
  readonly signal: AbortSignal;
  /** Options for a solver that starts now: the signal, progress, the seed and what is left of the time limit. */
  runOptions(): RunOptions;
  /** Where solvers may spread their work; none with one thread and no queue. */
  readonly executor: Executor | undefined;
  /** Prints a warning on stderr and adds it to `warnings` in the JSON. */
  warn(message: string): void;
}

export interface Answer {
  /** Printed with `--json`. */
  readonly json: object;
  /** Lines printed otherwise. */
  readonly summary: readonly string[];
}

/** Runs one command with what all of them share: Ctrl-C, progress, warnings, the guard on files and the printed answer. */
export async function runCommand(
  flags: CommonFlags,
  work: (context: CommandContext) => Promise<Answer>,
): Promise<void> {
  const startedAt = performance.now();
  const signal = interruptSignal();
  const warnings: string[] = [];
  const { executor, close } = await openExecutor(flags);
  const context: CommandContext = {
    signal,
    executor,
    runOptions: () => ({
      signal,
      onProgress: showProgress,
      seed: flags.seed,
      timeLimitSeconds: Math.max(0, (flags.timeLimit ?? Infinity) - (performance.now() - startedAt) / 1000),
    }),
    warn(message) {
      warnings.push(message);
      printNote(`warning: ${printable(message)}`);
    },
  };
  const mayReplace = (path: string): boolean =>
    ("replace" in flags && flags.replace === true) || dirname(path) === DEFAULT_OUT;
  const { json, summary } = await guardingFiles({ mayReplace, warn: context.warn }, () => work(context)).finally(close);
  printAnswer(flags.json ? JSON.stringify({ seed: flags.seed, ...json, warnings }) : printable(summary.join("\n")));
}
