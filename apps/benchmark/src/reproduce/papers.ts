import { InputError, showValue } from "@freightopt/foundation";
import { cave } from "./cave.js";
import { compathDecomposition } from "./compath-decomposition.js";
import { cupps } from "./cupps.js";
import type { Paper } from "./finding.js";
import { fleetPricing } from "./fleet-pricing.js";
import { heterogeneousResources } from "./heterogeneous-resources.js";
import { honestCurves } from "./honest-curves.js";
import { horizonUncertainty } from "./horizon-uncertainty.js";
import { inventoryAllocation } from "./inventory-allocation.js";
import { inventoryDistribution } from "./inventory-distribution.js";
import { laggedAcquisition } from "./lagged-acquisition.js";
import { liveDesk } from "./live-desk.js";
import { logisticsQueueingNetwork } from "./logistics-queueing-network.js";
import { multicommodityAdp } from "./multicommodity-adp.js";
import { networkRecourseDecomposition } from "./network-recourse-decomposition.js";
import { randomTravelTimes } from "./random-travel-times.js";
import { realWeeks } from "./real-weeks.js";
import { sharedMobilityRebalancing } from "./shared-mobility-rebalancing.js";
import { spar } from "./spar.js";
import { spotContractCoordination } from "./spot-contract-coordination.js";
import { stochasticFiles } from "./stochastic-files.js";
import { transformerSpares } from "./transformer-spares.js";
import { tripScheduling } from "./trip-scheduling.js";
import { uncertainDays } from "./uncertain-days.js";
import { vehicleAllocationExact } from "./vehicle-allocation-exact.js";
import { vehicleAllocationRolling } from "./vehicle-allocation-rolling.js";

/** By short name. The last five hold checks that belong to no single paper. */
export const PAPERS: ReadonlyMap<string, Paper> = new Map([
  ["spot-contract-coordination", spotContractCoordination],
  ["horizon-uncertainty", horizonUncertainty],
  ["fleet-pricing", fleetPricing],
  ["trip-scheduling", tripScheduling],
  ["random-travel-times", randomTravelTimes],
  ["multicommodity-adp", multicommodityAdp],
  ["logistics-queueing-network", logisticsQueueingNetwork],
  ["heterogeneous-resources", heterogeneousResources],
  ["cave", cave],
  ["spar", spar],
  ["network-recourse-decomposition", networkRecourseDecomposition],
  ["lagged-acquisition", laggedAcquisition],
  ["inventory-allocation", inventoryAllocation],
  ["inventory-distribution", inventoryDistribution],
  ["vehicle-allocation-exact", vehicleAllocationExact],
  ["transformer-spares", transformerSpares],
  ["vehicle-allocation-rolling", vehicleAllocationRolling],
  ["shared-mobility-rebalancing", sharedMobilityRebalancing],
  ["cupps", cupps],
  ["compath-decomposition", compathDecomposition],
  ["uncertain-days", uncertainDays],
  ["honest-curves", honestCurves],
  ["live-desk", liveDesk],
  ["real-weeks", realWeeks],
  ["stochastic-files", stochasticFiles],
]);

export function paperNamed(name: string | undefined): Paper {
  const paper = PAPERS.get(name ?? "");
  if (!paper) throw new InputError("paper", `got ${showValue(name)}, expected one of ${[...PAPERS.keys()].join(", ")}`);
  return paper;
}
