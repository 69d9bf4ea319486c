import { InputError, interval95, showValue } from "@freightopt/foundation";
import type { Command } from "commander";
import { figure, markdownTable, wholeNumber } from "../output.js";
import { cave } from "./cave.js";
import { compathDecomposition } from "./compath-decomposition.js";
import { cupps } from "./cupps.js";
import type { Finding, Paper } from "./finding.js";
import { fleetPricing } from "./fleet-pricing.js";
import { heterogeneousResources } from "./heterogeneous-resources.js";
import { horizonUncertainty } from "./horizon-uncertainty.js";
import { inventoryAllocation } from "./inventory-allocation.js";
import { inventoryDistribution } from "./inventory-distribution.js";
import { laggedAcquisition } from "./lagged-acquisition.js";
import { logisticsQueueingNetwork } from "./logistics-queueing-network.js";
import { multicommodityAdp } from "./multicommodity-adp.js";
import { networkRecourseDecomposition } from "./network-recourse-decomposition.js";
import { randomTravelTimes } from "./random-travel-times.js";
import { sharedMobilityRebalancing } from "./shared-mobility-rebalancing.js";
import { spar } from "./spar.js";
import { spotContractCoordination } from "./spot-contract-coordination.js";
import { stochasticFiles } from "./stochastic-files.js";
import { transformerSpares } from "./transformer-spares.js";
import { tripScheduling } from "./trip-scheduling.js";
import { uncertainDays } from "./uncertain-days.js";
import { vehicleAllocationExact } from "./vehicle-allocation-exact.js";
import { vehicleAllocationRolling } from "./vehicle-allocation-rolling.js";

const PAPERS: ReadonlyMap<string, Paper> = new Map([
  ["spot-contract-coordination", spotContractCoordination],
  ["uncertain-days", uncertainDays],
  ["horizon-uncertainty", horizonUncertainty],
  ["fleet-pricing", fleetPricing],
  ["trip-scheduling", tripScheduling],
  ["stochastic-files", stochasticFiles],
  ["shared-mobility-rebalancing", sharedMobilityRebalancing],
  ["cave", cave],
  ["inventory-allocation", inventoryAllocation],
  ["spar", spar],
  ["network-recourse-decomposition", networkRecourseDecomposition],
  ["compath-decomposition", compathDecomposition],
  ["cupps", cupps],
  ["lagged-acquisition", laggedAcquisition],
  ["transformer-spares", transformerSpares],
  ["vehicle-allocation-exact", vehicleAllocationExact],
  ["vehicle-allocation-rolling", vehicleAllocationRolling],
  ["logistics-queueing-network", logisticsQueueingNetwork],
  ["heterogeneous-resources", heterogeneousResources],
  ["multicommodity-adp", multicommodityAdp],
  ["random-travel-times", randomTravelTimes],
  ["inventory-distribution", inventoryDistribution],
]);

interface Flags {
  readonly list?: boolean;
  readonly quick?: boolean;
  readonly seed: number;
  readonly json?: boolean;
}

function findingRow({ name, published, ours, decimals, target }: Finding): string[] {
  const interval = ours.standardError > 1e-9 ? ` ± ${figure(interval95(ours)[1] - ours.mean, decimals + 1)}` : "";
  return [
    name,
    published ?? "",
    figure(ours.mean, decimals) + interval,
    target?.text ?? "",
    target ? (target.isMet ? "met" : "MISSED") : "",
  ];
}

async function reproduce(name: string | undefined, { list, quick = false, seed, json }: Flags): Promise<void> {
  if (list) {
    const papers = [...PAPERS].map(([shortName, { citation }]) => ({ name: shortName, citation }));
    console.log(
      json ? JSON.stringify({ papers }) : papers.map((paper) => `${paper.name}  ${paper.citation}`).join("\n"),
    );
    return;
  }
  const paper = PAPERS.get(name ?? "");
  if (!paper) throw new InputError("paper", `got ${showValue(name)}, expected one of ${[...PAPERS.keys()].join(", ")}`);
  const findings = await paper.reproduce({ quick, seed });
  const isMet = findings.every(({ target }) => target?.isMet ?? true);
  const table = markdownTable(
    ["Result", "Published", "Ours, with 95% interval", "Target", ""],
    findings.map(findingRow),
  );
  console.log(json ? JSON.stringify({ paper: name, quick, seed, isMet, findings }) : `${paper.citation}\n\n${table}`);
  if (!isMet) process.exitCode = 1;
}

export function addReproduceCommand(program: Command): void {
  program
    .command("reproduce")
    .description("print a paper's figures beside ours; exits 1 if a target is missed")
    .argument("[paper]", "its short name")
    .option("--list", "show the short names")
    .option("--quick", "fewer repetitions, to finish within a minute")
    .option("--seed <n>", "seed of the random numbers", wholeNumber(0), 1)
    .option("--json", "print one JSON object")
    .addHelpText("after", "\nExample:\n  pnpm bench reproduce spot-contract-coordination --quick")
    .action(reproduce);
}
