import type { DeskProblem } from "@freightopt/dual-frank-wolfe";
import { Argument, type Command } from "commander";
import { wholeNumber } from "../output.js";
import { writeBikeTown } from "./bike-town.js";
import { writeBrokerExport } from "./broker-export.js";
import { DEMO_SHOCKS, demoDesk } from "./demo-desk.js";
import { writeLaneDay } from "./lane-day.js";
import { LARGE_DESKS, type LargeDeskName, largeDesk } from "./large-desks.js";
import { exampleOne, smallLane } from "./paper-desks.js";
import { tourDesk } from "./tour-desk.js";
import { writeDesk } from "./write-desk.js";

const FIXED_SIZE: Readonly<Record<string, (seed: number) => DeskProblem>> = {
  demo: (seed) => ({ ...demoDesk(seed), ...DEMO_SHOCKS }),
  "example-1": () => exampleOne(),
  "small-lane": smallLane,
  tours: (seed) => tourDesk({ loads: 80, drivers: 8, domiciles: 2, docks: 10 }, seed),
  "many-tours": (seed) => tourDesk({ loads: 2000, drivers: 200, domiciles: 10 }, seed),
};

const OWN_TABLES: Readonly<Record<string, (folder: string, seed: number) => Promise<string[]>>> = {
  bikes: writeBikeTown,
  broker: writeBrokerExport,
  ration: writeLaneDay,
};

export function addInstanceCommand(program: Command): void {
  program
    .command("instance")
    .description("write a synthetic problem as the tables that freightopt reads")
    .addArgument(
      new Argument("<name>").choices([...Object.keys(FIXED_SIZE), ...Object.keys(OWN_TABLES), ...LARGE_DESKS]),
    )
    .argument("<dir>", "where to put them")
    .option("--loads <n>", "for the problems that come in any size", wholeNumber(2), 10_000)
    .option("--seed <n>", "seed of the random numbers", wholeNumber(0), 1)
    .option("--json", "print one JSON object")
    .addHelpText("after", "\nExample:\n  pnpm bench instance round-trips big-day --loads 100000")
    .action(
      async (name: string, folder: string, { loads, seed, json }: { loads: number; seed: number; json?: boolean }) => {
        const files =
          name in OWN_TABLES
            ? await OWN_TABLES[name]!(folder, seed)
            : await writeDesk(FIXED_SIZE[name]?.(seed) ?? largeDesk(name as LargeDeskName, loads, seed), folder);
        console.log(json ? JSON.stringify({ files }) : `Wrote ${files.join(", ")}`);
      },
    );
}
