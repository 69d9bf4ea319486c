import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { randomStream } from "@freightopt/foundation";
import { writeTable } from "@freightopt/tables";
import { CLI_MAIN } from "../cli-path.js";
import { largeDesk } from "../instances/large-desks.js";
import { writeDesk } from "../instances/write-desk.js";
import { announce } from "../output.js";
import { inScratchFolder, median, repeated, type SpeedCase, type SpeedTable } from "./speed-case.js";

/** The loads that carriers book in a plan's first round. */
function firstBookings(pricesFile: string): string[][] {
  const random = randomStream(1, "bookings");
  const offers = readFileSync(pricesFile, "utf8")
    .split("\n")
    .map((line) => line.split(","));
  return offers.filter(([, round, , chance]) => round === "1" && random.next() < Number(chance)).map(([id]) => [id!]);
}

export const commandsCase: SpeedCase = {
  description: "Whole commands, with start-up and files",
  measure: (quick) =>
    inScratchFolder(async (folder) => {
      const rows: SpeedTable["rows"] = [];
      const time = async (Problem: string, times: number, Command: string, files = ""): Promise<void> => {
        announce(`${Command}, on ${Problem}`);
        const run = (): unknown =>
          execFileSync(process.execPath, [CLI_MAIN, ...`${Command} ${files}`.trim().split(" ")], {
            cwd: folder,
            stdio: "pipe",
          });
        rows.push({ Command, Problem, Seconds: median(await repeated(quick ? 1 : times, run)) });
      };
      await time("the demo, with shocks and live days", 3, "demo");
      await time("the demo", 3, "demo --market-shock 0 --lane-shock 0 --live-days 0");
      const loads = quick ? 100 : 10_000;
      for (const desk of ["round-trips", "ten-rounds", "several-pools"] as const) {
        const name = `${desk}, ${loads.toLocaleString("en-US")} loads`;
        await writeDesk(largeDesk(desk, loads), join(folder, desk));
        if (desk === "round-trips") await time(name, 5, "plan --method dual --samples 0", desk);
        await time(name, 1, "plan", `${desk} --out out`);
        await writeTable(join(folder, "booked.csv"), ["load_id"], firstBookings(join(folder, "out/prices.csv")));
        if (desk === "ten-rounds")
          await time(name, 1, "reprice --round 2", "out/plan.json --booked booked.csv --out later");
        else await time(name, 1, "assign", "out/plan.json --booked booked.csv");
      }
      return { rows, notes: ["Default options and threads. The two short commands are medians of 5 runs."] };
    }),
};
