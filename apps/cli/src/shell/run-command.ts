import type { RunOptions } from "@freightopt/foundation";
import type { CommonFlags } from "./flags.js";
import { printable } from "./format.js";
import { progressDisplay } from "./progress.js";

export interface CommandContext {
  /** Fires on the first Ctrl-C. */
  readonly signal: AbortSignal;
  /** Options for a solver that starts now: the signal, progress, the seed and what is left of the time limit. */
  runOptions(): RunOptions;
  /** Prints a warning on stderr and adds it to `warnings` in the JSON. */
  warn(message: string): void;
}

export interface Answer {
  /** Printed with `--json`. */
  readonly json: object;
  /** Lines printed otherwise. */
  readonly summary: readonly string[];
}

/** Runs one command with what all of them share: Ctrl-C, progress, warnings and the printed answer. */
export async function runCommand(
  flags: CommonFlags,
  work: (context: CommandContext) => Promise<Answer>,
): Promise<void> {
  const startedAt = performance.now();
  const display = await progressDisplay();
  const stop = new AbortController();
  const warnings: string[] = [];
  const note = (message: string): void => {
    display.clear();
    process.stderr.write(`${printable(message)}\n`);
  };

  // Package runners pass a Ctrl-C on to a child that has had it already, so only a later one counts as a second.
  let interruptedAt = Infinity;
  const interrupt = (): void => {
    if (performance.now() - interruptedAt > 500) process.exit(1);
    if (stop.signal.aborted) return;
    interruptedAt = performance.now();
    note("Stopping with the best result so far. Press Ctrl-C again to quit without one.");
    stop.abort();
  };
  process.on("SIGINT", interrupt);

  try {
    const { json, summary } = await work({
      signal: stop.signal,
      runOptions: () => ({
        signal: stop.signal,
        onProgress: display.update,
        seed: flags.seed,
        timeLimitSeconds: Math.max(0, (flags.timeLimit ?? Infinity) - (performance.now() - startedAt) / 1000),
      }),
      warn(message) {
        warnings.push(message);
        note(`warning: ${message}`);
      },
    });
    display.clear();
    process.stdout.write(`${flags.json ? JSON.stringify({ ...json, warnings }) : printable(summary.join("\n"))}\n`);
  } finally {
    display.clear();
    process.off("SIGINT", interrupt);
  }
}
