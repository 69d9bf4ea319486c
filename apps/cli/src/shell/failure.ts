import { InputError } from "@freightopt/foundation";
import { CommanderError } from "commander";
import { printable } from "./format.js";
import { printAnswer, printNote } from "./terminal.js";

const BAD_INPUT = 2;
const FAILED = 1;

function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.name === "AbortError" ? "stopped before the input was read, so nothing was written" : error.message;
}

/** Tells the user what went wrong, without a stack trace, and returns the exit code. */
export function reportFailure(error: unknown, asJson: boolean): number {
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const message = describe(error);
  // Commander has printed its own message.
  if (!(error instanceof CommanderError)) printNote(`error: ${printable(message)}`);
  if (process.env.FREIGHTOPT_DEBUG) console.error(error);
  if (asJson) {
    const issues = error instanceof InputError ? error.issues : undefined;
    printAnswer(JSON.stringify({ error: message, issues }));
  }
  return error instanceof InputError || error instanceof CommanderError ? BAD_INPUT : FAILED;
}
