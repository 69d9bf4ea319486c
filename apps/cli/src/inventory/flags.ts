import { type Command, Option } from "commander";
import {
  type CommonFlags,
  DEFAULT_OUT,
  jsonFlag,
  outFlag,
  sampleCount,
  seedFlag,
  timeLimitFlag,
  withExample,
} from "../shell/flags.js";
import { addTableFlags, type TableFlags } from "../shell/table-flags.js";

export interface InventoryFlags extends CommonFlags, TableFlags {
  readonly policy?: string;
  readonly evaluate: boolean;
  readonly samples?: number;
}

export const wantsEvaluation = ({ evaluate, samples }: InventoryFlags): boolean => evaluate && samples !== 0;

/** A flag of the fit, which a saved policy skips. */
export const fitFlag = (flags: string, about: string): Option => new Option(flags, about).conflicts("policy");

/** Adds what every inventory command takes. `files` are those that it writes besides the policy and the report. */
export function finishCommand(command: Command, files: string, ...examples: string[]): void {
  command
    .option("--policy <file>", "use the policy.json of an earlier run, and fit none")
    .option("--no-evaluate", "only decide, and skip the comparison with the baselines")
    .addOption(seedFlag())
    .addOption(timeLimitFlag())
    .addOption(outFlag(`for ${files}, policy.json and report.html (default: ${DEFAULT_OUT})`))
    .addOption(jsonFlag());
  withExample(addTableFlags(command), ...examples);
}

export const samplesFlag = (about: string): Option =>
  new Option("--samples <n>", `${about}; 0 skips the comparison`).argParser(sampleCount);
