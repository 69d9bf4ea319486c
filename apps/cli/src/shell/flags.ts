import { type Command, InvalidArgumentError, Option } from "commander";

/** Parses a flag's value as a number of at least `min`. */
export function numberFlag(
  min: number,
  { whole = false, max = Number.MAX_SAFE_INTEGER } = {},
): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Expected a ${whole ? "whole " : ""}number ${range}.`);
  };
}

export const countFlag = (min: number, max?: number): ((text: string) => number) =>
  numberFlag(min, { whole: true, max });

/** Reads 0.1 or 10% as a share of at most `most`. */
export function shareFlag(most: number): (text: string) => number {
  return (text) => {
    const digits = text.replace(/%$/, "");
    const share = digits.trim() === "" ? Number.NaN : Number(digits) / (digits === text ? 1 : 100);
    if (share >= 0 && share <= most) return share;
    throw new InvalidArgumentError(`Expected a share from 0 to ${most}, or a percentage such as 10%.`);
  };
}

export function sampleCount(text: string): number {
  const samples = countFlag(0, 1e6)(text);
  if (samples === 1) throw new InvalidArgumentError("A standard error needs 2 or more; 0 skips the simulation.");
  return samples;
}

/** Parses a day into the hours from 1970 to its midnight. */
export function dayFlag(text: string): number {
  const midnight = new Date(`${text}T00:00Z`);
  if (midnight.toJSON()?.slice(0, 10) !== text) throw new InvalidArgumentError("Expected a day such as 2025-07-01.");
  return midnight.getTime() / 3_600_000;
}

/** The flags that mean the same in every command. */
export interface CommonFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly seed?: number;
  readonly timeLimit?: number;
  readonly threads?: number;
  readonly queue?: string;
}

export const DEFAULT_OUT = "freightopt-out";

export const jsonFlag = (): Option => new Option("--json", "print one JSON object instead of the summary");

export const outFlag = (description: string): Option => new Option("--out <dir>", description);

export const seedFlag = (): Option =>
  new Option("--seed <n>", "seed of the random numbers").argParser(countFlag(0)).default(1);

export const timeLimitFlag = (about = "stop then, with the best result so far"): Option =>
  new Option("--time-limit <seconds>", about).argParser(numberFlag(0));

export const threadsFlag = (about = "the result is the same on any number"): Option =>
  new Option("--threads <n>", `${about} (default: one a processor)`).argParser(countFlag(1, 256));

export const queueFlag = (about = 'spread the work over machines that run "freightopt worker"'): Option =>
  new Option("--queue <url>", `${about}: redis://[:password@]host[:port]`).env("FREIGHTOPT_QUEUE");

export function withExample(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExample:\n${examples.map((line) => `  freightopt ${line}`).join("\n")}`);
}
