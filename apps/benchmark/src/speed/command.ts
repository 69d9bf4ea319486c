import { availableParallelism, cpus, totalmem } from "node:os";
import { Argument, type Command } from "commander";
import { figure, markdownTable } from "../output.js";
import { commandsCase } from "./commands.js";
import { compathsCase } from "./compaths.js";
import { exactFleetsCase } from "./exact-fleets.js";
import { fleetCase } from "./fleet.js";
import { fleetPoliciesCase } from "./fleet-policies.js";
import { hoursCase } from "./hours.js";
import { inventoryCase } from "./inventory.js";
import { driversCase, queuesCase } from "./large-fleets.js";
import { liveDeskCase } from "./live-desk.js";
import { minCostFlowCase } from "./min-cost-flow.js";
import { queueCase } from "./queue.js";
import { samplingCase } from "./sampling.js";
import { scalingCase } from "./scaling.js";
import { shadowPricesCase } from "./shadow-prices.js";
import type { Measured, SpeedCase, SpeedTable } from "./speed-case.js";
import { threadsCase } from "./threads.js";
import { toursCase } from "./tours.js";
import { twoStageCase } from "./two-stage.js";

const CASES: Readonly<Record<string, SpeedCase>> = {
  "shadow-prices": shadowPricesCase,
  scaling: scalingCase,
  commands: commandsCase,
  "live-desk": liveDeskCase,
  threads: threadsCase,
  queue: queueCase,
  "min-cost-flow": minCostFlowCase,
  hours: hoursCase,
  tours: toursCase,
  "two-stage": twoStageCase,
  compaths: compathsCase,
  sampling: samplingCase,
  "exact-fleets": exactFleetsCase,
  fleet: fleetCase,
  "fleet-policies": fleetPoliciesCase,
  queues: queuesCase,
  drivers: driversCase,
  inventory: inventoryCase,
};

function cell(value: Measured): string {
  if (value === null || typeof value === "string") return value ?? "";
  if (typeof value === "object") return `over ${cell(Math.floor(value.atLeast + 1e-9))}`;
  return figure(value, Number.isInteger(value) || value >= 100 ? 0 : value >= 10 ? 1 : 2);
}

function describe(name: string, { rows, notes }: SpeedTable): string {
  if (rows.length === 0) return [`\n${CASES[name]!.description}\n`, ...notes].join("\n");
  const table = markdownTable(
    Object.keys(rows[0]!),
    rows.map((row) => Object.values(row).map(cell)),
  );
  return [`\n${CASES[name]!.description}\n`, table, "", ...notes].join("\n");
}

async function speed(
  only: string | undefined,
  { quick = false, json }: { quick?: boolean; json?: boolean },
): Promise<void> {
  const hardware = `${cpus()[0]?.model}, ${availableParallelism()} cores, ${figure(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;
  if (!json) console.log(hardware);
  const cases: Record<string, SpeedTable> = {};
  for (const name of only ? [only] : Object.keys(CASES)) {
    cases[name] = await CASES[name]!.measure(quick);
    if (!json) console.log(describe(name, cases[name]));
  }
  const peakMebibytes = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(
    json
      ? JSON.stringify({ hardware, peakMebibytes, cases })
      : `\nPeak memory of this process: ${figure(peakMebibytes)} MiB`,
  );
}

export function addSpeedCommand(program: Command): void {
  program
    .command("speed")
    .description("time freightopt and its peers in one run; all cases take about three quarters of an hour")
    .addArgument(new Argument("[case]", "default: all").choices(Object.keys(CASES)))
    .option("--quick", "small sizes, only to check that the cases run")
    .option("--json", "print one JSON object")
    .addHelpText("after", "\nExample:\n  pnpm bench speed shadow-prices")
    .action(speed);
}
