import { announce } from "../output.js";
import { acquisitionRuns } from "./acquisition.js";
import { allocationRuns } from "./allocation.js";
import { distributionRuns } from "./distribution.js";
import { newsvendorRuns } from "./newsvendor.js";
import type { ScaledRun } from "./scaled-run.js";
import { sparesRuns } from "./spares.js";
import { type Measured, median, repeated, type SpeedCase } from "./speed-case.js";

const RUNS: readonly (readonly ScaledRun[])[] = [
  newsvendorRuns,
  acquisitionRuns,
  distributionRuns,
  sparesRuns,
  allocationRuns,
];

/** A run shorter than this is repeated, since its first time is mostly the compiler's. */
const SHORT_SECONDS = 1;

async function secondsOf(work: () => unknown): Promise<number> {
  const [first] = await repeated(1, work);
  return first! < SHORT_SECONDS ? median(await repeated(3, work)) : first!;
}

export const inventoryCase: SpeedCase = {
  description: "Each inventory method at its paper's size and at ten times that",
  async measure(quick) {
    const rows: Record<string, Measured>[] = [];
    for (const { method, size, neededGrowth, prepare } of RUNS.flat()) {
      announce(method);
      const [small, large] = [await secondsOf(prepare(1, quick)), await secondsOf(prepare(10, quick))];
      rows.push({
        Method: method,
        Size: size,
        Milliseconds: 1000 * small,
        "At ten times": 1000 * large,
        Growth: large / small,
        "Needed growth": neededGrowth,
      });
    }
    return {
      rows,
      notes: ["One synthetic instance each. The needed growth is that of the method's own count of steps."],
    };
  },
};
