import { RUN_FIELDS, shapeOf } from "@freightopt/foundation/internal";
import { MEANT_ITERATIONS, QUANTITY } from "../model/shapes.js";
import type { SparesState } from "./decide.js";
import type { SparesOptions } from "./fit.js";
import type { Bank, BankUnit, SparesProblem, SpareTransfer, Substation } from "./problem.js";

const RISK = { failureProbability: true, pastFailures: true, pastHorizons: true, failures: QUANTITY } as const;
const BANK = shapeOf<Bank>({ ...RISK, bank: true, substation: true, owner: true, congestionCost: true });
const UNIT = shapeOf<BankUnit>({ ...RISK, transformer: true, bank: true });
const TRANSFER = shapeOf<SpareTransfer>({ from: true, to: true, transportCost: true, transferDays: true });
const SUBSTATION = shapeOf<Substation>({ substation: true, latitude: true, longitude: true });

export const PROBLEM = shapeOf<SparesProblem>({
  banks: BANK,
  units: UNIT,
  transfers: TRANSFER,
  substations: SUBSTATION,
  spares: true,
  maxSpares: true,
  purchasePrice: true,
  holdingCost: true,
  horizonDays: true,
  leadTimeDays: true,
  sharing: true,
  onSiteDays: true,
  singleFailure: true,
  fixedDays: true,
  daysPerMile: true,
  fixedCost: true,
  costPerMile: true,
});
export const STATE = shapeOf<SparesState>({ failed: true });
export const OPTIONS = shapeOf<SparesOptions>(
  { ...RUN_FIELDS, method: true, iterations: true, swaps: true },
  MEANT_ITERATIONS,
);
