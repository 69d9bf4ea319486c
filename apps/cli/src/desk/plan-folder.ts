// A folder holds one day's latest plan, and results that match it.
import { open, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@freightopt/foundation";
import { copyAside, headerOf, keepIfReplaced } from "@freightopt/tables/internal";
import { holdingFile } from "../shell/file-lock.js";
import { type Outputs, writeOutputs } from "../shell/outputs.js";
import type { CommandContext } from "../shell/run-command.js";

/** What `assign` writes, and how each header starts. */
const RESULTS_OF_PLAN = { "assignments.csv": "load_id,channel,", "itineraries.csv": "contract_id,truck," };

const planIn = (folder: string): string => join(folder, "plan.json");

const fingerprintOf = (path: string): Promise<string> =>
  stat(path, { bigint: true }).then(
    ({ ino, mtimeNs, size }) => `${ino} ${mtimeNs} ${size}`,
    () => "none",
  );

/** Takes a turn at writing to the folder. */
export type Turn = <Result>(write: () => Promise<Result>) => Promise<Result>;

/** Call it before reading a plan. The turn is refused if another run has replaced the folder's plan in the meantime. */
export async function turnIfUnchanged(folder: string): Promise<Turn> {
  const path = planIn(folder);
  const before = await fingerprintOf(path);
  return (write) =>
    holdingFile(path, "--out", async () => {
      if ((await fingerprintOf(path)) === before) return write();
      throw new InputError(
        path,
        "another run replaced it while this one worked, so nothing was written; run this again, with the bookings of both",
      );
    });
}

/** The round from which a saved plan's prices apply, read from its first lines. */
async function firstRoundIn(path: string): Promise<number> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(200)).finally(() => file.close());
  return Number(/"firstRound": ?(\d+)/.exec(buffer.toString())?.[1] ?? 1);
}

/** Writes a plan's files. The plan that they replace is kept, and its assignments are moved aside. */
export async function replacePlan(
  folder: string,
  outputs: Outputs,
  { warn }: CommandContext,
  turnOfRepricing?: Turn,
): Promise<{ files: Record<string, string>; wrote: string }> {
  let earlierPlan: string | undefined;
  keepIfReplaced(planIn(folder), (copy) => {
    earlierPlan = copy;
  });
  const turn: Turn = turnOfRepricing ?? ((write) => holdingFile(planIn(folder), "--out", write));
  return turn(async () => {
    const written = await writeOutputs(folder, outputs);
    if (earlierPlan === undefined) return written;
    const round = await firstRoundIn(earlierPlan);
    if (round > 1 && !turnOfRepricing)
      warn(
        `${planIn(folder)} had been re-priced for round ${round}, and this plan starts the day again; the old one is in ${earlierPlan}`,
      );
    for (const [name, header] of Object.entries(RESULTS_OF_PLAN)) {
      const path = join(folder, name);
      if (!(await headerOf(path).catch(() => "")).startsWith(header)) continue;
      warn(`${path} was for the earlier plan, so it is now ${await copyAside(path)}; run assign again`);
      await rm(path);
    }
    return {
      files: { ...written.files, earlierPlan },
      wrote: `${written.wrote}\nThe earlier plan is now in ${earlierPlan}`,
    };
  });
}
