import { existsSync } from "node:fs";
import {
  type FleetPolicy,
  type FleetProblem,
  type LearnedPolicy,
  type Training,
  trainPolicy,
  vehicleValues,
} from "@freightopt/fleet-adp";
import { InputError, type RunOptions, showValue } from "@freightopt/foundation";
import { STOPPED } from "../shell/describe.js";
import { locatingFaults } from "../shell/locate.js";
import type { CommandContext } from "../shell/run-command.js";
import { inJsonFile, readSavedJson } from "../shell/text-file.js";
import type { PolicyFlags, TrainFlags } from "./flags.js";
import { POLICY_NAMES, ROLLING_RULES } from "./policy-names.js";

export async function readPolicy(path: string): Promise<LearnedPolicy> {
  const policy = await readSavedJson<LearnedPolicy>(path, 'the policy.json that "freightopt fleet train" wrote');
  // This checks the whole file, so that its faults are named here and not in the middle of a run.
  await locatingFaults(inJsonFile(path, "policy"), async () => vehicleValues(policy));
  return policy;
}

/** What `--policy` names. Undefined stands for a policy that is still to be learned. */
export async function policyNamed(name: string, { horizon, scenarios }: PolicyFlags): Promise<FleetPolicy | undefined> {
  if (name === "learned") return undefined;
  if (name === "myopic" || name === "positioning" || name === "resources") return { kind: name };
  if (name === "gradient" || name === "multiplier-adjustment") return { kind: "queueing", method: name };
  const rule = ROLLING_RULES.find((each) => name === `rolling:${each}`);
  if (rule || name === "rolling") return { kind: "rolling", rule, horizon, scenarios };
  if (existsSync(name)) return readPolicy(name);
  throw new InputError("--policy", `${showValue(name)} is no file, and none of ${POLICY_NAMES}`);
}

/** Adds to `locate` the places in a policy that the library calls `root`, and that came from the file or name given. */
export const withPolicy =
  (locate: (place: string) => string, root: string, name: string) =>
  (place: string): string =>
    place === root || place.startsWith(`${root}.`) ? inJsonFile(name, root)(place) : locate(place);

/** Options for a step that may use only a share of the time that is left. */
export function shareOfRun(context: CommandContext, timeShare: number): RunOptions {
  const options = context.runOptions();
  return { ...options, timeLimitSeconds: options.timeLimitSeconds! * timeShare };
}

export async function train(
  problem: FleetProblem,
  { values, passes }: TrainFlags,
  context: CommandContext,
  { timeShare = 1, start }: { readonly timeShare?: number; readonly start?: LearnedPolicy } = {},
): Promise<Training> {
  const training = await trainPolicy(problem, { ...shareOfRun(context, timeShare), values, passes, start });
  if (training.stoppedBy !== "completed")
    context.warn(
      `training was ${STOPPED[training.stoppedBy]} after pass ${training.passes}, so the policy may be weak`,
    );
  return training;
}
